"""Pivot tables, totals, repeated rows, offers and stray processes, beside their look-alikes (None)."""

import pytest

import plantmodel
from plants import tables
from slips import BASE, LIMIT, MONTHS, PROFIT, SITES, assert_warns, warnings_of

GOODS = MONTHS | SITES | {"buy": "item / pot / pan / mug", "storage": "item / pot / pan / mug"}


@pytest.mark.parametrize(
    ("sell", "expected"),
    [
        ("site,item / East,pot / ,pan / West,pot / ,mug", "line 3, column site"),
        ("site,item / East,pot / West,pot / ,pan / North,mug / ,pot", "line 4, column site"),
        ("site,item / East,pot / ,pan / ,mug / West,pan", "line 4, column site"),
        ("period,item / Jan,pot / ,pan / Feb,mug", "column period: this blank holds for every period"),
        ("site,period,item / East,Jan,pot / ,Feb,pot / West,Jan,pot / ,Mar,pot", "line 3, column site"),
        (
            "site,period,item / East,Jan,pot / East,,pan / East,Feb,pot / West,Jan,pot",
            "line 3, column period",
        ),
        ("item,site / pot, / pot,East / pan, / pan,West", None),
        ("item,site / pot,East / pot, / pan,West / pan,", None),
        ("item,site / pot,East / pan, / pan,West", None),
        ("item,site / pot,East / pot,West / pan, / mug,North", None),
        ("item,site / pot,East / pan, / mug,East", None),
        ("item,site / pot,East / pan, / mug,", None),
        ("item,site,period / pot,East, / pan,, / mug,West, / pan,North,Feb", None),
        ("item,offer / pot,term / pan, / mug,spot", None),
    ],
)
def test_pivot_tables(sell, expected):
    assert_warns(GOODS | {"sell": sell}, expected)


def test_a_pivot_table_is_named_beside_the_conflicts_that_it_causes():
    sell = "offer,item,max / Ann,pot,1 / ,pan,2 / Bob,pot,3 / ,pan,4"
    with pytest.raises(plantmodel.PlantError) as caught:
        plantmodel.load(tables(**GOODS, sell=sell))
    (warning,) = caught.value.warnings
    assert "line 3, column offer: this blank is an offer of its own" in str(warning)


@pytest.mark.parametrize(
    ("changes", "places"),
    [
        ({"sell": "item,max / pot,1 / Subtotal,1 / pan,2"}, ["sell, line 3, column item"]),
        ({"sell": "item,max / pot,1 / pan,2 / Kitchen total,3 / mug,2"}, ["sell, line 4, column item"]),
        ({"sell": "item,max / Total kitchen,3 / pot,1 / pan,2"}, ["sell, line 2, column item"]),
        ({"sites": "site / East / East Total / West"}, ["sites, line 3, column site"]),
        ({"sites": "site,group / Oslo,North / Total North, / Rome,"}, ["sites, line 3, column site"]),
        (
            {"periods": "period / Mar / Q1 total / Apr", "sell": "item,period / pot,Q1 total"},
            ["periods, line 3, column period", "sell, line 2, column period"],
        ),
        ({"sell": "item,offer,max / pot,Ann,1 / pot,Bob,2 / pot,Total,3"}, ["sell, line 4, column offer"]),
        (
            BASE
            | {
                "equipment": "equipment,roll / mill,1 / saw,2 / Total hours,3 / crane,1",
                "capacity": "equipment,capacity / mill,5 / saw,5 / Total hours,10 / crane,1",
            },
            ["capacity, line 4, column equipment", "equipment, line 4, column equipment"],
        ),
        ({"sell": "item,max / pot,1 / pan,2 / Total Care,7 / Dim sum,4 / Totality,3"}, []),
        ({"buy": "item,offer,price / pot,Shell,3 / pot,Total,4"}, []),
        (
            BASE
            | {
                "equipment": "equipment,roll / mill,1 / total labour,3",
                "capacity": "equipment,capacity / mill,5 / total labour,9",
            },
            [],
        ),
        (BASE | {"limits": "limit,max / total,1", "terms": "limit,flow,name / total,buy,slab"}, []),
    ],
)
def test_totals(changes, places):
    found = [warning for warning in warnings_of(GOODS | changes) if "looks like a total" in warning]
    assert [warning.split(":")[0] for warning in found] == places


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"sell": "item,price,max / plate,5, / plate,,9 / plate,,9"}, "line 4: this duplicates line 3"),
        ({"sell": "item,price,demand / plate,5,9 / plate,,9"}, "give each its own offer, or add them up"),
        ({"capacity": "equipment,capacity / mill,9 / mill,9"}, "if both count, add them up in one row"),
        ({"arrivals": "item,amount / slab,9 / slab,9"}, "if both count, add them up in one row"),
        ({"buy": "item,price / slab,3 / slab,3"}, "delete one of them"),
        ({"sell": "item,price,max / plate,5, / plate,,9"}, None),
    ],
)
def test_repeated_rows(changes, expected):
    assert_warns(BASE | changes, expected)


