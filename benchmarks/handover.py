"""What it costs to solve through Pyomo, for efi and for HiGHS in the same run.

    python benchmarks/handover.py [--places 200] [--solves 1000] [--repeats 3]

A large model is timed from `solve` to loaded values, duals and reduced costs, less the seconds that the
solver itself reports. Tiny solves are timed whole. Each figure is the best of the repeats.
"""

import argparse
import gc
import math
import random
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.solver.common.factory import SolverFactory

SOLVERS = ("efi", "highs")
# A case takes a solver's name, and returns seconds and an objective on which the solvers must agree.
Case = Callable[[str], tuple[float, float]]


def with_prices(model: Any) -> Any:
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def transport(places: int) -> Any:
    """Few long rows."""
    rng, model = random.Random(0), pyo.ConcreteModel()
    model.P = pyo.RangeSet(places)
    model.ship = pyo.Var(model.P, model.P, within=pyo.NonNegativeReals)
    model.supply = pyo.Constraint(model.P, rule=lambda m, i: sum(m.ship[i, j] for j in m.P) <= 12)
    model.demand = pyo.Constraint(model.P, rule=lambda m, j: sum(m.ship[i, j] for i in m.P) >= 10)
    model.cost = pyo.Objective(expr=sum(rng.uniform(1, 9) * ship for ship in model.ship.values()))
    return with_prices(model)


def stocks(places: int) -> Any:
    """Many short rows, with variables on both sides and mutable parameters."""
    rng, model = random.Random(0), pyo.ConcreteModel()
    model.K = pyo.RangeSet(places) * pyo.RangeSet(max(places // 2, 1))
    model.demand = pyo.Param(model.K, initialize=lambda m, i, t: rng.uniform(1, 9), mutable=True)
    model.make, model.stock = pyo.Var(model.K, bounds=(0, 10)), pyo.Var(model.K, bounds=(0, None))

    @model.Constraint(model.K)
    def balance(m: Any, i: int, t: int) -> Any:
        return (0.99 * m.stock[i, t - 1] if t > 1 else 0) + m.make[i, t] == m.demand[i, t] + m.stock[i, t]

    model.cost = pyo.Objective(expr=sum(rng.uniform(1, 9) * model.make[k] + model.stock[k] for k in model.K))
    return with_prices(model)


def tiny() -> Any:
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(3), within=pyo.NonNegativeReals)
    model.hours = pyo.Param(initialize=8, mutable=True)
    x, y, z = model.x.values()
    model.cost = pyo.Objective(expr=5 * x + 4 * y + 2 * z, sense=pyo.maximize)
    model.rows = pyo.ConstraintList(rule=[x + y + z <= model.hours, 2 * x + y + z <= 12, x <= 7])
    return model


def handover(model: Any, name: str) -> tuple[float, float]:
    solver, started = pyo.SolverFactory(name), perf_counter()
    results = solver.solve(model)
    seconds = perf_counter() - started
    pyo.assert_optimal_termination(results)
    own = results.solver.time if name == "efi" else results.timing_info["highs_time"]
    return seconds - own, model.cost()


def tiny_solves(count: int, factory: Any, name: str, *, reuse: bool, vary: bool) -> tuple[float, float]:
    model, solver, total, started = tiny(), factory(name), 0.0, perf_counter()
    for k in range(count):
        if vary:
            model.hours = 4 + k % 11
        results = (solver if reuse else factory(name)).solve(model)
        total += results.incumbent_objective if factory is SolverFactory else results.problem.lower_bound
    return perf_counter() - started, total


def compare(title: str, case: Case, repeats: int) -> None:
    best, objectives = dict.fromkeys(SOLVERS, math.inf), []
    for name in SOLVERS * repeats:
        gc.collect()
        seconds, objective = case(name)
        best[name] = min(best[name], seconds)
        objectives.append(objective)
    if not math.isclose(min(objectives), max(objectives), rel_tol=1e-8):
        raise SystemExit(f"{title}: the objectives differ: {objectives}")
    ours, theirs = best.values()
    print(f"| {title} | {ours:.3f} | {theirs:.3f} | {ours / theirs:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--places", type=int, default=200, help="sets the size of the large models")
    parser.add_argument("--solves", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=3)
    settings = parser.parse_args()
    for name in SOLVERS:  # first solves pay for imports
        if not pyo.SolverFactory(name).available(exception_flag=False):
            raise SystemExit(f"{name} is not available; HiGHS comes with: pip install highspy")
        tiny_solves(1, pyo.SolverFactory, name, reuse=True, vary=False)

    print("| work | efi, s | HiGHS, s | ratio |\n|---|---|---|---|")
    for build in (transport, stocks):
        model = build(settings.places)
        size = f"{model.nconstraints():,} rows, {model.nvariables():,} columns"
        compare(f"hand over and load: {build.__name__}, {size}", partial(handover, model), settings.repeats)
    for title, factory, reuse, vary in (
        ("one solver object", pyo.SolverFactory, True, False),
        ("one solver object, a bound changed each time", pyo.SolverFactory, True, True),
        ("a new solver object each time", pyo.SolverFactory, False, False),
        ("one solver object of pyomo.contrib.solver", SolverFactory, True, False),
    ):
        case = partial(tiny_solves, settings.solves, factory, reuse=reuse, vary=vary)
        compare(f"{settings.solves:,} tiny solves: {title}", case, settings.repeats)


if __name__ == "__main__":
    main()
