"""Cases of a plant with whole numbers, whose objectives are known only to within their gaps."""

import pandas as pd
from pytest import approx

import plantmodel
from plantmodel.studies.cases.words import IN_DOUBT, case_lines
from small_campaigns import PRESS, PRESS_PROFIT, knapsack
from small_plants import MILL, plant


def test_a_change_within_the_gaps_is_not_shown_as_real(tmp_path):
    cases = plantmodel.sweep("sell", "price", [1.0001, 2], how="times").assign(sweep="")
    sweep = plantmodel.sweep("sell", "price", [3, 4], how="times")
    options = {"workers": 0, "node_limit": 1, "gap": 0, "out": tmp_path}
    table = plantmodel.compare(knapsack(), pd.concat([cases, sweep]), **options).table
    assert table["within_gaps"].tolist() == [False, True, False, False, False]
    assert (table["bound"] > table["objective"]).all() and table["note"].str.contains("within").all()
    assert table["objective"][1] >= table["objective"][0]  # it starts from the base's decisions
    changes = case_lines(table, "profit")[1]["Change"]
    assert changes[1] == IN_DOUBT and changes[2].startswith("+")
    page = (tmp_path / "comparison.html").read_text("utf-8")
    assert "may be better than the base" in page and "may be owed to the gap, as neither plan" in page
    again = plantmodel.compare(knapsack(), pd.concat([cases, sweep]), **options).table
    assert again["resumed"][1:].all() and again["gap"].tolist() == table["gap"].tolist()


def test_proved_plans_compare_exactly():
    cases = plantmodel.sweep("capacity", "capacity", [100, 101, -1])
    table = plantmodel.compare(plant(PRESS), cases, workers=0).table
    assert table["objective"][0] == approx(PRESS_PROFIT) and table["change"][:3].tolist() == approx([0, 0, 6])
    assert not table["within_gaps"].any() and table["bottleneck"][0] == "press"


def test_a_case_may_bring_the_first_whole_number():
    assert (
        "gap" not in plantmodel.compare(plant(MILL), plantmodel.sweep("buy", "price", [70]), workers=0).table
    )
    table = plantmodel.compare(plant(MILL), plantmodel.sweep("buy", "fixed_cost", [100]), workers=0).table
    assert table["change"].tolist() == approx([0, -150]) and table["gap"].tolist() == approx([0, 0])


def test_relaxed_cases_say_so():
    cases = plantmodel.sweep("capacity", "capacity", [101])
    table = plantmodel.compare(plant(PRESS), cases, workers=0, relax_integrality=True).table
    assert table["relaxed"].all() and table["note"].str.contains("relaxed to fractions").all()
