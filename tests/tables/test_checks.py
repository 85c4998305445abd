import pickle

import numpy as np
import pytest

import efi
import plantmodel
from plantmodel.tables.schema import INFINITE
from plants import problems, tables
from slips import BASE, LIMIT

BLEND = {"blends": "product,component / plate,slab", "qualities": "item,quality,value / plate,carbon,1"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"buy": "item,site / slab,Garry"},
            "buy, line 2, column site: unknown site 'Garry'; did you mean 'Gary'?",
        ),
        (
            {"buy": "item,prise / slab,3"},
            "buy, line 1, column prise: unknown column 'prise'; did you mean 'price'?",
        ),
        ({"buy": "item,period / slab,Q1"}, "unknown period 'Q1'; the choices are Jan, Feb"),
        ({"buy": "item,price / ,3"}, "line 2, column item: this name must be filled in"),
        ({"buy": "price / 3"}, "the column 'item' is missing"),
        ({"items": "item / slab", "sell": "item"}, "technology, line 3, column item: unknown item 'plate'"),
        ({"equipment": "equipment,rol / mill,1"}, "column rol: unknown process 'rol'; did you mean 'roll'?"),
        ({"capacity": "equipment,capacity / mil,1"}, "did you mean 'mill'?"),
        ({"capacity": "equipment,capacity / mill,1 / mil,1"}, "did you mean 'mill'?"),
        ({"processes": "process / roll / rol"}, "did you mean 'roll'?"),
        ({"processes": "process / press"}, "unknown process 'press'"),
        ({"capacity": "equipment,capacity / stand,1"}, "unknown equipment 'stand'"),
        ({"technology": "item,roll / slab,x"}, "technology, line 2, column roll: 'x' is not a number"),
        ({"technology": "item,roll,Total / slab,1,1"}, "column Total: this would be a process"),
        ({"lanes": "item,source,to / slab,Garry,Erie"}, "column source: unknown site 'Garry'"),
        ({"lanes": "item,lead / slab,0.5"}, "lead must be a whole number"),
        ({"lanes": "item,loss / slab,5"}, "loss must be at most 1 (5% is 0.05), not 5"),
        ({"periods": "period,length / Jan,0"}, "length must be more than 0"),
        ({"periods": "period / Jan / Jan"}, "line 3, column period: 'Jan' is listed twice"),
        ({"sites": "site / Gary / GARY"}, "differ only in case"),
        ({"sites": "site,group / Gary,Erie / Erie,"}, "both a site and a group"),
        ({"sites": "site,group / Gary,a / Gary,b"}, "can have one group"),
        ({"periods": "period,discount / Jan,0"}, "more than 0, not 0: a discount is a factor, such as 0.95"),
        ({"capacity": "equipment,capacity / mill,-inf"}, "capacity must be less than 1e+20"),
        ({"expansion": "equipment,max / mill,-1"}, "max must be at least 0"),
        ({"capacity": "equipment,capacity / mill,1 / mill 2,1"}, "if it is meant, name it in equipment too"),
        ({"processes": "process / rent"}, "if it is meant, name it in technology too"),
        ({"buy": "item,site / slab,Rome / plate,Rome"}, "(and on 1 more line)"),
        ({"buy": "item,price / slab,inf"}, "price must be less than 1e+20"),
        (
            {"buy": "item,price / slab,3 / slab,4"},
            "line 3, column price: the price of 'slab' at Gary in Jan is 4 here but 3 on line 2",
        ),
        (
            {"buy": "item,site,period,price / slab,Erie,,3 / slab,,Feb,4"},
            "'slab' at Erie in Feb is 4 here but 3 on line 2",
        ),
        (
            {"sell": "item,site,min,max / plate,,5, / plate,Erie,,2"},
            "line 2, column min: min 5 is above max 2 on line 3",
        ),
        ({"sell": "item,demand / plate,3 / plate,4"}, "keep one, or give each its own offer"),
        ({"sell": "item,max / plate,-1"}, "column max: min 0 is above max -1"),
        ({"storage": "item,initial,cyclic / slab,1,yes"}, "initial stock but is also cyclic"),
        ({"storage": "item,max,final_min / slab,1,2"}, "final_min 2 is above max 1"),
        ({"storage": "item,min,final_max / slab,2,1"}, "min 2 is above final_max 1"),
        ({"storage": "item,period,initial / slab,Feb,2"}, "initial belongs to the first period, Jan"),
        ({"storage": "item,period,final_min / slab,Jan,2"}, "final_min belongs to the last period, Feb"),
        ({"storage": "item,cyclic / slab,perhaps"}, "the choices are no, yes"),
        (BLEND | {"specs": "product,quality,max / plate,carbon,1"}, "'slab' has no value for 'carbon'"),
        (BLEND | {"specs": "product,quality,max / slab,carbon,1"}, "has a spec but no rows in blends"),
        ({"blends": "product,component / slab,slab"}, "component of itself"),
        (LIMIT | {"terms": "limit,flow,name / cap,make,roll"}, "column flow: unknown value 'make'"),
        (LIMIT | {"terms": "limit,flow,name / cap,run,slab"}, "unknown process 'slab'"),
        (LIMIT | {"terms": "limit,flow,name,to / cap,buy,slab,Erie"}, "must leave this column empty"),
        (LIMIT | {"limits": "limit,site,max,sum_over / cap,Gary,1,sites / cap,Erie,2,sites"}, "is one sum"),
        (LIMIT | {"limits": "limit,min,max / cap,2,1"}, "min 2 is above max 1"),
        ({"settings": "name,value / format,3"}, "this release reads up to format 2"),
        ({"settings": "name,value / objectiv,cost"}, "did you mean 'objective'?"),
        ({"settings": "name,value / surplus,no / surplus,yes"}, "line 2 gives another"),
    ],
)
def test_one_fault_gives_one_error(changes, expected):
    (problem,) = problems(tables(**BASE | changes))
    assert expected in str(problem)


