"""What the plan states: the planner's grid, demand against sales, and profit by product."""

import numpy as np
import pytest
from pytest import approx

import plantmodel
from plants import tables
from small_plants import MILL, PETROL, plant

SHOP = {
    "settings": "name,value / objective,profit",
    "technology": "item,melt,cast / scrap,-1, / steel,1,-1 / tray,,1",
    "equipment": "equipment,melt,cast / furnace,1, / press,,1",
    "capacity": "equipment,capacity / furnace,100 / press,100",
    "buy": "item,price / scrap,4",
    "sell": "item,price,max / tray,10,50",
}


def solved(**texts):
    return plantmodel.solve(tables(**{name: text for name, text in (SHOP | texts).items() if text}))


def lines(plan, item, site="plant"):
    grid = plan.balances.query("item == @item and site == @site").select_dtypes("number")
    return {name: approx(list(figures)) for name, figures in grid.items() if figures.any()}


def test_the_grid_is_in_amounts():
    plan = plantmodel.solve(plant(MILL))
    assert lines(plan, "plate", "Gary") == {
        "opening": [0, 10],
        "made": [50, 100],
        "sent": [0, 110],
        "sold": [40, 0],
        "closing": [10, 0],
    }
    assert lines(plan, "plate", "Toledo") == {"received": [0, 110], "sold": [0, 110]}
    assert lines(plan, "slab", "Gary") == {"bought": [62.5, 125], "used": [62.5, 125]}


@pytest.mark.parametrize(
    ("storage", "expected"),
    [
        ("item,initial,loss / x,20,0.1", {"opening": [20, 8], "lost": [2, 0.8], "closing": [8, 0]}),
        ("item,cyclic,min,cost / x,yes,5,1", {"opening": [5, 5], "closing": [5, 5]}),
    ],
)
def test_stock_opens_as_it_closed_and_its_losses_show(storage, expected):
    shop = {"periods": "period / 1 / 2", "buy": "item,price / x,1", "sell": "item,demand / x,10"}
    found = lines(plantmodel.solve(tables(**shop, storage=storage)), "x")
    assert {name: found[name] for name in found if name not in ("bought", "sold")} == expected


def test_what_is_thrown_away_is_lost():
    plan = solved(technology="item,melt,cast / scrap,-1, / steel,1,-1 / tray,,1 / slag,0.2,", items=SLAG)
    assert lines(plan, "slag") == {"made": [10], "lost": [10]}


SLAG = "item,surplus / scrap, / steel, / tray, / slag,yes"


@pytest.mark.parametrize(
    ("objective", "sell", "demand", "short"),
    [
        ("profit", "item,price,max / tray,10,120", 120, 20),
        ("profit", "item,price,demand / tray,0,30", 30, 30),
        ("profit", "item,price,min,max / tray,1,20,30", 30, 10),
        ("profit", "item,price,min,max,shortage / tray,10,110,500,1", 110, 10),
        ("profit", "item,price,min / tray,10,20", 20, 0),
        ("profit", "item,price / tray,10", np.nan, 0),
        ("profit", "item,price,max / tray,-1,30", np.nan, 0),
        ("cost", "item,min,max / tray,20,30", 20, 0),
        ("cost", "item,demand,shortage / tray,130,9", 130, 30),
    ],
)
def test_every_sale_has_a_demand_and_a_short(objective, sell, demand, short):
    sale = solved(settings=f"name,value / objective,{objective}", sell=sell).sales.iloc[0]
    assert [sale["demand"], sale["short"]] == approx([demand, short], nan_ok=True)


