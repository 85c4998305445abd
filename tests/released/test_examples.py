"""The examples of each release run as they were written. Today's may be edited; these copies may not."""

import runpy
from pathlib import Path

import pytest

import plantmodel

SCRIPTS = sorted((Path(__file__).parents[1] / "fixtures").glob("*/examples/*.py"))
# From what the release printed, whatever no choice of pivots can change.
EXPECTED = {
    "agenda": ["min-fill foretells 13 nonzeros", "diagonal foretells 25 nonzeros", "still accurate: True"],
    "explain_a_plan": ["optimal, profit 107,842.59", "300 t less demand for food"],
    "explain_an_lp": [
        "the proof holds: True",
        "mill is worth 1, from 8 to 15 hours",
        "The profit is then 34",
    ],
    "factorize": ["matrix 8, inverse 16, form 10", "is the inverse: True"],
    "pyomo_model": ["profit 36 from 4 plate and 4 sheet", "mill <= 12", "lower bound of order by -1"],
    "reinversion": ["best interval", "the dynamic program", "every 500"],
    "scaling": ["elimination work_per_iteration sites", "explicit work_per_iteration periods"],
    "structure": ["K = 1.22 for the matrix", "farthest blocks: 4", "of 648 rows"],
    "three_inverses": [f"{form} 479,241.03" for form in ("explicit", "form", "elementary", "Tomlin")],
}


def on_a_small_grid(scale):
    """The explicit inverse at the largest sizes would take longer than all the other examples together."""
    return lambda model, sites, periods, **keywords: scale(model, sites[:2], periods[:2], **keywords)


def test_every_expected_script_is_there():
    assert {script.stem for script in SCRIPTS} == set(EXPECTED)


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: f"{script.parents[1].name}-{script.stem}")
def test_released_example(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plantmodel, "scale", on_a_small_grid(plantmodel.scale))
    runpy.run_path(str(script), run_name="__main__")
    printed = " ".join(capsys.readouterr().out.split())
    assert [words for words in EXPECTED[script.stem] if words not in printed] == []
