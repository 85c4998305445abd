"""Yes/no decisions and whole numbers: what each column does to a plan, and how tightly it is written."""

from itertools import product

import numpy as np
import pytest

import efi
import plantmodel
from plantmodel.builder.ceilings import search
from plantmodel.builder.kinds import WHOLE
from plants import optimum, tables

SHOP = {
    "periods": "period / 1 / 2 / 3",
    "technology": "item,make / x,1",
    "processes": "process,fixed_cost / make,50",
    "storage": "item,cost / x,1",
    "sell": "item,period,demand / x,1,10 / x,2,20 / x,3,30",
}
LINE = {"equipment": "equipment,process,amount,setup / line,make,2,10"}
UNSTORED = {"storage": "item / y", "sell": "item,period,demand / x,1,10 / x,2,0 / x,3,10"}
TIERS = "item,offer,price,max,after / x,a,5,10, / x,b,3,{},a / x,c,1,,b"


def shop(**changes):
    return tables(**SHOP | changes)


def ceilings(model, kind="run_if_on"):
    return plantmodel.build(model).rows.query("kind == @kind")["spec"].tolist()


def whole_kinds(model):
    return set(plantmodel.build(model).columns["kind"]) & set(WHOLE)


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, 120),
        ({"periods": "period,length,discount / 1,2,0.5 / 2,2,0.5 / 3,2,0.5"}, 75),
        ({"processes": "process,cost,min_if_on / make,1,70"}, 70 + 60 + 40 + 10),
        ({"processes": "process,cost,step / make,1,25"}, 75 + 15 + 20 + 15),
        ({"processes": "process,fixed_cost,step / make,50,25"}, 100 + 15 + 20 + 15 + 25),
        ({"processes": "process,fixed_cost,min_if_on / make,-5,1"}, -15),
        (LINE | {"capacity": "equipment,capacity / line,60"}, 150 + 5),
        (LINE | {"capacity": "equipment,capacity,fixed_cost / line,inf,40"}, 90 + 50 + 30),
        (UNSTORED | {"processes": "process,fixed_cost,start_cost / make,3,10"}, 19),
        (UNSTORED | {"processes": "process,min_if_on,start_cost / make,1,10"}, 20),
        (UNSTORED | {"processes": "process,min_if_on,start_cost,initially_on / make,1,10,yes"}, 10),
        (UNSTORED | {"processes": "process,min_if_on,min_on / make,1,2"}, "infeasible"),
        (UNSTORED | {"processes": "process,min_if_on,min_on,initially_on / make,1,2,yes"}, 0),
        (UNSTORED | {"processes": "process,min_if_on,min_off / make,1,2"}, "infeasible"),
    ],
)
def test_a_rule_costs_what_it_should(changes, cost):
    assert optimum(shop(**changes)) == (cost if isinstance(cost, str) else pytest.approx(cost))


@pytest.mark.parametrize(("second", "cost"), [(10, 50 + 30 + 5), (0, 50 + 15)])
def test_a_discount_waits_for_the_tiers_before_it(second, cost):
    assert optimum(tables(buy=TIERS.format(second), sell="item,demand / x,25")) == pytest.approx(cost)


def test_closed_equipment_has_no_overtime_and_no_expansion():
    owned = {"capacity": "equipment,capacity,overtime,fixed_cost / line,0,inf,1000"}
    works = shop(equipment="equipment,make / line,1", expansion="equipment / line", **owned)
    assert optimum(works) == pytest.approx(1000 + 50 + 80)


