"""Periods, lengths, leads and lives, each kind of slip beside the sound tables that look like it (None)."""

import pytest

import plantmodel
from plants import tables
from slips import BASE, MONTHS, assert_warns

SHOP = {"buy": "item,price / pot,1", "sell": "item,min / pot,5"}


def periods(names):
    return {"periods": " / ".join(["period", *names.split("|")])}


@pytest.mark.parametrize(
    ("names", "stray"),
    [
        ("2027-03-01|2027-02-01|2027-01-01", "2027-02-01"),
        ("01.02.2027|01.03.2027|01.01.2027", "01.01.2027"),
        ("1/15/2027|12/15/2026", "12/15/2026"),
        ("2027-01|2027-03|2027-02", "2027-02"),
        ("2027-01-01 12:00|2027-01-01 06:00", "2027-01-01 06:00"),
        ("Jan 2027|Dec 2026", "Dec 2026"),
        ("Feb-27|Jan-27|Mar-27", "Jan-27"),
        ("Jan-27|Dec-26", "Dec-26"),
        ("Apr|Feb|Jan|Mar", "Feb"),
        ("January|March|February", "February"),
        ("12 Jan|5 Jan", "5 Jan"),
        ("week 1|week 10|week 2", "week 2"),
        ("W3|W2|W1", "W2"),
        ("1|10|11|12|2|3", "2"),
        ("2027-W01|2026-W52", "2026-W52"),
        ("Q1 2027|Q1 2028|Q2 2027", "Q2 2027"),
        ("Q2|Q1", "Q1"),
        ("02/27|01/27", "01/27"),
        ("2028|2027", "2027"),
    ],
)
def test_periods_out_of_order(names, stray):
    assert_warns(SHOP | periods(names), f"column period: '{stray}' is listed after")


@pytest.mark.parametrize(
    "names",
    [
        "Nov|Dec|Jan",
        "Oct|Jan|Apr|Jul",
        "Jul|Jan",
        "Jan|Jun|Dec|Jan-28",
        "01-19|01-26|02-02",
        "05.11|12.11|03.12|07.01",
        "1226|0127",
        "Nov-26|Dec-26|Jan-27",
        "Jan 19|Jan 26|Feb 02",
        "Dec 21|Dec 28|Jan 04",
        "01/02/2027|02/02/2027|01/03/2027",
        "01/12/2026|01/01/2027",
        "12/01/2026|01/01/2027",
        "wk 51|wk 52|wk 1|wk 2",
        "W53|W01",
        "11|12|1|2",
        "Q3|Q4|Q1|Q2",
        "Q4-26|Q1-27",
        "FY26 Q4|FY27 Q1",
        "2026-W52|2027-W01",
        "2026-27|2027-28",
        "t-2|t-1",
        "W1|W2|W3|W4|M2|M3|Q2",
        "winter|spring|autumn",
        "18-24|00-06|06-12",
    ],
)
def test_periods_in_order(names):
    assert_warns(SHOP | periods(names), None)


def demand_over(lengths):
    rows = [f"pot,{row.split(',')[0]},{100 + k}" for k, row in enumerate(lengths.split(" / "))]
    return SHOP | {"periods": f"period,length / {lengths}", "sell": " / ".join(["item,period,min", *rows])}


@pytest.mark.parametrize(
    ("lengths", "warns"),
    [
        ("Jan,31 / Feb,28", True),
        ("P1,21 / P2,20 / P3,23", True),
        ("Jan,26 / Feb,24", True),
        ("a,744 / b,672", True),
        ("P1,4 / P2,4 / P3,5", True),
        ("week 1,5 / week 2,4 / week 3,5", True),
        ("2027-01-04,7 / 2027-01-11,7", True),
        ("Q1,13 / Q2,13", True),
        ("Jan,1 / Feb,0.9", False),
        ("Q1,3 / Q2,3", False),
        ("2025,5 / 2030,5", False),
        ("night,6 / morning,3 / day,6", False),
        ("Mon,24 / Tue,24", False),
        ("peak,760 / base,8000", False),
    ],
)
def test_lengths_that_count_days_or_hours(lengths, warns):
    assert_warns(demand_over(lengths), "write figures = amounts" if warns else None)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"settings": "name,value / figures,rates"}, None),
        ({"items": "item,unit / pot,t/day"}, None),
        (SHOP, None),
        (BASE | {"periods": "period,length / Jan,31 / Feb,28"}, None),
        (
            BASE
            | {"periods": "period,length / Jan,31 / Feb,28", "capacity": "equipment,capacity / mill,160"},
            "the capacity of 160 in capacity (line 2) counts as 4,960",
        ),
    ],
)
def test_figures_that_look_like_rates_may_be_multiplied(changes, expected):
    assert_warns(demand_over("Jan,31 / Feb,28") | changes, expected)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"lanes": "item,lead / slab,3"},
            "lanes, line 2, column lead: with a lead of 3 in a plan of 3 periods",
        ),
        ({"lanes": "item,period,lead / slab,Mar,1"}, "in Mar would arrive after the last"),
        ({"lanes": "item,period,lead / slab,,1 / slab,Jan,14"}, "line 3, column lead"),
        ({"processes": "process,lead / roll,10"}, "'roll' at Gary in Jan would end after the last"),
        ({"processes": "process,min,lead / roll,1,1"}, "in Mar would end after the last period, so its min"),
        ({"periods": "period", "lanes": "item,from,to,lead / slab,Gary,Erie,1"}, "in a plan of 1 period,"),
        ({"storage": "item,life / slab,0"}, "with a life of 0 nothing can be stored"),
        ({"storage": "item,life / slab,90"}, "a life of 90 outlasts the plan's 3 periods"),
        (periods("W1|W2|W3") | {"storage": "item,life / slab,14"}, "write it in periods, not days"),
        ({"lanes": "item,lead / slab,2"}, None),
        ({"lanes": "item,lead,max / slab,9,0"}, None),
        ({"processes": "process,period,min,lead / roll,,1,1 / roll,Mar,0,"}, None),
        ({"storage": "item,life / slab,2"}, None),
        ({"storage": "item,life / slab,12"}, None),
        (periods("Mon|Tue|Wed") | {"storage": "item,life / slab,30"}, None),
    ],
)
def test_leads_and_lives(changes, expected):
    assert_warns(BASE | MONTHS | changes, expected)


@pytest.mark.parametrize(
    ("lengths", "copies"), [("May,30", (2, 3)), ("May,30", (1, 3)), ("Jan,31 / Feb,28", (3, 1))]
)
def test_a_replica_of_daily_rates_is_as_quiet_as_its_plant(lengths, copies):
    plant = plantmodel.load(tables(**BASE | {"sites": "site", "periods": f"period,length / {lengths}"}))
    assert plant.warnings == plantmodel.replicate(plant, *copies).warnings == ()
