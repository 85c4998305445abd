"""A plan's tables against figures worked out on paper, and against the published cases."""

import json
import pickle

import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest
from pytest import approx

import efi
import plantmodel
from oracle import highs_answer, random_lp
from plantmodel.solving.backends import solve_lp
from small_plants import MILL, PETROL, endless_mill, overloaded_mill, plant

PUBLISHED = ["mexico-steel", "mexico-steel-expansion", "food-manufacture", "williams-refinery"]


@pytest.fixture(scope="module")
def mill():
    return plantmodel.solve(plant(MILL))


def one(table, column, **labels):
    for label, value in labels.items():
        table = table[table[label] == value]
    return table[column].item()


def test_flows_are_rates_with_their_amounts_and_discounted_money(mill):
    assert mill.production[["process", "site", "period"]].values.tolist() == [
        ["rolling", "Gary", "February"],
        ["rolling", "Gary", "March"],
    ]
    assert mill.production["rate"].tolist() == approx([50, 50])
    assert mill.purchases["amount"].tolist() == approx([62.5, 125])
    assert mill.purchases["cost"].tolist() == approx([5000, 5000])
    assert mill.sales["price"].tolist() == approx([150, 300])
    assert mill.sales["revenue"].tolist() == approx([40 * 150, 110 * 300 / 2])
    assert one(mill.shipments, "amount", period="March", to="Toledo") == approx(110)
    assert mill.stocks["stock"].tolist() == approx([10, 0])


def test_costs_add_up_to_the_objective(mill):
    assert dict(zip(mill.costs["category"], mill.costs["value"], strict=True)) == approx(
        {"sales": 22500, "purchases": -10000, "shipping": -550, "storage": -40, "constant": -100}
    )
    assert mill.objective == approx(11810)


def test_marginal_values_are_per_unit_in_their_own_period(mill):
    # Plate for March is plate not sold in February at 150, stored at 4, in money worth twice as much.
    assert one(mill.prices, "price", item="plate", site="Gary", period="March") == approx(308)
    assert one(mill.prices, "price", item="plate", site="Toledo", period="March") == approx(318)
    assert mill.utilisation["marginal_value"].tolist() == approx([(150 - 100) / 2, (308 - 100) / 2])
    assert one(mill.sales, "marginal_value", period="March") == approx(300 - 318)
    assert mill.bottlenecks.values.tolist() == [["capacity", "mill", "Gary", 2, approx(64.5), approx(129)]]


def test_a_range_ends_where_the_plan_changes_its_shape(mill):
    # March's capacity can rise until no stock is needed, and fall until February has nothing left to sell.
    line = mill.marginal_values_of("mill", period="March").iloc[0]
    assert (line["allowable_decrease"], line["allowable_increase"]) == approx((40, 10))
    line = mill.marginal_values_of("plate", site="Gary", period="March").iloc[0]
    assert line[["marginal_value", "allowable_decrease", "allowable_increase"]].tolist() == approx(
        [308, 20, 5]
    )
    with pytest.raises(efi.InputError, match="did you mean 'mill'"):
        mill.marginal_values_of("mil")


@pytest.mark.parametrize(
    ("bounds", "expected"), [("0,10", (5, np.inf)), ("0,9", (4, np.inf)), ("1,10", (np.inf, 4))]
)
def test_a_slack_limit_has_the_range_of_its_nearer_bound_and_midway_of_its_max(bounds, expected):
    flows = {"buy": "item,price,max\nx,1,5", "sell": "item,price\nx,2"}
    banded = plant(flows, limits=f"limit,min,max\nband,{bounds}", terms="limit,flow,name\nband,buy,x")
    line = plantmodel.solve(banded).marginal_values_of("band").iloc[0]
    assert (line["allowable_decrease"], line["allowable_increase"]) == approx(expected)


@pytest.mark.parametrize("name", PUBLISHED)
def test_each_value_holds_to_the_ends_of_its_range(name):
    plan = plantmodel.solve(name)
    lp, values = plan.model.lp, plan.marginal_values
    priced = np.flatnonzero(values["marginal_value"] != 0)
    valued = np.flatnonzero(plan.model.rows["kind"] != "expanded_sum")
    for k in np.random.default_rng(0).choice(priced, 12):
        line, row = values.iloc[k], plan.model.rows.iloc[i := valued[k]]
        for change in (-min(line["allowable_decrease"], 100), min(line["allowable_increase"], 100)):
            shift = (np.arange(len(lp.row_lower)) == i) * (-change if line["kind"] == "item" else change)
            moved = lp.replace(row_lower=lp.row_lower + shift, row_upper=lp.row_upper + shift)
            gain = (highs_answer(moved)[1] - plan.objective) * (1 if lp.maximize else -1)
            assert gain == approx(line["marginal_value"] * row["weight"] * change, abs=1e-6)


