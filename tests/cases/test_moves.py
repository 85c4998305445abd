"""What moved from the base's plan to each case's."""

import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import plantmodel
from plantmodel import compare, sweep
from plantmodel.studies.cases.changes import apply_changes
from plantmodel.studies.cases.definitions import parse_cases
from plantmodel.studies.cases.flows import Flows
from plantmodel.studies.cases.moves import flow_moves
from plantmodel.studies.cases.page import comparison_page
from plantmodel.studies.cases.words import one_format
from plants import random_plant, tables
from small_campaigns import PRESS
from small_plants import plant

# The base bakes all 20 loaves in May, when flour is cheaper, and keeps 10 for June. A loaf takes 500 g.
BAKERY = tables(
    settings="name,value / objective,profit / currency,EUR",
    periods="period / May / June",
    items="item,unit / flour,g / bread,loaves",
    technology="item,bake / flour,-500 / bread,1",
    buy="item,period,price / flour,May,0.002 / flour,June,0.004",
    sell="item,price,max / bread,5,10",
    storage="item,cost / bread,0.25",
)
FIGURES = ["in_base", "in_case", "difference", "retimed", "worth"]


def case(table, column, **more):
    return [{"case": "it", "table": table, "column": column, **more}]


def moved(model, cases, **options):
    moves = compare(model, cases, workers=0, **options).moves
    return {(line["kind"], line["name"]): [line[name] for name in FIGURES] for _, line in moves.iterrows()}


def page_of(comparison):
    parts = comparison.plant, comparison.table, comparison.totals, comparison.moves, comparison._wording
    return comparison_page(*parts)


def test_moves_are_ranked_by_money_and_not_by_their_units():
    moves = compare(BAKERY, case("sell", "max", period="May", value=6), workers=0).moves
    lines = list(zip(moves["kind"], moves["name"], moves["unit"], strict=True))
    assert lines[:2] == [("profit", "sales", "EUR"), ("profit", "purchases", "EUR")]
    assert set(lines[2:4]) == {("production", "bake", "loaves"), ("sales", "bread", "loaves")}  # a tie
    assert lines[4:] == [("purchases", "flour", "g")]
    assert list(moves["difference"]) == approx([-20, 4, -4, -4, -2000])
    assert list(moves["worth"]) == approx([20, 4, 20, 20, 2000 * 0.003])  # at flour's mean price


def test_a_flow_that_moves_only_in_time_is_noticed():
    comparison = compare(BAKERY, case("storage", "cost", value=2), workers=0)
    moves = comparison.moves.set_index(["kind", "name"])[FIGURES]
    assert list(moves.loc["production", "bake"]) == approx([20, 20, 0, 10, 50])
    assert list(moves.loc["stocks", "bread"])[:4] == approx([5, 0, -5, 0])  # the mean of 10 and 0
    assert "sales" not in moves.index and "Moved to other periods: 10.0 loaves." in page_of(comparison)


def test_unmet_market_is_short_and_shares_the_line_of_its_sale():
    comparison = compare(BAKERY, case("processes", "max", value=8), workers=0)
    moves = comparison.moves.set_index(["kind", "name"])[FIGURES]
    assert list(moves.loc["short", "bread"]) == approx([0, 4, 4, 0, 20])
    assert list(comparison.totals.loc["short", "bread"]) == approx([0, 4])
    assert (
        "Unmet demand rises by as much." in (page := page_of(comparison)) and "Unmet demand for" not in page
    )


def test_what_the_base_lacks_is_valued_at_the_prices_of_the_case():
    moves = moved(BAKERY, case("buy", "price", name="bread", value=0.5, new="yes"))
    assert moves["purchases", "bread"] == approx([0, 20, 20, 0, 10])


def test_set_ups_and_openings_move():
    assert moved(plant(PRESS), case("processes", "fixed_cost", name="roofs", value=999))[
        "set-ups of production", "roofs"
    ] == approx([1, 0, -1, 0, 30])
    may_close = plant(PRESS | {"capacity": "equipment,capacity,fixed_cost\npress,100,7"})
    moves = moved(may_close, case("capacity", "fixed_cost", value=999))
    assert moves["openings", "press"] == approx([1, 0, -1, 0, 7])


