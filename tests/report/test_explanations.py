"""Infeasible and unbounded plants, in the planner's words."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import efi
import plantmodel
from plantmodel.builder.plant_lp import reopened
from small_plants import MILL, PETROL, endless_mill, overloaded_mill, plant


def explained(base=None, **tables):
    return plantmodel.solve(plant(base, **tables)).explanation


def test_a_demand_that_needs_more_capacity():
    plan = plantmodel.solve(overloaded_mill())
    assert plan.explanation == [
        "Demand for plate at Toledo in March needs 10 more capacity of mill at Gary in March "
        "(from 100 to 110).",
        "There is also a plan with 5 t less demand for plate at Toledo in March (from 80 to 75).",
        "These cannot all hold: the demand for plate at Toledo in March (at least 80 t per unit of time); "
        "the capacity of mill at Gary in February and March (at most 300 in all); "
        "the balance of plate at Gary and Toledo in February and March.",
    ]
    assert plan.summary()["explanation"] == plan.explanation
    assert list(plan.tables()) == ["relief", "conflict"]
    with pytest.raises(efi.InputError, match="no plan to show: the outcome was infeasible"):
        _ = plan.costs


def test_a_shutdown_is_named_although_its_columns_are_not_in_the_lp():
    capacity = "equipment,site,period,capacity\nmill,Gary,,100\nmill,Gary,March,0"
    first = explained(MILL, capacity=capacity, storage=None, lanes="item,period\nplate,March")[0]
    assert first.endswith("needs 110 more capacity of mill at Gary in March (from 0 to 110).")


def test_a_negative_capacity_rises_to_what_the_demand_needs():
    capacity = "equipment,site,period,capacity\nmill,Gary,,100\nmill,Gary,March,-20"
    first = explained(MILL, capacity=capacity, storage=None, lanes="item,period\nplate,March")[0]
    assert first.endswith("needs 130 more capacity of mill at Gary in March (from -20 to 110).")


def test_many_periods_and_items_share_a_phrase():
    food = plantmodel.load("food-manufacture")
    sentences = plantmodel.solve(food.replace(sell=food.tables["sell"].assign(min=500))).explanation
    assert sentences[1] == (
        "There is also a plan with 300 t less demand for food in Jan to Jun (from 3,000 to 2,700 in all)."
    )
    assert sentences[2].count("balance") == 1


def test_rates_add_up_as_amounts_over_periods_of_different_lengths():
    sentences = explained(MILL, sell="item,site,min\nplate,Gary,60", storage=None)
    assert sentences[0].endswith(
        "60 more capacity of mill at Gary in February and March (from 300 to 360 in all)."
    )
    assert "30 t less demand for plate at Gary in February and March (from 180 to 150 in all)" in sentences[1]


def test_a_total_says_when_it_covers_only_some_of_the_sites_and_periods_named():
    sell = "item,site,period,min\nplate,Gary,February,4\nplate,Toledo,March,3"
    first = explained(sites=MILL["sites"], periods=MILL["periods"], sell=sell)[0]
    assert first.endswith("in February and March (from 10 to 0 in all, where it binds).")


def test_a_spec_moves_in_its_own_unit():
    assert explained(PETROL, specs="product,quality,min\npetrol,octane,96")[:3] == [
        "Demand for petrol needs 10 more supply of reformate (from 70 to 80).",
        "There is also a plan with 12.5 less demand for petrol (from 100 to 87.5).",
        "There is also a plan with the minimum octane of petrol moved from 96 to 94.",
    ]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"lanes": None}, "missing purchase, process, capacity or lane for plate at Toledo in March"),
        (
            {"items": None, "technology": "item,rolling\nslab,-1.25\nplate,1\nscrap,0.25"},
            "missing sale, use, store or surplus setting for scrap at Gary",
        ),
        (
            {"storage": "item,site,initial,max\nslab,Toledo,50,0\nplate,Gary,,"},
            "more room to store slab at Toledo",
        ),
        (
            {"storage": "item,site,initial,final_max\nslab,Toledo,50,0\nplate,Gary,,"},
            "50 t more room to store slab at Toledo in March (from 0 to 50)",
        ),
        (
            {"limits": "limit,max,sum_over\nco2,25,both", "terms": "limit,flow,name\nco2,run,rolling"},
            "85 more room under the limit co2 (from 25 to 110)",
        ),
        (
            {"lanes": "item,from,to,period,min,lead\nplate,Gary,Toledo,,,0\nplate,Toledo,Gary,March,5,1"},
            "the end of the plan, which comes before the arrival of plate sent from Toledo to Gary in March",
        ),
        (
            {"sell": "item,site,period,min\nplate,Gary,March,50.00001", "storage": None},
            "(from 100 to 100.00002)",
        ),
    ],
)
def test_the_cause_is_named(tables, words):
    assert words in " ".join(explained(MILL, **tables))


def test_a_demand_never_turns_into_a_source():
    # A tonne of gold, if it could be sold backwards, would make the 1,000 rings at little weight.
    relief = plantmodel.solve(
        plant(technology="item,cast\ngold,-0.0001\nring,1", sell="item,min\ngold,1\nring,1000")
    ).relief
    assert dict(zip(relief["name"], relief["needed"], strict=True)) == approx({"gold": 0, "ring": 0})


def test_the_way_out_is_the_least_in_shares_however_many_flows_have_no_minimum():
    # Either gives a unit back for a unit, and 2,000 is far less of the demand than it is of the stock.
    offers = "".join(f"\nx,tier {k},5000" for k in range(6))
    short = plant(
        buy="item,offer,max" + offers, sell="item,min\nx,40000", storage="item,initial,final_min\nx,2000,2000"
    )
    relief = plantmodel.solve(short).relief.query("way == 'fewer commitments'")
    assert relief[["kind", "needed"]].values.tolist() == [["sell", approx(30000)]]


def test_a_minimum_that_must_go_falls_to_exactly_zero(monkeypatch):
    search = efi.relaxation

    def rounded(*arguments, **options):
        least = search(*arguments, **options)
        return replace(least, rows=tuple((i, side, change * (1 - 1e-14)) for i, side, change in least.rows))

    monkeypatch.setattr(efi, "relaxation", rounded)
    assert explained(sell="item,min\nx,2400")[0].endswith("(from 2,400 to 0).")


def test_a_conflict_leaves_out_specs_that_only_keep_a_flow_from_going_negative():
    grades = {"maize": (9, 2.2, 13.5), "soy": (46, 6, 10.2), "bran": (15.5, 11, 7.1), "lime": (0, 0, 0)}
    feed = plant(
        buy="item\n" + "\n".join(grades),
        blends="product,component" + "".join(f"\nmash,{item}" for item in grades),
        qualities="item,quality,value"
        + "".join(
            f"\n{item},{quality},{value}"
            for item, values in grades.items()
            for quality, value in zip(("protein", "fibre", "energy"), values, strict=True)
        ),
        specs="product,quality,min,max\nmash,protein,1700,\nmash,fibre,,5\nmash,energy,11.2,",
        sell="item,min\nmash,1000",
    )
    assert plantmodel.solve(feed).explanation[-1] == (
        "These cannot all hold: the demand for mash (at least 1,000); the minimum protein of mash (1,700); "
        "the balance of mash."
    )


def test_families_are_combined_when_none_is_enough():
    relief = plantmodel.solve(plant(storage="item,initial,max\nx,9,4", sell="item,min\ny,3")).relief
    assert set(relief["way"]) == {"several changes"}
    assert dict(zip(relief["kind"], relief["needed"], strict=True)) == approx({"stock": 9, "sell": 0})


@pytest.mark.parametrize("seed", range(6))
def test_each_way_out_written_into_the_tables_is_enough_and_none_too_much(seed):
    rng = np.random.default_rng(seed)
    places = [(site, period) for site in ("Gary", "Toledo") for period in ("February", "March")]
    demand = "\n".join(f"plate,{site},{period},{rng.integers(30, 90)}" for site, period in places)
    short = plant(MILL, sell="item,site,period,min\n" + demand)
    ways = dict(list(plantmodel.solve(short).relief.groupby("way")))
    for way, name, column in (("more room", "capacity", "capacity"), ("fewer commitments", "sell", "min")):
        for share, status in ((1 + 1e-9, "optimal"), (0.99, "infeasible")):
            table = short.resolved(name).set_index(["site", "period"])
            for change in ways[way].itertuples():
                table.loc[(change.site, change.period), column] = max(0, change.bound + share * change.change)
            changed = plantmodel.build(short.replace(**{name: table.reset_index()}))
            assert efi.solve(changed.lp.replace(cost=0)).status == status


def test_the_money_making_loop():
    plan = plantmodel.solve(endless_mill())
    assert plan.explanation[0] == (
        "This loop gains 50 each time round, and nothing limits it: buy 1.25 t of slab at Gary in February; "
        "run 1 of rolling at Gary in February; sell 1 t of plate at Gary in February."
    )
    assert plan.loop["gain"].tolist() == approx([-100, 0, 150])
    assert not plan.found


def test_a_loop_that_runs_a_flow_backwards():
    loop = plantmodel.solve(plant(buy="item,offer,price,min\nx,cheap,1,\nx,dear,3,-inf")).loop
    assert loop["rate"].tolist() == approx([1, -1]) and loop["gain"].sum() == approx(2)


def test_a_search_that_runs_out_of_time_says_so(monkeypatch):
    search = efi.relaxation

    def cut_short(*arguments, **options):
        return replace(search(*arguments, **options), status=efi.Status.time_limit)

    monkeypatch.setattr(efi, "relaxation", cut_short)
    plan = plantmodel.solve(overloaded_mill())
    assert not plan.relief["least"].any() and "smaller changes may do" in plan.explanation[2]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"buy": "item,site,price,max\nslab,Gary,80,0"}, "more supply of slab"),
        ({"capacity": None, "expansion": "equipment,site,max\nmill,Gary,0"}, "more expansion of mill"),
        ({"capacity": "equipment,site,capacity\nmill,Gary,0"}, "more capacity of mill"),
    ],
)
def test_what_a_zero_shuts_is_reopened_without_a_change_to_the_plant(tables, words):
    plan = plantmodel.solve(plant(MILL, **tables))
    wider = reopened(plan.model)
    assert wider.plant is plan.plant and len(wider.columns) > len(plan.model.columns)
    assert words in plan.explanation[0] and "(from 0 to" in plan.explanation[0]
