"""Plans with yes/no decisions: their tables, their prices, and why there may be none."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import efi
import plantmodel
from plantmodel.plan.infeasibility import inquiry
from plantmodel.plan.report.page import plan_page
from plantmodel.solving.searches import priced, search_options
from small_campaigns import PRESS, PRESS_PROFIT, knapsack
from small_plants import MILL, plant

SOLVERS = ["efi", "highs"]
# The kiln is worth opening in May alone: 2 x (100 - 20) bricks at 5, less 30, 50 and 70, all at half.
KILN = {
    "settings": "name,value\nobjective,profit",
    "periods": "period,length,discount\nApril,1,1\nMay,2,0.5",
    "technology": "item,firing\nbrick,1",
    "processes": "process,fixed_cost,start_cost\nfiring,30,50",
    "equipment": "equipment,process,amount,setup\nkiln,firing,1,40",
    "capacity": "equipment,capacity,fixed_cost\nkiln,100,70",
    "sell": "item,period,price\nbrick,April,1\nbrick,May,5",
}
BOTH_ORDERED = "item,price,min,max\ndoor,10,50,50\nroof,6,40,70"


@pytest.mark.parametrize("solver", SOLVERS)
def test_decisions_are_listed_and_paid_for(solver):
    plan = plantmodel.solve(plant(KILN), solver=solver)
    assert (plan.objective, plan.bound, plan.gap) == approx((325, 325, 0))
    figures = ["on", "amount", "setup_time", "fixed_cost", "cost"]
    assert plan.setups[figures].to_numpy() == approx(np.array([[0, 0, 0, 30, 0], [1, 160, 40, 30, 15]]))
    assert plan.starts[["started", "cost"]].to_numpy().tolist() == [[0, 0], [1, 25]]
    assert plan.openings[["open", "cost"]].to_numpy().tolist() == [[0, 0], [1, 35]]
    costs = {"sales": 400, "fixed costs of production": -15, "starts": -25, "open equipment": -35}
    assert dict(zip(plan.costs["category"], plan.costs["value"], strict=True)) == approx(costs)
    april, may = plan.utilisation[["open", "setup", "used", "utilisation", "marginal_value"]].to_numpy()
    assert april == approx([0, 0, 0, np.nan, 0], nan_ok=True) and may == approx([1, 20, 100, 1, 5])


def test_the_page_shows_the_decisions_and_what_its_prices_assume():
    page = plan_page(plantmodel.solve(plant(KILN)))
    lines = re.findall(r"<tr><td>(Set-ups|Openings)</td><td>\w+</td><td>(\w+)</td><td[^>]*>(\d+)", page)
    assert lines == [("Set-ups", "May", "40"), ("Openings", "May", "35")]  # with the cost of the start
    assert page.count("whole number fixed") == 2  # beside the bottlenecks and the marginal values


def test_a_plant_without_decisions_shows_none():
    plan = plantmodel.solve(plant(MILL))
    assert (plan.bound, plan.gap) == (plan.objective, 0)
    assert not {"setups", "starts", "openings"} & plan.tables().keys() and "gap" not in plan.summary()
    assert plan.setups.empty and "whole number" not in plan_page(plan)


@pytest.mark.parametrize("options", [{}, {"solver": "highs"}, {"relax_integrality": True}])
@pytest.mark.parametrize(
    ("tables", "bottleneck"),
    [
        ({"equipment": "equipment,doors\npress,1"}, ("capacity", "press", 100)),
        (
            {
                "equipment": "equipment,doors\npress,1",
                "capacity": "equipment,capacity,fixed_cost\npress,100,9",
            },
            ("capacity", "press", 100),
        ),
        ({"processes": "process,fixed_cost,max\ndoors,40,25"}, ("process", "doors", 25)),
    ],
)
def test_a_ceiling_does_not_take_the_price_of_its_source(tables, bottleneck, options):
    doors = {"technology": "item,doors\ndoor,1", "processes": "process,fixed_cost\ndoors,40"}
    doors |= {"equipment": "equipment,doors\npress,1", "sell": "item,price\ndoor,10"}
    plan, (kind, name, size) = plantmodel.solve(plant(PRESS | doors, **tables), **options), bottleneck
    (line,) = plan.bottlenecks.itertuples()
    assert (line.kind, line.name) == (kind, name)
    assert (line.marginal_value, line.gain_from_1_percent) == approx((10, 0.1 * size))
    if kind == "capacity":
        assert plan.marginal_values_of("press")["allowable_increase"].tolist() == [np.inf]


def test_a_flow_has_the_value_of_the_rule_that_it_rests_on():
    """Each roof beyond 30 takes an hour from a door, and so loses 4."""
    plan = plantmodel.solve(plant(PRESS, processes="process,min_if_on\ndoors,\nroofs,35"))
    assert plan.production["rate"].tolist() == approx([45, 35])
    assert plan.production["marginal_value"].tolist() == approx([0, -4])


def test_steps_are_counted_and_hold_their_flow():
    plan = plantmodel.solve(plant(PRESS, processes="process,step,max\ndoors,25,50\nroofs,,"))
    assert plan.production["steps"].tolist() == approx([2, np.nan], nan_ok=True)
    assert plan.bottlenecks["name"].tolist() == ["press"]


def test_what_is_shut_is_priced_unless_a_decision_keeps_it_off():
    buy = "item,offer,price,max,fixed_cost\nroof,spot,1,0,\nroof,contract,1,0,5"
    table = plantmodel.solve(plant(PRESS, buy=buy)).bottlenecks
    assert dict(zip(table["name"], table["marginal_value"], strict=True)) == approx({"press": 6, "roof": 5})


def test_a_plan_at_a_limit_has_prices_and_ranges():
    plan = plantmodel.solve(knapsack(), node_limit=1, gap=0)
    assert plan.status == "node_limit" and plan.objective < plan.bound and "within" in plan.explanation[0]
    assert plan.marginal_values["allowable_increase"].notna().all()
    assert plan.costs["value"].sum() == approx(plan.objective)


def test_a_start_hands_on_its_decisions_by_name(monkeypatch):
    base, asked, solve = plantmodel.solve(plant(KILN)), [], efi.solve
    longer = plant(KILN, periods="period\nMarch\nApril\nMay", sell="item,price\nbrick,5")
    monkeypatch.setattr(efi, "solve", lambda lp, **given: asked.append(given) or solve(lp, **given))
    columns = plantmodel.solve(longer, start=base).model.columns
    assert asked[-1]["start"][columns["kind"] == "open"] == approx([np.nan, 0, 1], nan_ok=True)
    assert asked[-1]["blocks"].columns[columns["kind"] == "open"].tolist() == [0, 1, 2]


def test_a_plan_from_pyomo_has_its_decisions():
    import pyomo.environ as pyo

    built = plantmodel.build(plant(PRESS))
    model = built.to_pyomo()
    pyo.SolverFactory("highs").solve(model)
    plan = plantmodel.Plan.from_pyomo(built, model)
    assert plan.objective == approx(PRESS_PROFIT) and plan.setups["on"].tolist() == approx([1, 1])
    assert "Set-ups" in plan_page(plan)


def test_another_solvers_point_must_hold_with_its_switches_rounded():
    lp = efi.LinearProgram([0, 1], [[1, -1e9]], None, 0, [1, 0], [5, 1], integer=[0, 1])
    assert priced(lp, efi.Status.optimal, np.array([1, 1e-9]), 0.0).status == "numerical_trouble"


def test_an_option_that_cannot_reach_a_solver_is_refused():
    assert search_options("appsi_highs", efi.Options(gap=0.1)) == {"mip_rel_gap": 0.1}
    with pytest.raises(efi.InputError, match="cannot pass node_limit to the solver 'glpk'"):
        search_options("glpk", efi.Options(node_limit=5))


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("tables", "rules", "remedies"),
    [
        (
            {"sell": BOTH_ORDERED},
            "the setup of doors (10) and the setup of roofs (10) together",
            {"more room": ("capacity of press", 110)},
        ),
        (
            {"processes": "process,min_if_on\ndoors,60\nroofs,", "sell": "item,min,max\ndoor,20,50\nroof,,"},
            "the min_if_on for running doors (60)",
            {"more room": ("market for door", 60), "fewer commitments": ("demand for door", 0)},
        ),
        (
            {"processes": "process,step\ndoors,30\nroofs,", "sell": "item,min,max\ndoor,40,50\nroof,,"},
            "the step for running doors (30)",
            {"fewer commitments": ("demand for door", 30), "fewer rules": ("step for running doors", 0)},
        ),
        (
            {
                "periods": "period\nMay\nJune\nJuly",
                "processes": "process,min_if_on,min_on\ndoors,10,2\nroofs,,",
                "sell": "item,period,min\ndoor,May,40\nroof,,",
            },
            "the min_if_on for running doors in June (10) and the min_on of doors in June (2) together",
            {"fewer commitments": ("demand for door", 0)},
        ),
        (
            {
                "sell": "item,min\ndoor,50\nroof,10",
                "limits": "limit,max\ndies,1",
                "terms": "limit,flow,name,count\ndies,run,doors,yes\ndies,run,roofs,yes",
            },
            "the limit dies (at most 1)",
            {"more room": ("room under the limit dies", 2), "fewer commitments": ("demand for roof", 0)},
        ),
        (
            {
                "buy": "item,offer,price,max,after\ndoor,list,5,80,\ndoor,bulk,3,100,list",
                "processes": "process,max\ndoors,0\nroofs,",
                "sell": BOTH_ORDERED,
                "limits": "limit,max\nquota,10",
                "terms": "limit,flow,name,offer\nquota,buy,door,list",
            },
            "the order of offers for buying door (offer bulk) (80)",
            {"fewer commitments": ("demand for door", 10)},
        ),
        (
            {
                "capacity": "equipment,capacity,fixed_cost\npress,100,5",
                "sell": "item,min\ndoor,5\nroof,",
                "limits": "limit,max\nclosure,0",
                "terms": "limit,flow,name\nclosure,open,press",
            },
            "the limit closure (at most 0)",
            {"more room": ("room under the limit closure", 1)},
        ),
    ],
)
def test_the_rules_in_the_way_are_named_with_what_must_give(tables, rules, remedies, solver):
    plan = plantmodel.solve(plant(PRESS, **tables), solver=solver)
    assert plan.explanation[0].startswith("There would be a plan")
    assert plan.explanation[0].endswith(f"but none keeps {rules}.")
    assert plan._first_sentence() == plan.explanation[0] and ">infeasible<" in plan_page(plan)
    for way, (what, needed) in remedies.items():
        (line,) = plan.remedies[plan.remedies["way"] == way].itertuples()
        assert (line.what, line.needed) == (what, approx(needed))


@pytest.mark.parametrize(
    "processes", ["process,step,min_if_on\nm,5,4", "process,step,min_if_on,max,fixed_cost\nm,5,4,5,1"]
)
def test_a_rule_that_another_implies_must_go_with_it(processes):
    works = plant({"technology": "item,m\nx,1"}, processes=processes, sell="item,demand\nx,3")
    last = plantmodel.solve(works).explanation[-1]
    assert "without the step" in last and "(4)" in last


def test_fractions_are_said_to_help_only_if_they_do():
    steps = plant(PRESS, processes="process,step\ndoors,30\nroofs,", sell="item,min\ndoor,70\nroof,5")
    steps = steps.replace(equipment=pd.DataFrame({"equipment": ["press"], "doors": [1.2], "roofs": [1]}))
    assert plantmodel.solve(steps, relax_integrality=True).status == "optimal"
    assert "if decisions could be fractions" in plantmodel.solve(steps).explanation[0]
    relaxed = plantmodel.solve(plant(PRESS, sell=BOTH_ORDERED), relax_integrality=True)
    assert relaxed.status == "infeasible" and "without the yes/no rules" in relaxed.explanation[0]


def test_a_lack_of_room_is_explained_as_ever_and_its_cure_allows_for_set_ups():
    overloaded = plant(PRESS, sell=BOTH_ORDERED.replace("40", "60"))
    plan = plantmodel.solve(overloaded)
    assert plan.explanation[0].endswith("need 30 more capacity of press (from 100 to 130).")
    assert set(plan.conflict["kind"]) == {"sell", "balance", "capacity"}
    cured = overloaded.replace(capacity=pd.DataFrame({"equipment": ["press"], "capacity": [130]}))
    assert plantmodel.solve(cured).status == "optimal"


def test_no_min_is_told_to_fall_below_its_min_if_on():
    sell = "item,min,min_if_on\ndoor,120,110\nroof,,"
    remedies = plantmodel.solve(plant(PRESS, sell=sell)).remedies
    assert not remedies.loc[remedies["what"] == "demand for door", "needed"].between(1, 109).any()


def test_a_search_for_the_cause_that_has_no_time_still_blames_the_rules(monkeypatch):
    monkeypatch.setattr(inquiry, "_WHOLE_SECONDS", 0.0)
    plan = plantmodel.solve(plant(PRESS, sell=BOTH_ORDERED))
    assert "the setup of doors" in plan.explanation[0] and ">infeasible<" in plan_page(plan)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_loop_in_steps_is_explained_by_its_flows(solver):
    tables = {"equipment": None, "capacity": None, "processes": "process,step\ndoors,30\nroofs,"}
    plan = plantmodel.solve(plant(PRESS, sell="item,price\ndoor,10\nroof,0", **tables), solver=solver)
    assert plan.status == "unbounded" and plan.loop["kind"].tolist() == ["run", "sell"]
