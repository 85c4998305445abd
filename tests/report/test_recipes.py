"""Each recipe of the manual, written to files as it is shown, costs what it says and gets no warning."""

import re
from pathlib import Path

import pytest

import plantmodel

PAGE = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text("utf-8")
RECIPES = {section.partition("\n")[0]: section for section in PAGE.split("\n## ")[1:]}


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe_costs_what_it_says(name, tmp_path):
    for file, rows in re.findall(
        r"`(\w+\.csv)`\n```csv\n(.*?)```", RECIPES["The workshop"] + RECIPES[name], re.S
    ):
        (tmp_path / file).write_text(rows)
    plan = plantmodel.solve(tmp_path)
    (cost,) = re.findall(r"The plan costs ([\d,]+)\.", RECIPES[name])
    assert plan.objective == pytest.approx(float(cost.replace(",", "")))
    assert plan.plant.warnings == ()
    shown = re.findall(r"`(\w+)` shows[^.`]*`(\w+)`", RECIPES[name])
    assert [(table, column) for table, column in shown if not getattr(plan, table)[column].any()] == []