def test_a_count_and_a_size_are_two_terms():
    terms = "limit,flow,name,count,weight / smoke,run,make,yes,10 / smoke,run,make,,1"
    assert optimum(shop(limits="limit,max / smoke,35", terms=terms)) == pytest.approx(155)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [60, 50, 30]),
        ({"settings": "name,value / surplus,yes"}, [60, 50, 30]),
        ({"processes": "process,fixed_cost,max / make,50,1e9"}, [60, 50, 30]),
        (
            {"processes": "process,fixed_cost,lead / make,50,1", "arrivals": "item,period,amount / x,1,10"},
            [50, 30],
        ),
        ({"storage": "item,cost,initial,final_min / x,1,15,7"}, [52, 57, 37]),
        ({"storage": "item,cost,cyclic / x,1,yes"}, [60, 60, 60]),
        ({"processes": "process,min_if_on / make,55"}, [60, 55, 55]),
        ({"sites": "site / A / B", "lanes": "item / x"}, [120, 100, 60] * 2),
        (LINE | {"capacity": "equipment,capacity / line,60"}, [25, 25, 25]),
        (LINE | {"capacity": "equipment,capacity,overtime / line,60,20"}, [35, 35, 30]),
    ],
)
def test_the_ceiling_is_what_is_needed_or_there_is_room_for(changes, expected):
    assert ceilings(shop(**changes)) == pytest.approx(expected)


def test_lanes_both_ways_carry_no_more_than_all_that_is_needed():
    network = tables(
        sites="site / A / B / C",
        buy="item,site,price / x,A,1",
        sell="item,site,demand / x,B,4 / x,C,5",
        lanes="item,fixed_cost / x,7",
    )
    assert ceilings(network, "ship_if_on") == [9] * 6 and optimum(network) == pytest.approx(9 + 14)


def test_a_parts_ceiling_is_its_share_of_the_demand_to_come():
    works = shop(
        technology="item,make,form,melt / x,1,, / part,-2,1, / metal,-1,-3,1",
        processes="process,fixed_cost / make,50 / form,50 / melt,50",
        storage="item,cost / x,1 / part,1 / metal,1",
    )
    assert ceilings(works) == pytest.approx(np.outer([1, 2, 7], [60, 50, 30]).ravel())


def test_it_can_pay_to_make_more_than_is_needed():
    """Here to be rid of a stock that is dearer to hold than what is made of it."""
    works = shop(technology="item,make / x,1 / ore,-1", storage="item,cost,initial / x,1, / ore,9,500")
    assert optimum(works) == pytest.approx(50 + 490 + 470 + 440)


@pytest.mark.parametrize("work", [search._WORK, 1])
def test_an_lp_finds_the_ceilings_that_only_cost_sets(work, monkeypatch):
    monkeypatch.setattr(search, "_WORK", work)
    batches = shop(processes="process,cost,fixed_cost,step / make,2,50,25")
    assert max(ceilings(batches)) <= 200 and optimum(batches) == pytest.approx(150 + 100 + 75)


def test_any_plan_will_do_for_that_when_a_fair_one_is_slow_to_find(monkeypatch):
    monkeypatch.setattr(search, "_ITERATIONS", 0)
    assert optimum(shop(processes="process,cost,fixed_cost,step / make,2,50,25")) == pytest.approx(325)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"processes": "process,period,fixed_cost / make,1, / make,,50"}, ("processes", 3, "max")),
        (
            LINE | {"processes": "process", "capacity": "equipment,capacity / line,inf"},
            ("processes", None, "max"),
        ),
    ],
)
def test_a_flow_without_a_ceiling_is_asked_for_its_max(changes, place):
    with pytest.raises(
        plantmodel.PlantError, match=r"'make' in 1 can be switched off.*fill in its max"
    ) as caught:
        plantmodel.build(shop(sell="item,price / x,3", **changes))
    assert [(each.file, each.line, each.column) for each in caught.value.problems] == [place]


def test_goods_that_are_lost_on_many_ways_get_a_ceiling_of_use():
    periods = " / ".join(["period", *map(str, range(16))])
    lossy = {"storage": "item,cost,loss / x,1,0.1", "processes": "process,cost,fixed_cost / make,4,5"}
    works = shop(
        sites="site / A / B / C", periods=periods, lanes="item,cost / x,1", sell="item,demand / x,10", **lossy
    )
    assert max(ceilings(works)) <= 1000 * 10 and optimum(works) == pytest.approx(16 * 3 * 45)


