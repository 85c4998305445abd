"""The ranges of prices, costs and bounds, checked by solving again just inside and just outside them."""

import numpy as np
import pandas as pd
import pytest

import efi
import plantmodel
from plantmodel.plan.results import ranges
from small_plants import MILL, PETROL, plant

STEP = 1e-3
# Every figure has its own line, and no two ways cost the same, so each range ends where the plan changes.
WORKS = {
    "periods": "period,length,discount\nMay,2,0.9\nJune,3,0.7",
    "sites": "site\nGary\nToledo",
    "technology": "item,rolling\nslab,-1.25\nplate,1",
    "equipment": "equipment,rolling\nmill,2",
    "processes": "process,site,period,cost\nrolling,Gary,May,7\nrolling,Gary,June,9",
    "capacity": "equipment,site,period,capacity,overtime,overtime_cost\n"
    "mill,Gary,May,100,11,31\nmill,Gary,June,90,13,95",
    "expansion": "equipment,site,period,cost,max\nmill,Gary,May,23,6\nmill,Gary,June,170,5",
    "buy": "item,site,period,price\nslab,Gary,May,80\nslab,Gary,June,97",
    "sell": "item,site,period,price,min,max,shortage\n"
    "plate,Gary,May,190,,17,\nplate,Gary,June,140,,9,\nplate,Toledo,June,310,83,83,41",
    "lanes": "item,from,to,period,cost\nplate,Gary,Toledo,June,10",
    "storage": "item,site,period,cost\nplate,Gary,May,4\nplate,Gary,June,5",
}
WRITTEN_IN = {
    "sell": ("sell", "price"),
    "buy": ("buy", "price"),
    "run": ("processes", "cost"),
    "ship": ("lanes", "cost"),
    "stock": ("storage", "cost"),
    "expand": ("expansion", "cost"),
    "overtime": ("capacity", "overtime_cost"),
    "short": ("sell", "shortage"),
}
SETTINGS = [("profit", "rates"), ("cost", "rates"), ("profit", "amounts")]


def works(objective="profit", figures="rates", **tables):
    return plant(WORKS, settings=f"name,value\nobjective,{objective}\nfigures,{figures}", **tables)


def solved_with(base, table, column, site, period, value):
    frame = base.tables[table]
    frame.loc[(frame.get("site", site) == site) & (frame["period"] == period), column] = value
    return plantmodel.solve(base.replace(**{table: frame}))


def gain(plan, base):
    return (plan.objective - base.objective) * (1 if base.plant.objective == "profit" else -1)


def sheet_of(plan, folder):
    """The notes above the table, and the table."""
    plan.write(folder)
    cells = pd.read_excel(folder / "plan.xlsx", "sensitivity", header=None, engine="calamine")
    top = next(iter(cells.index[cells[0] == "Section"]), len(cells))
    table = cells[top + 1 :].set_axis(cells.iloc[top], axis=1) if top < len(cells) else None
    return " ".join(cells[0][:top]), table


@pytest.mark.parametrize(("objective", "figures"), SETTINGS)
def test_the_plan_stays_within_the_range_of_a_price_and_changes_beyond_it(objective, figures):
    plan, ends = plantmodel.solve(base := works(objective, figures)), 0
    ranges = plan.cost_ranges_of()
    assert set(ranges["kind"]) == set(WRITTEN_IN)
    for line in ranges.itertuples():
        place = *WRITTEN_IN[line.kind], line.site, line.period
        written = base.resolved(place[0]).rename(columns={"from": "site"}).set_index(["site", "period"])
        assert line.coefficient == pytest.approx(written[place[1]][line.site, line.period])
        for sign, room in ((1, line.allowable_increase), (-1, line.allowable_decrease)):
            if line.coefficient + sign * (room + STEP) < 0:
                continue  # not every table takes a negative cost
            inside = solved_with(base, *place, line.coefficient + sign * min(room - STEP, 1e4))
            assert inside.solution.x == pytest.approx(plan.solution.x), line
            if np.isfinite(room):
                outside = solved_with(base, *place, line.coefficient + sign * (room + STEP))
                assert outside.solution.x != pytest.approx(plan.solution.x), line
                ends += 1
    assert ends >= 10


@pytest.mark.parametrize(("objective", "figures"), SETTINGS)
def test_a_shadow_price_in_the_sheet_holds_within_its_range_only(objective, figures, tmp_path):
    plan = plantmodel.solve(base := works(objective, figures))
    table = sheet_of(plan, tmp_path)[1]
    lines = table[table["What"] == "capacity"].set_index("Period")
    assert lines["Constraint R.H. side"].tolist() == lines["Final value"].tolist() == [100, 90]
    weights = base.weights if figures == "rates" else base.discounts
    for (period, line), weight in zip(lines.iterrows(), weights, strict=True):
        for sign, room in ((1, line["Allowable increase"]), (-1, line["Allowable decrease"])):
            for change, holds in ((sign * (room - 0.1), True), (sign * (room + 0.1), False)):
                capacity = line["Constraint R.H. side"] + change
                moved = solved_with(base, "capacity", "capacity", "Gary", period, capacity)
                assert (gain(moved, plan) == pytest.approx(line["Shadow price"] * change * weight)) == holds


