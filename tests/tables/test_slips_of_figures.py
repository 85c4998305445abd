"""Blank and half-filled figures, each kind beside the sound tables that look like it (None)."""

import pytest

from slips import BASE, LIMIT, MONTHS, PROFIT, SITES, assert_warns

MILL = BASE | MONTHS | SITES | PROFIT
GROUPS = {"sites": "site,group / East,coast / West,coast / North,inland"}
COST = {"settings": "name,value / objective,cost"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"buy": "item,site,price / slab,East,3 / slab,West,"},
            "line 3, column price: the price of 'slab' at West is",
        ),
        (
            {"buy": "item,period,price,max / slab,,,9 / slab,Jan,3,"},
            "'slab' at East in Feb and Mar (and at 2 more",
        ),
        (GROUPS | {"buy": "item,site,price / slab,coast, / slab,inland,3"}, "line 2, column price"),
        ({"buy": "item,offer,price / slab,own, / slab,spot,3"}, "is free and unlimited here"),
        ({"sell": "item,period,price,max / plate,Jan,5,9 / plate,Feb,,9"}, "line 3, column price"),
        ({"processes": "process,period,cost / roll,Jan,2 / roll,Feb,"}, "the cost of 'roll' at East in Feb"),
        ({"processes": "process,period,cost / roll,, / roll,Jan,2 / roll,Mar,2"}, "line 2, column cost"),
        ({"lanes": "item,from,to,cost / slab,East,West,2 / slab,East,North,"}, "for another lane"),
        ({"storage": "item,site,cost,max / slab,East,1,5 / slab,West,,5"}, "storage, line 3, column cost"),
        ({"buy": "item,period,price,max / slab,,3, / slab,Jan,4, / slab,Feb,,"}, None),
        (GROUPS | {"buy": "item,site,price / slab,coast,3 / slab,West,"}, None),
        ({"buy": "item,period,price / slab,Jan,3 / slab,Feb,0"}, None),
        ({"buy": "item,period,price,max / slab,Jan,3, / slab,Feb,,0"}, None),
        ({"buy": "item,offer,price,max / slab,own,,5 / slab,spot,3,"}, None),
        ({"buy": "item,period,price,min,max / slab,Jan,,5,5 / slab,Feb,3,, / slab,Mar,3,,"}, None),
        ({"processes": "process,period,cost / roll,, / roll,Feb,2"}, None),
        (COST | {"sell": "item,site,price,min,max / plate,East,,4,4 / plate,West,5,,"}, None),
    ],
)
def test_blank_prices_and_costs(changes, expected):
    assert_warns(MILL | changes, expected)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"sell": "item,site,price,max / plate,East,5,9 / plate,West,5,"},
            "the max of 'plate' at West is blank",
        ),
        ({"sell": "item,site,price,min,max / plate,East,5,9,9 / plate,West,5,,"}, "at West is blank"),
        ({"sell": "item,period,price,max / plate,,5, / plate,Jan,,9 / plate,Mar,,9"}, "in Feb"),
        (
            {"buy": "item,period,price,max / slab,Jan,3,9 / slab,Feb,3, / slab,Mar,3,9"},
            "buy, line 3, column max",
        ),
        ({"buy": "item,site,price,max / slab,East,3,9 / slab,West,3, / slab,North,3,9"}, "at West is blank"),
        ({"processes": "process,period,max / roll,Jan,4 / roll,Feb, / roll,Mar,4"}, "line 3, column max"),
        (
            {"capacity": "equipment,period,capacity / mill,Jan,9 / mill,Feb,"},
            "in Feb (and at 2 more places) is",
        ),
        (
            {"capacity": "equipment,site,capacity / mill,East,9 / mill,West,"},
            "at West is blank, which means 0",
        ),
        ({"sell": "item,period,price,max / plate,,5,9 / plate,Feb,6,"}, None),
        ({"sell": "item,period,price,max / plate,Jan,5,9 / plate,Feb,5,inf"}, None),
        ({"sell": "item,period,price,max / plate,,5, / plate,Feb,,9 / plate,Mar,6,"}, None),
        ({"sell": "item,period,price,max / plate,Jan,5, / plate,Feb,5,0"}, None),
        ({"sell": "item,period,price,demand / plate,Jan,5,9 / plate,Feb,5,"}, None),
        ({"sell": "item,site,period,price,max / plate,East,,5, / plate,West,,5, / plate,East,Feb,,2"}, None),
        ({"sell": "item,site,price,max / plate,East,5,9 / plate,West,3,"}, None),
        ({"buy": "item,period,price,max / slab,Jan,3, / slab,Feb,4,2 / slab,Mar,3,"}, None),
        ({"buy": "item,site,price,max / slab,East,3,9 / slab,West,3,"}, None),
        ({"buy": "item,site,price,max / slab,East,3,9 / slab,West,4, / slab,North,3,9"}, None),
        ({"lanes": "item,from,to,max / slab,East,West,2 / slab,East,North,2 / slab,West,East,"}, None),
        ({"capacity": "equipment,site,period,capacity / mill,East,Feb,9 / mill,East,Mar,9"}, None),
        (
            {
                "capacity": "equipment,site,capacity / mill,East,9 / mill,West,",
                "expansion": "equipment,site,cost / mill,West,1",
            },
            None,
        ),
    ],
)
def test_blank_bounds(changes, expected):
    assert_warns(MILL | changes, expected)