def test_a_small_store_keeps_the_ceilings_of_lanes_small():
    """A lane carries at most what both sites sell in the period, and what they can store."""
    works = shop(
        sites="site / A / B",
        periods=" / ".join(["period", *map(str, range(8))]),
        lanes="item,cost,fixed_cost / x,1,5",
        sell="item,demand / x,10",
        storage="item,cost,max / x,1,3",
    )
    assert max(ceilings(works, "ship_if_on")) == 2 * (10 + 3)


def test_the_lanes_of_a_refinery_need_no_lp_for_their_ceilings(monkeypatch):
    """Blends lead from item to item, which must not join all their networks into one."""
    monkeypatch.delattr(search, "efi")
    refinery = plantmodel.replicate("petroleum", 3, 4)
    switched = refinery.replace(lanes=refinery.resolved("lanes").assign(fixed_cost=150))
    assert max(ceilings(switched, "ship_if_on")) < 1e5


def test_a_plant_without_a_plan_needs_no_ceiling():
    works = shop(processes="process,fixed_cost,step / make,50,25", sell="item,min / x,1 / y,1")
    assert optimum(works) == "infeasible"


@pytest.mark.parametrize(
    ("processes", "kinds"),
    [
        ("process,fixed_cost,min_if_on,step,start_cost,min_on / make,0,0,0,0,1", set()),
        ("process,min,min_if_on / make,5,4", set()),
        ("process,step,min_if_on / make,5,4", {"run_steps"}),
        ("process,step,max,fixed_cost / make,40,40,1", {"run_on"}),
        ("process,min_if_on,min_off / make,1,2", {"run_on", "start"}),
    ],
)
def test_there_is_no_whole_number_without_need(processes, kinds):
    assert whole_kinds(shop(processes=processes)) == kinds


@pytest.mark.parametrize("seed", range(5))
def test_starts_and_stops_need_no_branching(seed):
    """Their rows are the convex hull, so a vertex is whole whatever the costs."""
    periods = " / ".join(["period", *map(str, range(12))])
    rules = "process,step,max,min_on,min_off / make,1,1,3,4"
    lp = plantmodel.build(
        tables(periods=periods, processes=rules, technology="item,make / x,1", sell="item / x")
    ).lp
    x = efi.solve(lp.relaxed().replace(cost=np.random.default_rng(seed).normal(size=len(lp.cost)))).x
    assert x == pytest.approx(np.round(x))


@pytest.mark.parametrize(("on", "off", "before"), list(product([1, 3], [1, 2, 4], ["no", "yes"])))
def test_exactly_the_allowed_runs_are_feasible(on, off, before):
    rules = f"process,step,max,start_cost,min_on,min_off,initially_on / make,1,1,1,{on},{off},{before}"
    periods = "period / 1 / 2 / 3 / 4 / 5"
    model = plantmodel.build(
        tables(periods=periods, processes=rules, technology="item,make / x,1", sell="item / x")
    )
    lp, runs = model.lp, (model.columns["kind"] == "run").to_numpy()
    for plan in product([0, 1], repeat=5):
        changes = [t for t, was in enumerate([before == "yes", *plan[:-1]]) if was != plan[t]]
        allowed = all(len(set(plan[t : t + (on if plan[t] else off)])) == 1 for t in changes)
        lp.col_lower[runs] = lp.col_upper[runs] = plan
        found = efi.solve(lp.relaxed())
        assert found.status == ("optimal" if allowed else "infeasible"), plan
        assert not allowed or found.objective == pytest.approx(sum(plan[t] for t in changes))


def test_every_decision_has_its_site_and_period_and_a_name_of_its_own():
    model = plantmodel.build("steel-campaigns")
    assert not model.columns[["site", "period"]].isna().any(axis=None)
    assert not model.rows[["site", "period"]].isna().any(axis=None)
    assert "open_run(melt-scrap,arc-furnace,plant,Mar)" in model.named().row_names
    variables, _ = model.pyomo_parts(model.to_pyomo())
    assert [variable.is_binary() for variable in variables] == model.lp.integer.tolist()