def test_all_problems_come_at_once_and_survive_pickling():
    faults = {"buy": "item,site,price / slab,Garry,1 / slab,,x", "sell": "item,min,max / plate,2,1 / wire,,"}
    with pytest.raises(efi.InputError) as caught:
        plantmodel.load(tables(**BASE | faults, lane="item / slab"))
    error = pickle.loads(pickle.dumps(caught.value))
    places = [(problem.file, problem.line, problem.column) for problem in error.problems]
    assert places == [("buy", 2, "site"), ("buy", 3, "price"), ("lane", None, None), ("sell", 2, "min")]
    assert str(error).startswith("4 problems")


def test_very_many_like_faults_are_counted():
    found = problems({"buy": {"item": range(1000), "price": "x"}})
    assert (len(found), found[-1].message) == (101, "and 900 more like these")


def test_a_more_specific_row_settles_a_conflict():
    buy = "item,site,period,price,max / slab,lakes,,3,inf / slab,,Feb,4, / slab,lakes,Feb,5, / slab,,,1,9"
    resolved = plantmodel.load(tables(**BASE | {"buy": buy})).resolved("buy").set_index(["site", "period"])
    assert list(resolved["price"]) == [3, 5, 3, 5, 1, 4]
    assert list(resolved["max"]) == [float("inf")] * 4 + [9, 9]


def test_a_process_may_have_a_name_that_looks_like_notes():
    plant = plantmodel.load(tables(technology="item,#2 kiln,source,notes,# old / lime,1,1,burnt,5"))
    assert plant.processes == ("#2 kiln", "source")


def test_a_plant_cannot_be_changed():
    given = {"buy": tables(**BASE)["buy"].astype({"price": float})}
    plant = plantmodel.load(given)
    given["buy"].loc[0, "price"] = 0
    copy = plant.tables["buy"]
    copy.loc[0, "price"] = 9
    plant.lengths[0] = 9
    assert list(plantmodel.build(plant).lp.cost) == [3]
    assert list(plantmodel.build(plant.replace(buy=copy)).lp.cost) == [9]
    with pytest.raises(AttributeError):
        plant.sites = ()


def test_efi_agrees_on_the_size_from_which_a_bound_is_no_bound():
    for bound, status in ((INFINITE, "unbounded"), (np.nextafter(INFINITE, 0), "optimal")):
        plant = plantmodel.load(
            {"buy": {"item": ["tea"]}, "sell": {"item": "tea", "price": 1, "max": [bound]}}
        )
        assert np.isinf(plant.tables["sell"]["max"][0]) == (status == "unbounded")
        assert efi.solve(plantmodel.build(plant).lp.replace(col_upper=[np.inf, bound])).status == status
