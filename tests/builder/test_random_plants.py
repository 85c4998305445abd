import random
from itertools import product

import numpy as np
import pyomo.environ as pyo
import pytest

import efi
import plantmodel
from discrete_plants import assembly_plant, crowded_plant, open_ended_plant
from plain_formulation import ConflictError, PlainPlant, plain_model
from plantmodel.builder.formulation import formulate
from plantmodel.builder.rows import stores, ties
from plantmodel.tables.schema import TABLES
from plants import optimum, problems, random_plant

SEEDS = range(30)
# Open-ended plant 13 is refused: no plan is found that would give its flows a ceiling.
DISCRETE = [(open_ended_plant, seed) for seed in (*range(13), *range(14, 20), 78, 207)]
DISCRETE += [(crowded_plant, seed) for seed in (18, 8, 15, 2, 6, 10, 22, 23, 29, 36, 43, 47, 52, 59, 7)]
DISCRETE += [(assembly_plant, seed) for seed in range(6)]
FEW_SWITCHES = (15, 27, 38, 40, 52, 57)
EXACT = {"mip_rel_gap": 0, "mip_feasibility_tolerance": 1e-9}


def highs_optimum(model):
    results = pyo.SolverFactory("highs").solve(model, load_solutions=False, options=EXACT)
    if not pyo.check_optimal_termination(results):
        return str(results.solver.termination_condition)
    model.solutions.load_from(results)
    return pyo.value(next(model.component_data_objects(pyo.Objective)))


def settings_with_a_plan(tables, rng):
    """Of some random ones. Each must have the same optimum with the ceilings on all columns, as with none."""
    draft = formulate(plantmodel.load(tables)._checked, keep_shut=False, tied=False)
    (lp, balances), (flows, switches) = ties.so_far(draft), ties.tied_columns(draft)
    lp = lp.replace(integer=np.isin(np.arange(len(lp.cost)), switches))
    ceilings, plans = ties.propagated_ceilings(lp, balances, flows, switches), 0
    for share_on in 1, 0.9, 0.6, 0.3:
        trial = lp.relaxed()
        setting = np.maximum(rng.rand(len(switches)) < share_on, lp.col_lower[switches])
        trial.col_lower[switches] = trial.col_upper[switches] = setting
        trial.col_upper[flows[trial.col_upper[switches] == 0]] = 0
        if (trial.col_lower <= trial.col_upper).all() and (free := efi.solve(trial)).status == "optimal":
            held = efi.solve(trial.replace(col_upper=np.minimum(trial.col_upper, ceilings)))
            assert held.objective == pytest.approx(free.objective, rel=1e-8)
            plans += 1
    return plans


def assert_same_outcome(found, expected):
    assert found == (expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-8))


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_builder_agrees_with_a_plain_formulation(seed, format):
    tables = random_plant(seed, format)
    assert_same_outcome(optimum(tables), highs_optimum(plain_model(tables)))


@pytest.mark.parametrize(("family", "seed"), DISCRETE)
def test_decisions_agree_with_a_plain_formulation(family, seed):
    tables = family(seed)
    assert_same_outcome(optimum(tables), highs_optimum(plain_model(tables)))


@pytest.mark.parametrize("seed", FEW_SWITCHES)
def test_the_search_agrees_with_trying_every_setting_of_the_switches(seed):
    """With no ceilings at all: a flow that is off is held at zero by its bound."""
    draft = formulate(plantmodel.load(open_ended_plant(seed))._checked, keep_shut=False, tied=False)
    lp, _ = ties.so_far(draft)
    flows, switches = ties.tied_columns(draft)
    whole, costs = np.flatnonzero(lp.integer), []
    for setting in product([0, 1], repeat=len(whole)):
        trial = lp.relaxed()
        if (setting >= lp.col_lower[whole]).all():
            trial.col_lower[whole] = trial.col_upper[whole] = setting
            trial.col_upper[flows[trial.col_upper[switches] == 0]] = 0
            costs += [found.objective for found in [efi.solve(trial)] if found.status == "optimal"]
    assert optimum(open_ended_plant(seed)) == pytest.approx(min(costs), rel=1e-8)


