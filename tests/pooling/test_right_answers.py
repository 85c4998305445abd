"""Plans and bounds against published optima, SCIP, and a grid."""

import numpy as np
import pyomo.environ as pyo
import pytest
from pooling_problems import problem_named, profit_of, tables_of

import plantmodel
from pooled_plants import pooled_plant, scip_optimum, worked_out_again

CLASSICS = "adhya1 adhya2 adhya3 adhya4 bental4 bental5 foulds2 foulds3 foulds4 foulds5 rt2".split()
CLASSICS += ["haverly1", "haverly2", "haverly3"]
SEEDS = range(30)
SCIP = 1e-5  # its gap, and what its tolerance on a spec can be worth


@pytest.mark.parametrize("name", CLASSICS)
def test_a_classic_optimum_is_reached_and_proved(public_data, name):
    problem = problem_named(public_data / "pooling", name)
    plan = plantmodel.solve(tables_of(problem), node_limit=5000)
    assert plan.status == "optimal" and plan.gap <= 1e-4
    assert plan.objective == pytest.approx(problem["profit"], rel=1e-6)
    assert profit_of(problem, plan) == pytest.approx(plan.objective, rel=1e-9)
    assert plan.bound >= problem["profit"] * (1 - 1e-7)


@pytest.mark.parametrize("name", ["adhya1", "adhya4", "rt2", "haverly2", "sppA0"])
def test_the_first_node_is_the_pq_relaxation(public_data, name):
    problem = problem_named(public_data / "pooling", name)
    plan = plantmodel.solve(tables_of(problem), node_limit=1)
    assert plan.status == "locally_optimal" and plan.solution.nodes == 1
    assert problem["profit"] < plan.bound <= problem["pq_relaxation"] * (1 + 1e-7)
    assert profit_of(problem, plan) == pytest.approx(plan.objective, rel=1e-9)


@pytest.mark.parametrize(
    ("seed", "decisions"), [(seed, False) for seed in SEEDS] + [(seed, True) for seed in range(30, 42)]
)
def test_a_random_network_agrees_with_scip(seed, decisions):
    tables = pooled_plant(seed, decisions)
    plan, (status, best, bound) = (
        plantmodel.solve(tables, node_limit=600 if decisions else 60),
        scip_optimum(tables),
    )
    if status == "infeasible":
        assert plan.status == "infeasible"
        return
    allowed = SCIP * (1 + abs(best))
    assert best - max(allowed, 1e-4 * abs(best)) <= plan.objective <= bound + allowed
    assert plan.bound >= best - allowed
    miss, qualities = worked_out_again(tables, plan)
    shown = plan.qualities.set_index(["product", "quality", "site", "period"])["value"]
    pooled = {key: value for key, value in qualities.items() if key[0] in set(plan.pools["pool"])}
    assert miss < 1e-7 and dict(shown[list(pooled)]) == pytest.approx(pooled)
    assert plan.prices["price"].notna().all()


def test_the_random_networks_have_every_feature():
    plants = [pooled_plant(seed) for seed in SEEDS]
    rows = {
        name: [row for tables in plants for row in tables.get(name, ())]
        for name in ("storage", "lanes", "blends", "qualities", "arrivals")
    }
    assert any(row["cyclic"] == "yes" for row in rows["storage"]) and rows["arrivals"]
    assert all(any(row[column] for row in rows["storage"]) for column in ("initial", "loss"))
    assert all(any(row[column] for row in rows["lanes"]) for column in ("lead", "loss"))
    assert {("Q", "P"), ("P", "Q")} <= {(row["product"], row["component"]) for row in rows["blends"]}
    assert {row["power"] for row in rows["qualities"]} == {1, 1.25, -2}


def test_a_pool_that_is_fed_to_a_process_agrees_with_a_grid(haverly):
    """With the pool's share fixed, it is a crude like any other."""
    haverly["technology"] = [
        {"item": "pool", "process": "burn", "amount": -1},
        {"item": "steam", "process": "burn", "amount": 2},
    ]
    haverly["sell"].append({"item": "steam", "price": 7, "min": 0, "max": 120})
    plan, profits = plantmodel.solve(haverly), []
    for share in np.linspace(0, 1, 21):
        recipe = [
            {"item": item, "process": "mix", "amount": amount}
            for item, amount in (("crude-A", -share), ("crude-B", share - 1), ("pool", 1))
        ]
        linear = haverly | {
            "technology": haverly["technology"] + recipe,
            "blends": [row for row in haverly["blends"] if row["product"] != "pool"],
            "qualities": [
                *haverly["qualities"],
                {"item": "pool", "quality": "sulphur", "value": 1 + 2 * share},
            ],
        }
        profits.append(plantmodel.solve(linear).objective)
    assert plan.status == "optimal" and plan.objective == pytest.approx(max(profits))


@pytest.mark.parametrize(
    "model", ["haverly", "petroleum-pooled", pooled_plant(7), pooled_plant(13, True)], ids=range(4)
)
def test_scip_finds_the_same_optimum_in_the_pyomo_model(model):
    built, ours = plantmodel.build(model), plantmodel.solve(model)
    bilinear = built.to_pyomo()
    pyo.SolverFactory("scip_direct").solve(bilinear, options={"limits/gap": SCIP})
    theirs = plantmodel.Plan.from_pyomo(built, bilinear)
    assert theirs.objective == pytest.approx(ours.objective, rel=1e-4)
    assert theirs.status == "locally_optimal" and theirs.bound is None and len(theirs.pools)


def test_the_cost_of_a_plan_gives_a_ceiling_that_nothing_else_does(haverly):
    haverly["items"] = [{"item": item, "surplus": "yes"} for item in plantmodel.load(haverly).items]
    haverly["buy"] = [row | {"fixed_cost": 150} for row in haverly["buy"]]
    assert plantmodel.solve(haverly).objective == pytest.approx(100)


def test_a_ceiling_leaves_room_to_dilute_what_is_thrown_away():
    """Of 10 t at 9%, a pool at 2% takes 70 t at 1%, although only 5 t of it are sold."""
    plan = plantmodel.solve(
        {
            "items": [
                {"item": "dirty"},
                {"item": "clean"},
                {"item": "pool", "surplus": "yes"},
                {"item": "fuel"},
            ],
            "buy": [
                {"item": "dirty", "min": 10, "max": 10},
                {"item": "clean", "price": 1, "max": 500, "fixed_cost": 3},
            ],
            "sell": [{"item": "fuel", "min": 5, "max": 5}],
            "blends": {"product": ["pool", "pool", "fuel"], "component": ["dirty", "clean", "pool"]},
            "qualities": {"item": ["dirty", "clean"], "quality": "sulphur", "value": [9, 1]},
            "specs": [{"product": "fuel", "quality": "sulphur", "max": 2}],
        }
    )
    assert plan.status == "optimal" and plan.objective == pytest.approx(73)
