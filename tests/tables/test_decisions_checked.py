"""The yes/no columns as they are read: their errors, their warnings and planners' words for them."""

import pytest

import plantmodel
from plants import problems, tables
from slips import BASE, assert_warns

AFTER = "item,offer,site,max,after / slab,a,,{} / slab,b,,5,{}"
COUNT = {"limits": "limit,min / cap,1", "terms": "limit,flow,name,count / cap,run,roll,yes"}


@pytest.mark.parametrize(
    ("changes", "line", "column", "words"),
    [
        ({"processes": "process,step / roll,-1"}, 2, "step", "must be at least 0"),
        ({"processes": "process,min_on / roll,1.5"}, 2, "min_on", "whole number of periods"),
        ({"processes": "process,min,max,min_if_on / roll,1,4,5"}, 2, "min_if_on", "5 is above max 4"),
        (
            {"sell": "item,demand,step / plate,7,5"},
            2,
            "step",
            "no multiple of the step 5 lies between 7 and 7",
        ),
        ({"buy": "item,min,fixed_cost / slab,-1,5"}, 2, "min", "cannot be negative"),
        (COUNT | {"processes": "process,min / roll,-1"}, 2, "min", "cannot be negative"),
        (
            {"processes": "process,period,initially_on / roll,, / roll,Feb,yes"},
            3,
            "initially_on",
            "first period",
        ),
        ({"capacity": "equipment,capacity,fixed_cost / mill,-1,0"}, 2, "capacity", "may be closed"),
        ({"buy": AFTER.format("5,", "c")}, 3, "after", "unknown offer 'c'"),
        ({"buy": AFTER.format("5,", "b")}, 3, "after", "which is itself"),
        ({"buy": AFTER.format("5,b", "a")}, 2, "after", "in turn waits for it"),
        ({"buy": AFTER.format(",", "a")}, 3, "after", "has no max"),
        (
            {"buy": "item,offer,site,max,after / slab,a,Gary,5, / slab,b,,5,a"},
            3,
            "after",
            "at Erie offer b in Jan",
        ),
        (COUNT | {"terms": "limit,flow,name,count / cap,short,plate,yes"}, 2, "count", "never on or off"),
    ],
)
def test_an_error_names_its_cause_and_place(changes, line, column, words):
    first = problems(tables(**BASE | changes))[0]
    assert (first.file, first.line, first.column) == (
        list(changes)[-1],
        line,
        column,
    ) and words in first.message


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"processes": "process,max,min_if_on / roll,4,5"}, "never used: lower its min_if_on"),
        ({"processes": "process,max,step / roll,4,5"}, "never used: lower its step"),
        ({"processes": "process,max,step / roll,0.3,0.1"}, None),
        ({"processes": "process,period,max,min_if_on / roll,,9,5 / roll,Feb,2,"}, None),
        ({"processes": "process,start_cost / roll,5"}, "it need never stop"),
        ({"processes": "process,start_cost,fixed_cost / roll,5,1"}, None),
        ({"processes": "process,min_on,step,max / roll,2,1,1"}, None),
        ({"processes": "process,fixed_cost / roll,-5"}, "it always earns this"),
        ({"equipment": "equipment,process,amount,setup / mill,roll,1,30"}, "the process never runs"),
        ({"equipment": "equipment,process,amount,setup / mill,roll,1,3"}, None),
        (COUNT, "it can count all the same"),
        (COUNT | {"processes": "process,min_if_on / roll,1"}, None),
        (COUNT | {"terms": "limit,flow,name / cap,open,mill"}, "only equipment with a fixed_cost"),
        (
            {
                "limits": "limit,max / cap,1",
                "terms": "limit,flow,name,site,count,weight / cap,run,roll,,yes, / cap,run,roll,Gary,,2",
            },
            "weighs the flow's size",
        ),
        ({"buy": "item,offer,price,max / slab,first 100,3,100 / slab,over 100,2,"}, "in the column after"),
        ({"buy": "item,offer,price,max,after / slab,first 100,3,100, / slab,over 100,2,,first 100"}, None),
    ],
)
def test_warnings(changes, expected):
    assert_warns(BASE | changes, expected)


def test_steps_that_number_the_rows_get_a_warning():
    recipes = {"technology": "item,a,b,c / x,1,1,1", "sell": "item,max / x,9"}
    assert_warns(recipes | {"Operations": "Process,Step,Cost / a,10,1 / b,20,1 / c,30,1"}, "number the rows")


def test_a_process_may_still_be_called_setup(tmp_path):
    recipes = {
        "technology": "item,roll,setup / slab,-1,-1 / plate,1,1",
        "equipment": "equipment,roll,setup / mill,1,2",
    }
    plantmodel.load(tables(**BASE | recipes)).save(tmp_path)
    uses = plantmodel.load(tmp_path).tables["equipment"]
    assert uses[["process", "amount"]].values.tolist() == [["roll", 1], ["setup", 2]] and "setup" not in uses


def test_planners_words():
    plant = plantmodel.load(
        tables(
            sites=BASE["sites"],
            periods="period / Week 1 / Week 2",
            technology=BASE["technology"],
            sell=BASE["sell"],
            Production="Process,Set-up cost ($),Minimum run,Batch size,Min up time (days) / roll,90,4,2,14",
            Routing="Process,Machine,Hours,Changeover time (minutes) / roll,mill,1,30",
            Machines="Machine,Hours available / mill,40",
            Purchases="Material,Price,MOQ,Ordering cost / slab,3,20,15",
            Freight="Product,From,To,Cost,Truck load / plate,Gary,Erie,1,24",
        )
    )
    expected = {
        "processes": {"fixed_cost": 90, "min_if_on": 4, "step": 2, "min_on": 2},
        "equipment": {"amount": 1, "setup": 0.5},
        "buy": {"min_if_on": 20, "fixed_cost": 15},
        "lanes": {"step": 24},
    }
    assert {
        name: plant.tables[name].iloc[0][list(row)].to_dict() for name, row in expected.items()
    } == expected
    assert plant.warnings == ()


def test_after_is_overridden_like_any_value():
    offers = "item,offer,site,max,after / slab,a,,5, / slab,b,,5, / slab,c,,,A / slab,c,Erie,,b"
    resolved = plantmodel.load(tables(**BASE | {"buy": offers})).resolved("buy").query("offer == 'c'")
    assert dict(zip(resolved["site"], resolved["after"], strict=True)) == {
        "Gary": "a",
        "Erie": "b",
        "Mobile": "a",
    }
