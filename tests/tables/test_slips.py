"""Slips that give a sound LP but a wrong plan: each is warned of, and its cure gives the right plan."""

import pytest

from plants import optimum, tables
from slips import MONTHS, PROFIT, assert_warns

BAKERY = {
    "buy": "item,price / flour,2",
    "sell": "item,price,max / bun,5,80",
    "equipment": "equipment,bake / oven,1",
    "capacity": "equipment,capacity / oven,50",
}
TWO_SITES = {"sites": "site / Kiln / Yard"}
TIERS = "item,offer,price,min,max / glue,first 50,6,{},50 / glue,over 50,4,,"
# The sound tables, the slip and its optimum, the cure and its optimum, and what the warning says.
SLIPS = {
    "a column of codes": (
        PROFIT | BAKERY,
        ({"technology": "item,Part,bake / flour,,-1 / bun,7,1"}, 400),
        ({"technology": "item,# Part,bake / flour,,-1 / bun,7,1"}, 150),
        "technology, line 3, column Part: 'Part' is a process that makes 'bun' from nothing",
    ),
    "a blank price": (
        MONTHS | {"sell": "item,min / glue,10"},
        ({"buy": "item,period,price / glue,Jan,4 / glue,Feb, / glue,Mar,5"}, 90),
        ({"buy": "item,period,price / glue,Jan,4 / glue,Feb,4 / glue,Mar,5"}, 130),
        "buy, line 3, column price: the price of 'glue' in Feb is blank, which means 0",
    ),
    "a blank demand": (
        PROFIT | MONTHS | {"buy": "item,price,max / pot,1,500"},
        ({"sell": "item,period,price,max / pot,Jan,2,10 / pot,Feb,2,20 / pot,Mar,2,"}, 530),
        ({"sell": "item,period,price,max / pot,Jan,2,10 / pot,Feb,2,20 / pot,Mar,2,0"}, 30),
        "sell, line 4, column max: the max of 'pot' in Mar is blank, which means no limit",
    ),
    "a pivot table": (
        PROFIT | TWO_SITES | {"buy": "item,price / pot,1 / pan,1 / mug,1"},
        ({"sell": "site,item,price,max / Kiln,pot,2,1 / ,pan,2,10 / Yard,mug,2,100"}, 121),
        ({"sell": "site,item,price,max / Kiln,pot,2,1 / Kiln,pan,2,10 / Yard,mug,2,100"}, 111),
        "sell, line 3, column site: this blank holds for every site, and does not repeat 'Kiln' from line 2",
    ),
    "the newest month first": (
        {
            "buy": "item,period,price / gas,May,2 / gas,June,8",
            "sell": "item,min / gas,5",
            "storage": "item / gas",
        },
        ({"periods": "period / June / May"}, 50),
        ({"periods": "period / May / June"}, 20),
        "periods, line 3, column period: 'May' is listed after 'June'",
    ),
    "a lead in days": (
        PROFIT
        | MONTHS
        | TWO_SITES
        | {"buy": "item,site / pot,Kiln", "sell": "item,site,price,max / pot,Yard,3,10"},
        ({"lanes": "item,from,to,lead / pot,Kiln,Yard,30"}, 0),
        ({"lanes": "item,from,to,lead / pot,Kiln,Yard,1"}, 60),
        "lanes, line 2, column lead: with a lead of 30 in a plan of 3 periods",
    ),
    "lengths in days": (
        {
            "periods": "period,length / April,30 / May,31",
            "buy": "item,price / pot,1",
            "sell": "item,period,min / pot,April,10 / pot,May,100",
        },
        ({}, 3400),
        ({"settings": "name,value / figures,amounts"}, 110),
        "10 in sell (line 2) counts as 300: if they are totals for the period, write figures = amounts",
    ),
    "a volume discount": (
        {"sell": "item,min / glue,80"},
        ({"buy": TIERS.format("")}, 320),
        ({"buy": TIERS.format(50)}, 420),
        "line 3, column offer: 'over 50' has the better price for 'glue', so it is used first, and not",
    ),
    "a backlog as negative stock": (
        MONTHS | {"buy": "item,period,price / pot,Mar,1", "sell": "item,period,demand / pot,Jan,10"},
        ({"storage": "item,cost,min,final_min / pot,2,-99,0"}, -30),
        ({"sell": "item,period,demand,late / pot,Jan,10, / pot,,,2"}, 50),
        "give the sale a cost in the column late",
    ),
    "two equal orders": (
        PROFIT | {"buy": "item,price / pot,1"},
        ({"sell": "item,price,max / pot,3,20 / pot,3,20"}, 40),
        ({"sell": "item,offer,price,max / pot,Ann,3,20 / pot,Bob,3,20"}, 80),
        "sell, line 3: this duplicates line 2, and counts once: if both count, give each its own offer",
    ),
}


@pytest.mark.parametrize(("sound", "slip", "cure", "expected"), SLIPS.values(), ids=SLIPS)
def test_a_slip_is_warned_of_and_its_cure_is_not(sound, slip, cure, expected):
    for (changes, objective), says in ((slip, expected), (cure, None)):
        assert_warns(sound | changes, says)
        assert optimum(tables(**sound | changes)) == pytest.approx(objective)