@pytest.mark.parametrize("objective", ["profit", "cost"])
def test_the_sheet_has_the_planners_signs(objective, tmp_path):
    plan = plantmodel.solve(works(objective))
    table = sheet_of(plan, tmp_path)[1]
    assert list(table["Section"].unique()) == ["Variable cells", "Constraints"]
    assert (table["Section"] == "Variable cells").sum() == len(plan.cost_ranges_of())
    assert (table["Section"] == "Constraints").sum() == len(plan.marginal_values)
    sale = table.set_index(["What", "Site", "Period"]).loc[[("selling price", "Gary", "June")]].iloc[0]
    worth = (190 + 2 * 4) * 0.9 / 0.7  # one more plate is kept back from May's market
    figures = ["Final value", "Reduced cost", "Objective coefficient", "Allowable increase"]
    assert sale[figures].tolist() == pytest.approx([0, 140 - worth, 140, worth - 140])
    assert sale["Allowable decrease"] == 1e30


def test_opening_stock_is_the_right_hand_side_of_an_item(tmp_path):
    plan = plantmodel.solve(works(storage="item,site,cost,initial\nplate,Gary,4,12"))
    table = sheet_of(plan, tmp_path)[1].set_index(["What", "Name", "Site", "Period"]).sort_index()
    line = table.loc["item on hand", "plate", "Gary", "May"]
    assert (line["Constraint R.H. side"], line["Final value"]) == (6, 6) and line["Shadow price"] > 0


def test_some_ranges_are_the_same_as_all():
    plan = plantmodel.solve(works())
    every, some = plan.cost_ranges_of(), plan.cost_ranges_of("plate", kind="sell", site="Gary")
    wanted = every[(every["kind"] == "sell") & (every["site"] == "Gary")].reset_index(drop=True)
    pd.testing.assert_frame_equal(some, wanted)
    assert len(some) == 2 and plan.cost_ranges_of(kind="blend").empty
    with pytest.raises(efi.InputError, match="no price or cost has the name 'plates'; did you mean 'plate'"):
        plan.cost_ranges_of("plates")


def test_a_large_plan_lists_what_matters_most_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(ranges, "MOST_LISTED", 9)
    monkeypatch.setattr(ranges, "MOST_WEIGHTY", 9)
    plan = plantmodel.solve(works())
    notes, table = sheet_of(plan, tmp_path)
    variables = table[table["Section"] == "Variable cells"]
    assert len(variables) == 9 and variables["What"].nunique() == len(WRITTEN_IN)
    assert variables[variables["What"] == "selling price"]["Objective coefficient"].tolist() == [310]
    cut = f"9 of {len(plan.cost_ranges_of())} variable cells"
    summary = pd.read_excel(tmp_path / "plan.xlsx", engine="calamine").set_index("name")["value"]
    assert cut in notes and f"The sheet sensitivity has {cut}" in summary["Left out"]


def test_the_files_of_a_very_large_plan_lack_some_ranges_and_say_so(tmp_path, monkeypatch):
    whole = plantmodel.solve(works()).marginal_values
    for limit in ("MOST_RANGED", "MOST_LISTED", "MOST_WEIGHTY"):
        monkeypatch.setattr(ranges, limit, 3)
    plan = plantmodel.solve(works())
    _, table = sheet_of(plan, tmp_path)
    assert table["Allowable increase"].notna().all()
    filed = pd.read_csv(tmp_path / "marginal_values.csv")
    lacking, figures = filed["allowable_increase"].isna(), list(whole.select_dtypes("number"))
    pd.testing.assert_frame_equal(filed[figures][~lacking], whole[figures][~lacking], check_dtype=False)
    pd.testing.assert_frame_equal(plan.marginal_values, whole)
    words = f"so {lacking.sum()} of its marginal values have no range"
    assert lacking.any() and words in (tmp_path / "report.html").read_text("utf-8")
    assert words in str(pd.read_excel(tmp_path / "plan.xlsx", engine="calamine")["value"].tolist())


def test_ranges_with_whole_numbers_carry_their_caveat(tmp_path):
    plan = plantmodel.solve(plant(MILL, processes="process,fixed_cost\nrolling,50"))
    notes, table = sheet_of(plan, tmp_path)
    assert "every yes/no decision and whole number fixed" in notes
    assert table["Allowable increase"].notna().all()


def test_a_plan_with_pools_says_that_it_has_no_ranges(tmp_path):
    plan = plantmodel.solve("haverly")
    notes, table = sheet_of(plan, tmp_path)
    assert "A plan with pools has no ranges" in notes and "hold only for small changes" in notes
    assert "Shadow price" in table and "Allowable increase" not in table
    assert plan.cost_ranges_of()["allowable_increase"].isna().all()


def test_a_plan_without_duals_says_that_it_has_no_ranges(tmp_path):
    best = plantmodel.solve(plant(PETROL))
    flows = efi.Solution(efi.Status.time_limit, best.objective, best.solution.x, best.solution.row_activity)
    notes, table = sheet_of(plantmodel.Plan(best.model, flows), tmp_path)
    assert table is None and "no marginal values, and so no ranges" in notes


def test_a_flow_on_which_two_best_plans_differ_gets_no_range():
    buy = "item,offer,price\nslab,north,80\nslab,south,80"
    ours = plantmodel.solve(plant(buy=buy, sell="item,price,min,max\nslab,90,4,4"))
    x, best = np.array([2.0, 2.0, 4.0]), ours.solution
    theirs = efi.Solution(best.status, best.objective, x, best.row_activity, best.duals, best.reduced_costs)
    ranges = plantmodel.Plan(ours.model, theirs, "another").cost_ranges_of()
    assert ranges["allowable_increase"].isna().tolist() == [True, True, False]