@pytest.mark.parametrize("name", PUBLISHED)
def test_money_and_materials_balance(name):
    plan = plantmodel.solve(name)
    assert plan.costs["value"].sum() == approx(plan.objective, rel=1e-10)
    assert "other" not in set(plan.costs["category"])
    assert plan.materials.groupby(["item", "site"])["amount"].sum().abs().max() < 1e-6


def test_published_shadow_prices():
    steel, food = plantmodel.solve("mexico-steel"), plantmodel.solve("food-manufacture")
    assert one(steel.prices, "price", item="steel", site="monterrey") == approx(138.0344)
    assert one(steel.utilisation, "marginal_value", equipment="elec-arc", site="hylsap") == approx(94.27646)
    assert one(food.qualities, "marginal_value", period="Jun") == approx(3.703704)
    assert one(food.stocks, "marginal_value", item="VEG1", period="Jun") == approx(-95)


def test_materials_show_opening_stock_losses_and_surplus():
    plan = plantmodel.solve(
        plant(
            sites="site\nA\nB",
            items="item,surplus\nx,yes",
            storage="item,site,initial,max\nx,A,100,0",
            lanes="item,from,to,loss,cost\nx,A,B,0.2,1",
            sell="item,site,price,max\nx,B,5,40",
        )
    )
    assert {(m.site, m.flow, m.name): m.amount for m in plan.materials.itertuples()} == approx(
        {
            ("A", "stock", ""): 100,
            ("A", "ship", "B"): -50,
            ("A", "surplus", ""): -50,
            ("B", "ship", "A"): 40,
            ("B", "sell", ""): -40,
        }
    )


def test_a_blend_shows_the_qualities_that_all_its_components_have():
    plan = plantmodel.solve(plant(PETROL))
    assert plan.blending["rate"].tolist() == approx([50, 50])
    assert plan.qualities["quality"].tolist() == ["octane"]
    line = plan.qualities.iloc[0]
    assert line[["rate", "value", "min", "max", "marginal_value"]].tolist() == approx(
        [100, 90, 90, np.inf, -1]
    )
    stricter = plantmodel.solve(plant(PETROL, specs="product,quality,min\npetrol,octane,91"))
    assert plan.objective - stricter.objective == approx(line["marginal_value"] * line["rate"])


def test_expansion_counts_as_capacity_from_then_on():
    plan = plantmodel.solve(plant(MILL, expansion="equipment,site,period,cost,max\nmill,Gary,February,1,6"))
    assert plan.expansion[["added", "unit_cost", "cost"]].values.tolist() == [approx([6, 1, 12])]
    assert (
        plan.utilisation[["capacity", "added", "used", "utilisation"]].values.tolist()
        == [approx([100, 6, 106, 1])] * 2
    )


def test_a_limit_over_all_periods_is_a_bottleneck_in_all():
    limit = {
        "limits": "limit,max,sum_over\ncarbon,280,both",
        "terms": "limit,flow,name,weight\ncarbon,run,rolling,2",
    }
    plan = plantmodel.solve(plant(MILL, **limit))
    assert plan.limits.values.tolist() == [["carbon", "", "", approx(280), -np.inf, 280, approx(25)]]
    assert one(plan.bottlenecks, "periods", kind="limit") == 2


def test_a_plan_pickles_and_its_summary_is_json(mill):
    summary = json.loads(json.dumps(pickle.loads(pickle.dumps(mill)).summary(), allow_nan=False))
    assert summary["status"] == "optimal" and summary["objective"] == mill.objective
    assert (summary["rows"], summary["columns"]) == mill.model.lp.matrix.shape
    assert summary["build_seconds"] > 0 and summary["solve_seconds"] > 0


def test_a_solve_that_was_cut_short_says_so():
    plan = plantmodel.solve("mexico-steel-expansion", iteration_limit=1, cold=True)
    assert plan.status == "iteration_limit" and "stopped early" in plan.explanation[0]
    with pytest.raises(efi.InputError, match="no plan to show"):
        _ = plan.production


