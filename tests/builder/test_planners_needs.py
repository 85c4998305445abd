"""What format 2 adds, on plants small enough to solve in one's head."""

import pyomo.environ as pyo
import pytest

import efi
import plantmodel
from plants import optimum, problems, random_plant, tables

MONTHS = {"periods": "period / Jan / Feb / Mar"}
UNEVEN = {"periods": "period,length / Jan,2 / Feb,4"}
PROFIT = {"settings": "name,value / objective,profit"}
MILL = {"technology": "item,roll / plate,1", "equipment": "equipment,roll / mill,1"}
MIX = {"buy": "item,price / oats,1 / nuts,5", "sell": "item,demand / muesli,100"}
SYRUP = {
    "buy": "item,price / weak,1 / strong,4",
    "blends": "product,component / premix,weak / premix,strong / syrup,premix",
    "qualities": "item,quality,value / weak,sugar,40 / strong,sugar,70 / premix,sugar,60",
    "specs": "product,quality,min / syrup,sugar,60",
    "sell": "item,min,max / syrup,90,90",
}
SHIPPED_PREMIX = SYRUP | {
    "sites": "site / A / B",
    "buy": "item,site,price / weak,A,1 / strong,A,4",
    "blends": "product,component,site / premix,weak,A / premix,strong,A / syrup,premix,B",
    "sell": "item,site,min,max / syrup,B,90,90",
    "lanes": "item,from,to / premix,A,B",
}
CASES = {
    "a demand is firm where cost is the objective": (
        {"buy": "item,price / x,3", "sell": "item,demand / x,10"},
        30,
    ),
    "a demand is only a ceiling for profit": (
        PROFIT | {"buy": "item,price / x,3 / y,3", "sell": "item,price,demand / x,2,10 / y,5,10"},
        20,
    ),
    "a more specific max overrides a demand": (
        PROFIT | MONTHS | {"buy": "item / x", "sell": "item,period,price,demand,max / x,,1,10, / x,Feb,,,50"},
        70,
    ),
    "a more specific demand overrides a min and a max": (
        MONTHS | {"buy": "item,price / x,1", "sell": "item,period,min,max,demand / x,,5,8, / x,Feb,,,50"},
        60,
    ),
    "a period without a demand has none": (
        PROFIT | MONTHS | {"buy": "item / x", "sell": "item,period,price,demand / x,,1, / x,Feb,,10"},
        10,
    ),
    "what is short earns nothing, and a shortage cost makes a demand firm": (
        PROFIT | {"buy": "item,price,max / x,3,6", "sell": "item,price,demand,shortage / x,2,10,4"},
        6 * (2 - 3) - 4 * 4,
    ),
    "a late sale earns the price of its own period": (
        PROFIT
        | MONTHS
        | {
            "buy": "item,period / x,Mar",
            "sell": "item,period,price,demand,late / x,Jan,9,10,1 / x,Mar,2,0,",
        },
        90 - 2 * 10,
    ),
    "what is owed is an amount, and costs by the length of time": (
        UNEVEN | {"buy": "item,period,price / x,Feb,1", "sell": "item,period,demand,late / x,Jan,10,3"},
        20 + 20 * 3 * 2,
    ),
    "a backlog is no source of goods": (
        MONTHS
        | {
            "buy": "item,period,price / x,,100 / x,Mar,1",
            "sell": "item,offer,period,demand,late / x,patient,Jan,1,0 / x,urgent,Jan,10,",
        },
        1001,
    ),
    "nothing is owed at the end": (
        MONTHS | {"buy": "item,max / x,9", "sell": "item,demand,late / x,10,1"},
        "infeasible",
    ),
    "an arrival is an amount": (
        UNEVEN
        | {
            "buy": "item,price / x,1",
            "sell": "item,demand / x,5",
            "arrivals": "item,period,amount / x,Feb,12",
        },
        18,
    ),
    "a process takes its inputs at the start, at the yield of the start, and conserves the amount": (
        UNEVEN
        | {
            "technology": "item,period,age / must,,-1 / wine,,1 / wine,Jan,0.5",
            "processes": "process,lead / age,1",
            "buy": "item,period,price / must,Jan,1 / must,Feb,100",
            "sell": "item,period,demand / wine,Feb,10",
        },
        80,
    ),
    "nothing starts that would end too late": (
        MONTHS
        | {
            "technology": "item,burn / waste,-1",
            "processes": "process,lead / burn,1",
            "buy": "item,price,max / waste,-1,1",
        },
        -2,
    ),
    "overtime is capacity where there is no other": (
        MILL | {"capacity": "equipment,overtime,overtime_cost / mill,8,3", "sell": "item,demand / plate,5"},
        15,
    ),
    "safety stock without a cost is firm": (
        MONTHS | {"buy": "item,price / x,7", "storage": "item,safety / x,4"},
        28,
    ),
    "safety stock is missed where that is cheaper": (
        MONTHS | {"buy": "item,price / x,7", "storage": "item,safety,safety_cost / x,4,2"},
        24,
    ),
    "stock lasts for its life": (
        MONTHS
        | {
            "buy": "item,period,price / x,,9 / x,Jan,1",
            "sell": "item,demand / x,1",
            "storage": "item,life / x,1",
        },
        1 + 1 + 9,
    ),
    "opening stock arrived in the first period": (
        MONTHS
        | {"buy": "item,price / x,9", "sell": "item,demand / x,1", "storage": "item,life,initial / x,1,3"},
        "infeasible",
    ),
    "a gain is not fresh": (
        PROFIT | MONTHS | {"sell": "item,price / x,1", "storage": "item,life,initial,loss / x,3,100,-0.5"},
        50 + 50 + 150,
    ),
    "a share": (MIX | {"blends": "product,component,min_share / muesli,oats, / muesli,nuts,0.25"}, 200),
    "a ceiling on a share": (
        MIX | {"blends": "product,component,max_share / muesli,oats,0.5 / muesli,nuts,"},
        300,
    ),
    "bounds on a component": (MIX | {"blends": "product,component,max / muesli,oats,90 / muesli,nuts,"}, 140),
    "a limit summed over periods is missed at a cost that counts once": (
        {
            "periods": "period,length,discount / Jan,2,0.5 / Feb,4,0.5",
            "buy": "item / x",
            "sell": "item,demand / x,10",
            "limits": "limit,max,sum_over,over_cost / quota,50,periods,3",
            "terms": "limit,flow,name / quota,buy,x",
        },
        30,
    ),
    "a store is expanded for good": (
        MONTHS
        | {
            "buy": "item,period / x,Jan",
            "sell": "item,period,demand / x,Mar,10",
            "storage": "item,max / x,4",
            "expansion": "equipment,cost / x,1",
        },
        18,
    ),
    "amounts are totals, and holding still costs by the length of time": (
        UNEVEN
        | MILL
        | {
            "settings": "name,value / figures,amounts",
            "processes": "process,cost / roll,1",
            "capacity": "equipment,capacity / mill,10",
            "sell": "item,period,demand / plate,Feb,15",
            "storage": "item,cost / plate,3",
        },
        15 + 5 * 3 * 2,
    ),
    "a blend that is blended again has its declared quality": (SYRUP, 270),
    "a declared quality is held only on the side that is relied on": (
        SYRUP | {"specs": "product,quality,max / syrup,sugar,60"},
        90,
    ),
    "a declared quality is held where it is shipped from": (SHIPPED_PREMIX, 270),
    "a declared quality is not held where it reaches no spec": (
        SHIPPED_PREMIX | {"lanes": "item,from,to / premix,B,A", "sell": "item,site,min / premix,A,90"},
        90,
    ),
    "a declared quality is held in the period in which it goes into store": (
        SYRUP
        | MONTHS
        | {
            "buy": "item,period,price / weak,Jan,1 / strong,Jan,4",
            "storage": "item / premix",
            "specs": "product,quality,period,min / syrup,sugar,Mar,60",
            "sell": "item,period,min / syrup,Mar,90",
        },
        270,
    ),
    "declared qualities are held through several blends": (
        SYRUP
        | {
            "blends": "product,component / premix,weak / premix,strong / base,premix / syrup,base",
            "qualities": SYRUP["qualities"] + " / base,sugar,60",
        },
        270,
    ),
    "a declared quality that cannot be checked is trusted": (
        SYRUP | {"qualities": "item,quality,value / premix,sugar,60"},
        90,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_by_hand(name):
    texts, expected = CASES[name]
    assert optimum(tables(**texts)) == (expected if isinstance(expected, str) else pytest.approx(expected))


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ({"sell": "item,demand,max / x,5,9"}, "the demand 5 is the max of 'x' in Jan, but this row gives 9"),
        ({"sell": "item,demand,min / x,5,2"}, "write min and max and no demand"),
        ({"sell": "item,period,late / x,Jan,1 / x,Feb,2"}, "line 3, column late: late has one value for all"),
        ({"sell": "item,min,late / x,-1,1"}, "cannot have a negative min"),
        ({"sell": "item,shortage / x,-1"}, "shortage must be at least 0"),
        ({"storage": "item,safety,max / x,5,4"}, "safety 5 is above max 4"),
        ({"storage": "item,life / x,1.5"}, "life must be a whole number of periods"),
        ({"blends": "product,component,max_share / y,x,30"}, "at most 1 (5% is 0.05), not 30"),
        (
            {"blends": "product,component,min_share,max_share / y,x,0.5,0.4"},
            "min_share 0.5 is above max_share",
        ),
        (
            {"limits": "limit,period,max,sum_over,over_cost / c,Jan,1,periods,1 / c,Feb,1,periods,2"},
            "is one sum",
        ),
        ({"expansion": "equipment / x"} | MILL, "unknown equipment 'x'"),
        ({"settings": "name,value / figures,totals"}, "the choices are rates, amounts"),
    ],
)
def test_what_is_refused(texts, expected):
    (problem,) = problems(tables(**MONTHS, buy="item / x", **texts))
    assert expected in str(problem)