def test_a_demand_is_an_amount():
    plan = solved(periods="period,length / May,2", sell="item,price,max / tray,10,120")
    assert list(plan.sales.loc[0, ["amount", "demand", "short"]]) == approx([200, 240, 40])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, ""),
        ({"capacity": "equipment,capacity / furnace,30 / press,100"}, "furnace"),
        ({"capacity": "equipment,capacity / furnace,100 / press,30"}, "press"),
        ({"buy": "item,price,max / scrap,4,30"}, "the supply of scrap"),
        ({"buy": "item,price / scrap,11"}, "costs more than it earns"),
        ({"buy": "item,offer,price,min,max / scrap,near,4,,5 / scrap,far,11,20,"}, "the supply of scrap"),
        ({"buy": None, "storage": "item,initial / scrap,30"}, "no more scrap to be had"),
        ({"buy": "item,price,max / scrap,4,0"}, "no more scrap to be had"),
        ({"processes": "process,max / melt,30"}, "the max of melt"),
        ({"processes": "process,fixed_cost / cast,1000"}, "the decisions on cast"),
        ({"limits": "limit,max / smoke,30", "terms": "limit,flow,name / smoke,run,melt"}, "the limit smoke"),
    ],
)
def test_what_holds_a_sale_back(changes, words):
    assert list(solved(**changes)._held_back) == [words]


def test_a_product_that_is_not_made_at_all_is_held_back_by_what_others_fill():
    plan = solved(
        technology="item,melt,cast,draw,coat / scrap,-1,,, / steel,1,-1,-1, / tray,,1,,"
        " / rod,,,1,-1 / wire,,,,1",
        sell="item,price,max / tray,10,500 / wire,8,50",
        capacity="equipment,capacity / furnace,100 / press,900",
    )
    assert list(plan.sales["short"]) == approx([400, 50]) and list(plan._held_back) == ["furnace", "furnace"]


def test_a_far_sale_is_held_back_by_the_lane_or_by_its_lead():
    far = {"sites": "site / works / depot", "periods": "period / 1 / 2"}
    far |= {"buy": "item,site,price / x,works,1", "sell": "item,site,price,max / x,depot,5,10"}
    plan = plantmodel.solve(
        tables(**far, settings=SHOP["settings"], lanes="item,from,to,max,lead / x,works,depot,6,1")
    )
    assert list(plan._held_back) == ["no more x to be had at depot", "the lane for x from works to depot"]


def test_a_blend_is_held_back_by_the_supply_that_its_spec_needs():
    sell = "item,price,max\npetrol,55,500"
    plan = plantmodel.solve(plant(PETROL, sell=sell, settings="name,value\nobjective,profit"))
    assert plan.sales["short"][0] == approx(360)
    assert plan._held_back[0] in ("the supply of reformate", "the octane of petrol")


def test_costs_follow_the_materials_to_the_sale():
    """Plate costs 100 to make. March's comes at a discount, but for 10 t made in February and stored."""
    plan = plantmodel.solve(plant(MILL))
    margins = plan._margins.set_index(["site", "period"])[["sold", "revenue", "cost"]]
    assert list(margins.loc["Gary", "February"]) == approx([40, 6000, 4000])
    assert list(margins.loc["Toledo", "March"]) == approx([110, 16500, 10 * 104 + 100 * 50 + 110 * 5])
    assert (margins["revenue"] - margins["cost"]).sum() == approx(plan.objective + 100)


def test_joint_products_share_a_cost_by_their_worth():
    plan = solved(
        technology="item,melt,cast / scrap,-1, / steel,1,-1 / tray,,1 / slag,1,",
        sell="item,price / tray,9 / slag,3",
        processes="process,fixed_cost / melt,100",
    )
    cost = plan._margins.set_index("item")["cost"]
    assert cost.sum() == approx(500) and 0 < cost["slag"] < cost["tray"]


def test_a_late_sale_bears_the_cost_of_what_is_made_for_it_later():
    plan = solved(periods="period / 1 / 2", sell="item,period,price,demand,late / tray,1,10,150,1")
    assert list(plan._margins.iloc[0][["sold", "revenue", "cost", "penalty"]]) == approx([150, 1500, 600, 50])
    assert plan._held_back[0] in ("furnace", "press")