@pytest.mark.parametrize("family", [crowded_plant, open_ended_plant])
def test_ceilings_on_all_columns_at_once_keep_the_optimum(family):
    none, bounded = np.zeros(0, int), 0
    for seed in SEEDS:
        lp, balances = ties.so_far(formulate(plantmodel.load(family(seed))._checked, False, tied=False))
        lp = lp.relaxed()
        ceilings = ties.propagated_ceilings(lp, balances, none, none)
        free, held = efi.solve(lp), efi.solve(lp.replace(col_upper=ceilings))
        assert held.status == free.status
        assert free.status != "optimal" or held.objective == pytest.approx(free.objective, rel=1e-8)
        bounded += (np.isfinite(ceilings) & np.isinf(lp.col_upper)).sum()
    assert bounded > 10 * len(SEEDS)


@pytest.mark.parametrize("family", [crowded_plant, open_ended_plant, assembly_plant])
def test_the_ceilings_keep_the_optimum_of_any_setting_of_the_switches(family):
    assert sum(settings_with_a_plan(family(seed), np.random.RandomState(seed)) for seed in SEEDS) > 10


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_a_running_total_gives_the_same_shelf_life(seed, monkeypatch):
    expected = optimum(random_plant(seed, 2))
    monkeypatch.setattr(stores, "_SHORT_LIFE", seed % 2)
    assert_same_outcome(optimum(random_plant(seed, 2)), expected)


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_pyomo_model_is_the_same_lp(seed):
    tables = random_plant(seed, 2)
    assert_same_outcome(highs_optimum(plantmodel.build(tables).to_pyomo()), optimum(tables))


def test_every_value_column_moves_the_optimum_of_some_random_plant():
    """Otherwise the agreement above would say nothing about that column."""
    in_lp = TABLES.keys() - {"seasons", "sites"}  # a site's coordinates only say where it is drawn
    idle = {(name, column) for name in in_lp for column in TABLES[name].values}
    idle.remove(("qualities", "value"))  # it cannot be left blank
    idle -= {("qualities", "initial"), ("qualities", "power"), ("specs", "power")}  # see tests/pooling
    idle |= {("buy", "after"), ("sell", "after")}
    idle |= {(name, "period") for name in ("technology", "equipment", "blends")}
    for tables in [*(random_plant(seed, 2) for seed in SEEDS), *(family(seed) for family, seed in DISCRETE)]:
        if not idle or isinstance(base := optimum(tables), str):
            continue
        plant = plantmodel.load(tables)
        for name, column in sorted(each for each in idle if each[0] in tables):
            without = [{key: cell for key, cell in row.items() if key != column} for row in tables[name]]
            if column == "period":
                without = [row for row in tables[name] if column not in row]
            if without != tables[name]:
                try:
                    moved = optimum(plant.replace(**{name: without})) != pytest.approx(base, rel=1e-7)
                except plantmodel.PlantError:  # terms that only their lag told apart
                    moved = column == "lag"
                if moved:
                    idle.remove((name, column))
    assert not idle


def test_overrides_and_their_conflicts_follow_the_plain_rule():
    rng, outcomes = random.Random(0), set()
    where = {"from": ["A", "B", "north"], "to": ["A", "C", "north"], "period": ["1", "2"]}
    for _ in range(40):
        scopes = [
            {key: rng.choice(names) for key, names in where.items() if rng.random() < 0.5} for _ in range(5)
        ]
        scopes = {tuple(scope.items()): scope for scope in scopes}.values()
        tables = {
            "sites": [{"site": "A", "group": "north"}, {"site": "B", "group": "north"}, {"site": "C"}],
            "periods": [{"period": "1"}, {"period": "2"}],
            "lanes": [{"item": "ore", **scope, "cost": rng.choice([1, 2])} for scope in scopes],
        }
        try:
            expected = PlainPlant(tables).cells("lanes", ("item",), tuple(where))
        except ConflictError:
            outcomes.add("conflict")
            assert all("neither row is more specific" in problem.message for problem in problems(tables))
        else:
            outcomes.add("resolved")
            lanes = plantmodel.load(tables).resolved("lanes").set_index(["item", *where])
            assert lanes[["cost"]].to_dict("index") == expected
    assert outcomes == {"conflict", "resolved"}
