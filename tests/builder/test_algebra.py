"""Plants small enough to solve in one's head, and the shape of what the builder returns."""

import pickle

import numpy as np
import pyomo.environ as pyo
import pytest

import efi
import plantmodel
from plants import optimum, random_plant, tables

TWO_SITES = {"sites": "site / A / B", "periods": "period,length / 1,2 / 2,4"}
MILL = {
    "technology": "item,roll / slab,-1 / plate,1",
    "equipment": "equipment,roll / mill,2",
    "buy": "item,price / slab,3",
}
CASES = {
    "a lane conserves rate x length, less its loss": (
        TWO_SITES
        | {
            "buy": "item,site,price / ore,A,1",
            "sell": "item,site,period,min / ore,B,2,9",
            "lanes": "item,lead,loss / ore,1,0.1",
        },
        40,
    ),
    "a negative loss is a gain": (
        TWO_SITES
        | {
            "buy": "item,site,period,price / cash,A,1,1",
            "sell": "item,site,period,min / cash,B,2,15",
            "storage": "item,site,loss / cash,A,-0.25",
            "lanes": "item,from,period,loss / cash,A,2,-0.2",
        },
        40,
    ),
    "a process without a recipe is a fixed charge": (
        MILL | {"processes": "process,cost,min / roll,1, / upkeep,7,2"},
        14,
    ),
    "a lane's min that would arrive too late cannot be met": (
        TWO_SITES | {"buy": "item / ore", "sell": "item / ore", "lanes": "item,from,lead,min / ore,A,1,1"},
        "infeasible",
    ),
    "the initial stock loses its share too": (
        {"storage": "item,initial,loss / ore,10,0.2", "sell": "item,price / ore,1"},
        -8,
    ),
    "a cyclic store over one period only loses": (
        {"storage": "item,min,loss,cyclic / ore,10,0.2,yes", "buy": "item,price / ore,1"},
        2,
    ),
    "stock outlives its store": (
        {
            "periods": "period / 1 / 2",
            "storage": "item,period / ore,1",
            "buy": "item,period,price / ore,1,1",
            "sell": "item,period,min / ore,2,5",
        },
        5,
    ),
    "expansion is paid from its period on": (
        MILL
        | {
            "periods": "period,discount / 1,1 / 2,0.5 / 3,0.25",
            "expansion": "equipment,cost / mill,10",
            "sell": "item,period,min / plate,2,1",
        },
        2 * 10 * 0.75 + 3 * 0.5,
    ),
    "a negative capacity is made up before anything runs": (
        MILL
        | {
            "capacity": "equipment,capacity / mill,-4",
            "expansion": "equipment,cost / mill,10",
            "sell": "item,min / plate,1",
        },
        (4 + 2) * 10 + 3,
    ),
    "a negative capacity that nothing makes up": (
        MILL | {"capacity": "equipment,capacity / mill,-4"},
        "infeasible",
    ),
    "demand without equipment": (MILL | {"sell": "item,min / plate,1"}, "infeasible"),
    "a process's min without equipment": (
        MILL | {"processes": "process,min / roll,1", "sell": "item / plate"},
        "infeasible",
    ),
    "a process may free equipment for another": (
        MILL
        | {
            "equipment": "equipment,roll,hire / mill,2,-1",
            "processes": "process,cost / hire,5",
            "sell": "item,min / plate,1",
        },
        13,
    ),
    "an initial stock with nowhere to go": ({"storage": "item,initial,max / ore,1,0"}, "infeasible"),
    "a limit's min on flows that are left out": (
        MILL | {"limits": "limit,min / work,1", "terms": "limit,flow,name / work,run,roll"},
        "infeasible",
    ),
    "a sum over sites takes the limit's own sites": (
        {
            "sites": "site,group / A,north / B,north / C,",
            "buy": "item,max / ore,10",
            "sell": "item,price / ore,1",
            "limits": "limit,site,max,sum_over / quota,north,3,sites",
            "terms": "limit,flow,name / quota,sell,ore",
        },
        -13,
    ),
    "profit adds the constant": (
        {
            "settings": "name,value / objective,profit / constant,-2",
            "buy": "item,price,max / ore,1,4",
            "sell": "item,price / ore,3",
        },
        6,
    ),
    "nothing but a constant": ({"settings": "name,value / constant,7"}, 7),
}


@pytest.mark.parametrize("case", CASES)
def test_optimum(case):
    texts, expected = CASES[case]
    assert optimum(tables(**texts)) == pytest.approx(expected)


@pytest.mark.parametrize("case", [case for case in CASES if CASES[case][1] == "infeasible"])
def test_infeasible_plants_stay_so_in_pyomo(case):
    model = plantmodel.build(tables(**CASES[case][0])).to_pyomo()
    results = pyo.SolverFactory("highs").solve(model, load_solutions=False)
    assert results.solver.termination_condition == "infeasible"


def test_columns_that_must_be_zero_and_empty_rows_are_left_out():
    texts = MILL | TWO_SITES | {"capacity": "equipment,site,capacity / mill,A,5"}
    model = plantmodel.build(tables(**texts, expansion="equipment,site,period / mill,B,2"))
    runs = model.columns.query("kind == 'run'")
    assert list(zip(runs["site"], runs["period"], strict=True)) == [("A", "1"), ("A", "2"), ("B", "2")]
    assert np.diff(model.lp.matrix.tocsr().indptr).all()


def test_a_dual_over_its_weight_is_a_price_per_unit():
    texts = {
        "periods": "period,length,discount / 1,3,0.5",
        "buy": "item,price / ore,7",
        "sell": "item,min / ore,1",
    }
    model = plantmodel.build(tables(**texts))
    assert efi.solve(model.lp).duals / model.rows["weight"].to_numpy() == pytest.approx([7])


def test_labels_identify_rows_and_columns():
    model = pickle.loads(pickle.dumps(plantmodel.build(random_plant(5))))
    assert (len(model.rows), len(model.columns)) == model.lp.matrix.shape
    for labels in (model.rows, model.columns):
        assert not labels.select_dtypes("category").duplicated().any()
        assert tuple(labels["period"].cat.categories) == model.plant.periods
    assert model.lp.row_names is None
    assert "balance(ore,A,t0)" in model.named().row_names


def test_names_stay_distinct_when_labels_hold_commas():
    lp = plantmodel.build({"sites": {"site": ["c", "b,c"]}, "buy": {"item": ["a", "a,b"]}}).named()
    assert len(set(lp.col_names)) == len(set(lp.row_names)) == 4


def test_a_pyomo_model_can_be_extended_and_read_back_in_order():
    built = plantmodel.build("rolling-mill")
    model = built.to_pyomo()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory("highs").solve(model)
    variables, constraints = built.pyomo_parts(model)
    solution = efi.solve(built.lp)
    assert built.lp.cost @ [variable.value for variable in variables] == pytest.approx(515033)
    assert [model.dual[row] for row in constraints] == pytest.approx(solution.duals)

    assert model.efi_stage[model.stock["coils", "plant", "week-3"]] == 2

    hours = sum(model.run[process, "plant", "week-3"] for process in built.plant.processes)
    model.repair = pyo.Constraint(expr=hours <= 31)
    pyo.SolverFactory("highs").solve(model)
    assert pyo.value(model.objective) == pytest.approx(515033 - 3400)
