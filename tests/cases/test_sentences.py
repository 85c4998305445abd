"""What a case changed, in words."""

import pytest

import plantmodel
from plantmodel.studies.cases.changes import Change
from plantmodel.studies.cases.definitions import CHANGEABLE, parse_cases
from plantmodel.studies.cases.sentences import Narrator
from plantmodel.tables.schema import TABLES, Choice
from plants import tables

WORKS = tables(
    settings="name,value / objective,profit / currency,$",
    sites="site / Gary / Erie",
    periods="period / 1 / 2",
    items="item,unit / scrap,t / nails,boxes",
    technology="item,draw / scrap,-2 / nails,1",
    buy="item,site,price / scrap,,300 / scrap,Erie,320",
    sell="item,offer,price,max / nails,spot,900,40",
    lanes="item,loss / nails,0.01",
    storage="item,initial / scrap,7",
)


@pytest.fixture(scope="module")
def narrator():
    return Narrator(plantmodel.load(WORKS))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            "name,site,column,times / buy,scrap,Gary,price,1.2",
            "The price of scrap bought at Gary is 20% higher.",
        ),
        (
            "name,column,value / buy,Scrap,price,99.95",
            "The price of Scrap bought is $99.95 per t (base: 300 to 320).",
        ),
        ("name,column,plus / sell,nails,price,-5", "The price of nails sold is lower by $5 per box."),
        (
            "offer,column,times / sell,spot,min+max,0.5",
            "The minimum of every item sold under the offer spot is multiplied by 0.5, "
            "which leaves 0 as it is. The maximum of every item sold under the offer spot is 50% lower.",
        ),
        ("column,times / sell,min+max,0", "The minimum and maximum of every item sold are 0."),
        ("column,value / sell,max,inf", "The maximum of every item sold is unlimited (base: 40)."),
        (
            "name,column,value / processes,draw,max,9",
            "The maximum production of draw is 9 boxes per period (base: unlimited).",
        ),
        (
            "name,period,column,times / technology,scrap,2,amount,1.1",
            "The amount of scrap in the recipe of every process in period 2 is 10% larger.",
        ),
        (
            "from,to,column,plus / lanes,Gary,Erie,loss,0.02",
            "The loss of every item shipped from Gary to Erie is higher by 2 percentage points.",
        ),
        ("name,column,value / storage,scrap,initial,1", "The opening stock of scrap is 1 t (base: 7)."),
        (
            "site,column,plus / buy,Gary,price,1 / buy,Erie,price,2 / buy,,price,3",
            "The price of every item bought at Gary is higher by $1. "
            "The price of every item bought at Erie is higher by $2. "
            "Then the price of every item bought is higher by $3.",
        ),
        ("name,column,value / buy,gold,price,1", "The price of gold bought is $1."),
        (
            "name,column,value,times,new / buy,nails,price,,1.5, / buy,nails,price,800,,yes",
            "In a new row, the price of nails bought is $800 per box. "
            "Then the price of nails bought is multiplied by 1.5.",
        ),
    ],
)
def test_sentences(narrator, rows, expected):
    (case,) = parse_cases(tables(cases=f"table,{rows}")["cases"].assign(case="it")).values()
    assert " ".join(narrator.sentences(case.changes)) == expected


@pytest.mark.parametrize("table", CHANGEABLE)
def test_every_column_that_a_case_can_change_has_words_of_its_own(narrator, table):
    where = tuple((name, f"<{name}>") for name in TABLES[table].names)
    said = {
        narrator.sentences(
            [Change(table, (column,), where, "value", "yes" if isinstance(kind, Choice) else 3)]
        )[0]
        for column, kind in TABLES[table].values.items()
    }
    assert len(said) == len(TABLES[table].values)
    assert all(name in sentence for sentence in said for _, name in where)


def test_they_are_the_last_column_and_in_the_summary():
    comparison = plantmodel.compare(WORKS, plantmodel.sweep("buy", "fixed_cost", [5]), workers=0)
    expected = ["", "The fixed cost of every item bought is $5 (base: 0)."]
    assert list(comparison.table.iloc[:, -1]) == expected
    assert [line["what_changed"] for line in comparison.summary()["cases"]] == expected