@pytest.mark.parametrize("seed", [1, 4])
def test_moves_agree_with_the_two_plans_own_tables(seed):
    model, cases = plantmodel.load(random_plant(seed, 2)), sweep("buy", "price", [3], how="times")
    comparison, base = compare(model, cases, workers=0), plantmodel.solve(model)
    (changes,) = (each.changes for each in parse_cases(cases).values())
    plans, moves = (base, plantmodel.solve(apply_changes(model, changes), start=base)), comparison.moves
    assert moves["difference"][moves["kind"] == model.objective].sum() == approx(
        comparison.table["change"][1]
    )
    for kind, table, keys, figure in (
        ("production", "production", ["process", "site"], "amount"),
        ("purchases", "purchases", ["item", "site"], "amount"),
        ("short", "sales", ["item", "site"], "short"),
        ("shipments", "shipments", ["item", "from"], "amount"),
        ("stocks", "stocks", ["item", "site"], "stock"),
        ("expansion", "expansion", ["equipment", "site"], "added"),
    ):
        before, after = (getattr(plan, table).groupby(keys)[figure].sum() for plan in plans)
        expected = (after - before) / (len(model.periods) if kind == "stocks" else 1)
        found = moves[moves["kind"] == kind].groupby(["name", "site"])["difference"].sum()
        assert len(found) and set(found.index) <= set(expected.index)
        assert [found.get(key, 0) for key in expected.index] == approx(list(expected), abs=1e-6)


def test_noise_is_no_move():
    labels = [("sales", name, "", "", "", "") for name in "abc"]
    base = Flows(labels, ["1", "2"], np.array([[1e9, 1e9], [0, 0], [5, 5]]), np.ones(3), np.ones(3, bool))
    other = replace(base, amounts=base.amounts + np.array([[1e-3, -1e-3], [1e-8, 0], [1e-3, 0]]))
    assert list(flow_moves(base, Flows.unpacked(other.packed()))["name"]) == ["c"]
    assert moved(BAKERY, case("buy", "price", times=1), cold=True) == {}


def test_saved_cases_give_the_same_moves_and_those_of_a_release_are_solved_again(tmp_path, monkeypatch):
    monkeypatch.setattr(plantmodel.Comparison, "write", lambda *_: None)
    cases = case("storage", "cost", value=2)
    with monkeypatch.context() as earlier:
        earlier.setattr("plantmodel.studies.cases.running._CONTENTS", 1)
        compare(BAKERY, cases, workers=0, out=tmp_path)
    (path,) = (tmp_path / "solved-cases").iterdir()
    saved = json.loads(path.read_text())
    del saved["value"]["flows"]
    path.write_text(json.dumps(saved))
    first, again = (compare(BAKERY, cases, workers=0, out=tmp_path) for _ in range(2))
    assert [each.table["resumed"][1] for each in (first, again)] == [False, True]
    assert len(first.moves) and first.moves.equals(again.moves)


def test_a_case_without_a_plan_has_no_moves():
    comparison = compare(
        BAKERY, case("processes", "min", value=99) + case("storage", "max", value=0), workers=0
    )
    assert comparison.moves.empty and list(comparison.moves)[-5:] == FIGURES
    assert "no plan: infeasible" in (page := page_of(comparison)) and "No flow moved" not in page


def test_a_comparison_made_without_moves_does_not_say_that_nothing_moved():
    made = compare(BAKERY, case("sell", "max", value=6), workers=0)
    page = page_of(plantmodel.Comparison(made.plant, made.table.drop(columns="what_changed"), made.totals))
    assert "No flow moved" not in page and "bread (loaves)" in page


def test_the_page_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr("plantmodel.studies.cases.page.MOST_PANELS", 1)
    monkeypatch.setattr("plantmodel.studies.cases.page.MOST_POINTS", 2)
    monkeypatch.setattr("plantmodel.studies.cases.lines.MOST_FLOWS", 1)
    shop = tables(buy="item,price / a,1 / b,2 / c,3", sell="item,min / a,1 / b,1 / c,1")
    cases = [sweep("sell", "min", [2, 9]).assign(sweep=""), sweep("sell", "min", [3, 4, 5])]
    page = page_of(compare(shop, pd.concat(cases), workers=0))
    assert re.findall("<summary><b>(.*?)</b>", page) == [f"sell min = {k}" for k in (9, 3, 5)]
    assert "1 largest changes of 2" in page and "1 more between these" in page
    assert "Left out: 4 moves worth up to 16 each, with 2 in" in page


@pytest.mark.parametrize(
    ("figures", "difference", "expected"),
    [
        ([1234567.8, 5], 250, ["1,234,568", "5", "+250"]),
        ([1234.5, 0], -0.25, ["1,234.50", "0.00", "-0.25"]),
        ([1e9, 1e-5], 1e-5, ["1,000,000,000.00", "<0.01", "<0.01"]),
    ],
)
def test_a_table_has_one_format_in_which_no_move_reads_as_zero(figures, difference, expected):
    written = one_format(figures, [difference])
    assert [*map(written, figures), written(difference, signed=True)] == expected