def test_a_new_objective_makes_a_demand_firm():
    plant = plantmodel.load(tables(**PROFIT, buy="item,price / x,3", sell="item,demand / x,10"))
    assert (optimum(plant), optimum(plant.replace(settings=None))) == (0, 30)


def test_nonzeros_grow_in_proportion_to_the_periods():
    def nonzeros(periods):
        plant = tables(
            **MILL,
            expansion="equipment / mill / plate",
            storage=f"item,max,life / plate,5,{periods // 2}",
            sell="item,demand,late / plate,1,1",
        )
        return plantmodel.build(plant | {"periods": {"period": range(periods)}}).lp.matrix.nnz

    assert nonzeros(2000) == pytest.approx(10 * nonzeros(200), rel=0.01)


def test_a_pyomo_model_leaves_unused_names_to_its_user():
    model = plantmodel.build("rolling-mill").to_pyomo()
    assert [name for name in ("overtime", "demand", "short", "store") if hasattr(model, name)] == []
    assert len(model.blend) == len(model.limit) == 0


def test_a_plan_is_read_back_from_pyomo_and_an_exported_file_is_the_same_lp(tmp_path):
    built = plantmodel.build(random_plant(3, 2))
    expected = plantmodel.solve(built.plant)
    pyo.assert_optimal_termination(pyo.SolverFactory("efi").solve(model := built.to_pyomo()))
    plan = plantmodel.Plan.from_pyomo(built, model)
    assert plan.costs["value"].sum() == pytest.approx(expected.objective) and "owed" in plan.sales
    efi.write(built.named(), tmp_path / "plant.mps")
    assert efi.solve(efi.read(tmp_path / "plant.mps")).objective == pytest.approx(expected.objective)
    assert plantmodel.structure_of(built.plant).summary()["status"] == "optimal"


@pytest.mark.parametrize("seed", range(8))
def test_resolved_tables_are_the_same_plant(seed):
    plant = plantmodel.load(random_plant(seed, 2))
    names = ("technology", "capacity", "sell", "arrivals", "storage", "blends", "limits")
    again = plant.replace(**{name: plant.resolved(name) for name in names})
    assert optimum(again) == pytest.approx(optimum(plant))