@pytest.mark.parametrize(
    ("first", "second", "warns"),
    [
        ("up to 100", "above 100", True),
        ("0-100", "101-500", True),
        ("<100 t", "100 t+", True),
        ("first 100", "next 400", True),
        ("first_100", "rest", True),
        ("tier 1", "tier 2", True),
        ("Acme band A", "Acme band B", True),
        ("list", "bulk", True),
        ("", "volume discount", True),
        ("Acme", "Acme over 100", True),
        ("Acme", "over 100", True),
        ("bis 100", "ab 100", True),
        ("Acme", "Bolt", False),
        ("small supplier", "large supplier", False),
        ("supplier 1", "supplier 2", False),
        ("Acme", "Bolt bulk", False),
        ("Acme first 100", "Bolt over 100", False),
        ("first 100", "Bolt", False),
        ("tier 2", "tier 1", False),
        ("first grade", "second grade", False),
        ("26-900", "27-950", False),
    ],
)
def test_tiers_that_come_out_of_turn(first, second, warns):
    expected = "so it is used first, and not after" if warns else None
    offers = f"item,offer,price,max / pot,{first},{{}},100 / pot,{second},{{}},"
    assert_warns({"buy": offers.format(6, 4), "sell": "item / pot"}, expected)
    assert_warns({"sell": offers.format(4, 6), "buy": "item / pot"}, expected)
    assert_warns({"buy": offers.format(4, 6), "sell": offers.format(6, 4)}, None)


@pytest.mark.parametrize(
    ("row", "warns"),
    [
        ("spot.,Feb,6,9", True),
        ("Spot market,,6,9", True),
        ("s-pot,Feb,6,9", True),
        ("sopt,Feb,6,9", True),
        ("spott,Feb,6,", True),
        ("spot winter,Feb,6,", True),
        ("spot winter,Feb,6,9", False),
        ("spot 2,Feb,6,9", False),
        ("slot,,6,9", False),
        ("export,Feb,6,9", False),
    ],
)
def test_misspelt_offers(row, warns):
    sell = f"item,offer,period,price,max / plate,spot,,5,9 / plate,{row}"
    expected = f"line 3, column offer: '{row.split(',')[0]}' is an offer of its own, on top of 'spot'"
    assert_warns(BASE | {"sell": sell}, expected if warns else None)


def test_offers_that_differ_by_a_label_are_not_misspelt():
    names = (
        "east",
        "west",
        "grade A",
        "grade B",
        "lineA",
        "lineB",
        "lot 1-15",
        "lot 11-5",
        "import",
        "export",
    )
    rows = [f"plate,{name},{'Jan' if k % 2 else ''},5" for k, name in enumerate(names)]
    assert_warns(BASE | {"sell": " / ".join(["item,offer,period,price", *rows])}, None)


WELL = {"technology": "item,roll,dig / slab,-1,1 / plate,1,"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (WELL, "line 2, column dig: 'dig' is a process that makes 'slab' from nothing"),
        ({"technology": "item,process,amount / slab,roll,-1 / plate,roll,1 / slab,dig,1"}, "limit: give it"),
        (
            {
                "technology": "item,Code,roll / slab,11,-1 / plate,12,1",
                "equipment": "equipment,Code,roll / mill,7,1",
            },
            "start its heading with #",
        ),
        (WELL | {"processes": "process,cost / dig,0"}, None),
        (WELL | {"processes": "process,max / dig,5"}, None),
        (WELL | {"equipment": "equipment,roll,dig / mill,1,1"}, None),
        (WELL | LIMIT | {"terms": "limit,flow,name / cap,run,dig"}, None),
        ({"technology": "item,roll,dump / slab,-1,-1 / plate,1,"}, None),
    ],
)
def test_something_for_nothing(changes, expected):
    assert_warns(BASE | changes, expected)


def second_process(name, product):
    recipes = f"item,process,amount / slab,roll,-1 / plate,roll,1 / slab,{name},-1.1 / {product},{name},1"
    return {"technology": recipes, "sell": " / ".join(dict.fromkeys(["item", "plate", product]))}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (second_process("roll fast", "plate"), "'roll fast' takes no equipment, unlike 'roll'"),
        (second_process("press", "plate"), "'press' takes no equipment"),
        (second_process("draw", "wire"), "'draw' takes no equipment"),
        (second_process("draw", "wire") | {"equipment": "equipment,roll,draw / mill,1,"}, "'draw' takes no"),
        (second_process("draw", "wire") | {"equipment": "equipment,roll,draw / mill,1,0"}, None),
        (second_process("draw", "wire") | {"processes": "process,max / draw,5"}, None),
        (second_process("press", "plate") | {"processes": "process,cost / press,9 / roll,2"}, None),
        ({"equipment": "equipment,site,roll / mill,lakes,1"}, "'roll' at Mobile in Jan takes no equipment"),
        ({"equipment": "equipment,period,roll / mill,Jan,1"}, "'roll' at Gary in Feb takes no equipment"),
        ({"equipment": "equipment,period,roll / mill,,1 / mill,Jan,2"}, None),
        ({"equipment": "equipment,site,roll / mill,lakes,1", "processes": "process,site / roll,lakes"}, None),
        ({"equipment": "equipment,site,roll / mill,lakes,1", "buy": "item,site / slab,Gary"}, None),
        (second_process("roll outside", "plate"), None),
        ({"technology": "item,roll,pack / slab,-1, / plate,1,-1 / box,,1", "sell": "item / box"}, None),
    ],
)
def test_a_process_left_out_of_equipment(changes, expected):
    assert_warns(BASE | PROFIT | changes, expected)