@pytest.mark.parametrize(
    ("sell", "expected"),
    [
        (
            "item,price,demand / pot,5,9 / pan,6,",
            "line 3, column demand: 'pan' has no demand, unlike other items",
        ),
        ("item,price,max / pot,5,9 / pan,6, / mug,4,9 / jug,4,9", "line 3, column max: 'pan' has no max"),
        ("item,price,late / pot,5,1", "may be delivered late, but has no demand"),
        (
            "item,offer,price,demand / pot,,5, / pot,Ann,,9",
            "line 2, column offer: 'pot' has its price under a",
        ),
        ("item,price,max / pot,5,9 / pan,6,", None),
        ("item,price,demand,max / pot,5,9, / pan,6,,inf", None),
        ("item,price,demand / pot,5,9 / shards,1,", None),
        ("item,offer,price,demand / pot,contract,5,9 / pot,,4,", None),
    ],
)
def test_forgotten_demands(sell, expected):
    items = dict.fromkeys(row.split(",")[0] for row in sell.split(" / "))
    assert_warns(PROFIT | MONTHS | {"buy": " / ".join(items), "sell": sell}, expected)


def test_a_co_product_needs_no_demand():
    changes = {
        "technology": "item,roll / slab,-1 / plate,1 / scale,0.1",
        "sell": "item,price,demand / plate,5,9 / scale,5,",
    }
    assert_warns(MILL | changes, None)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"capacity": "equipment,capacity,overtime_cost / mill,9,2"},
            "with no overtime, this overtime_cost is",
        ),
        (
            {"capacity": "equipment,capacity,overtime / mill,9,2"},
            "the overtime of 'mill' at East in Jan is free",
        ),
        ({"storage": "item,safety_cost / slab,2"}, "column safety_cost: with no safety"),
        ({"sell": "item,price,max,shortage / plate,5,9,2"}, "column shortage: with no min or demand"),
        (COST | {"sell": "item,demand,shortage / plate,9,0"}, "costs nothing to miss"),
        (LIMIT | {"limits": "limit,max,under_cost / cap,1,2"}, "column under_cost: with no min"),
        (LIMIT | {"limits": "limit,min,over_cost / cap,1,2"}, "column over_cost: with no max"),
        ({"storage": "item / slab", "expansion": "equipment,cost / slab,1"}, "'slab' has no max in storage"),
        (
            {
                "storage": "item,site,max / slab,East,5 / slab,West,",
                "expansion": "equipment,site / slab,East / slab,West",
            },
            "expansion, line 3, column equipment: 'slab' has no max",
        ),
        ({"arrivals": "item,amount / coal,5"}, "'coal' arrives but nothing uses"),
        ({"capacity": "equipment,capacity,overtime,overtime_cost / mill,9,2,0"}, None),
        ({"capacity": "equipment,overtime,overtime_cost / mill,2,1"}, None),
        ({"capacity": "equipment,site,capacity,overtime,overtime_cost / mill,,9,,1 / mill,East,,2,"}, None),
        (
            {"capacity": "equipment,period,capacity,overtime,overtime_cost / mill,Jan,9,,1 / mill,Feb,9,2,1"},
            None,
        ),
        ({"storage": "item,safety / slab,2"}, None),
        ({"sell": "item,period,price,demand,shortage / plate,,5,,2 / plate,Feb,,9,"}, None),
        (LIMIT | {"limits": "limit,min,max,under_cost,over_cost / cap,1,2,3,4"}, None),
        ({"storage": "item,max / slab,0", "expansion": "equipment,cost / slab,1"}, None),
        ({"buy": "item", "arrivals": "item,amount / slab,5"}, None),
    ],
)
def test_columns_that_need_another(changes, expected):
    assert_warns(MILL | changes, expected)


@pytest.mark.parametrize(
    ("blends", "expected"),
    [
        ("min_share / mix,oats,0.6 / mix,nuts,0.5", "the min_shares of 'mix' add up to 110%"),
        ("max_share / mix,oats,0.6 / mix,nuts,0.3", "the max_shares of 'mix' add up to 90%"),
        ("period,min_share / mix,oats,,0.6 / mix,nuts,,0.2 / mix,nuts,Feb,0.5", "line 4, column min_share"),
        ("period,max_share / mix,oats,,0.6 / mix,nuts,Jan,", "'mix' in Feb add up to 60%"),
        ("min_share,max_share / mix,oats,0.7,0.7 / mix,nuts,0.3,0.3", None),
        ("max_share / mix,oats,0.2 / mix,nuts,", None),
        ("period,max_share / mix,oats,, / mix,nuts,, / mix,oats,Feb,0 / mix,nuts,Feb,0", None),
    ],
)
def test_shares_that_no_blend_can_meet(blends, expected):
    muesli = {"buy": "item / oats / nuts", "sell": "item / mix", "blends": f"product,component,{blends}"}
    assert_warns(MONTHS | muesli, expected)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (" / oats,fat,7", "no 'fat': give a value for 'nuts'"),
        (" / oats,fat,7 / nuts,fat,50", None),
        ("", None),
    ],
)
def test_a_quality_that_cannot_be_checked(values, expected):
    muesli = {
        "buy": "item / oats / nuts",
        "sell": "item / bar",
        "blends": "product,component / mix,oats / mix,nuts / bar,mix",
        "qualities": f"item,quality,value / mix,fat,20{values}",
        "specs": "product,quality,max / bar,fat,25",
    }
    assert_warns(muesli, expected)