def test_a_warm_start_follows_labels_and_not_positions():
    base = plantmodel.solve("mexico-steel-expansion", cold=True)
    tables = base.plant.tables
    turned = base.plant.replace(sites=tables["sites"][::-1], items=tables["items"][::-1])
    assert plantmodel.solve(turned, start=base).solution.iterations == 0

    offer = pd.DataFrame([{"item": "steel", "site": "ahmsa", "offer": "spot", "price": 100, "max": 0.1}])
    changed = turned.replace(buy=pd.concat([offer, tables["buy"]]), limits=None, terms=None)
    warm, cold = plantmodel.solve(changed, start=base), plantmodel.solve(changed, cold=True)
    assert warm.objective == approx(cold.objective, rel=1e-9)
    assert warm.solution.iterations < cold.solution.iterations


def test_any_plan_can_start_any_other(mill):
    for start in (mill, plantmodel.solve(mill.plant, solver="highs"), plantmodel.solve(overloaded_mill())):
        assert plantmodel.solve(plant(PETROL), start=start).objective == approx(5000)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "no-such-solver"}, "^Pyomo finds no solver 'no-such-solver'[^\n]*$"),
        ({"solver": "highs", "pivoting": "min-fill"}, "not pivoting"),
        ({"start": "yesterday"}, "earlier Plan"),
        ({"time_limt": 1}, "time_limit"),
    ],
)
def test_bad_arguments(mill, options, message, capsys):
    with pytest.raises(efi.InputError, match=message):
        plantmodel.solve(mill.plant, **options)
    assert capsys.readouterr() == ("", "")


def test_another_solver_gives_the_same_plan_and_explanations(mill):
    other = plantmodel.solve(mill.plant, solver="highs", time_limit=60)
    for name in ("costs", "utilisation", "production"):
        pd.testing.assert_frame_equal(getattr(other, name), getattr(mill, name))
    pd.testing.assert_frame_equal(other.marginal_values_of("mill"), mill.marginal_values_of("mill"))
    for broken in (overloaded_mill(), endless_mill(), plant(items="item\nnothing")):
        assert plantmodel.solve(broken, solver="highs").explanation == plantmodel.solve(broken).explanation
    assert plantmodel.solve("food-manufacture", solver="highs").summary()["iterations"] > 0


def test_another_solver_takes_a_capacity_without_limit():
    roomy = plant(MILL, capacity="equipment,capacity\nmill,inf", buy="item,site,price,max\nslab,Gary,80,100")
    assert len(plantmodel.build(roomy).to_pyomo().capacity) == 4
    assert plantmodel.solve(roomy, solver="highs").objective == approx(plantmodel.solve(roomy).objective)


@pytest.mark.parametrize("seed", range(40))
def test_a_bare_lp_through_pyomo(seed):
    lp = random_lp(seed)
    ours, theirs = solve_lp(lp, {}), solve_lp(lp, {}, "highs")
    assert theirs.status == ours.status
    if ours.status == "optimal":
        assert efi.verify(lp, theirs) and theirs.objective == approx(ours.objective)


def test_a_plan_from_an_extended_pyomo_model(mill):
    model = mill.model.to_pyomo()
    with pytest.raises(efi.InputError, match="holds no solution"):
        plantmodel.Plan.from_pyomo(mill.model, model)
    model.quota = pyo.Constraint(expr=model.run["rolling", "Gary", "February"] <= 30)
    model.objective.expr -= 7
    pyo.SolverFactory("highs").solve(model)
    plan = plantmodel.Plan.from_pyomo(mill.model, model)
    assert plan.production["rate"].tolist() == approx([30, 50])
    assert plan.objective == approx(11810 - 20 * 50 - 7) == plan.costs["value"].sum()
    assert one(plan.costs, "value", category="other") == approx(-7)
    assert plan.prices["price"].isna().all()

    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory("highs").solve(model)
    values = plantmodel.Plan.from_pyomo(mill.model, model).marginal_values_of("mill")
    assert values["marginal_value"].tolist() == approx([0, 104])
    assert values["allowable_increase"].isna().all()

    model.quota.set_value(model.run["rolling", "Gary", "February"] <= 1)
    with pytest.raises(efi.InputError, match="its values break quota"):
        plantmodel.Plan.from_pyomo(mill.model, model)
