"""An LP given to a Pyomo solver, with the answer as an efi.Solution."""

import time
from dataclasses import replace
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.log import LoggingIntercept
from pyomo.core.expr import identify_variables

import efi
from efi import InputError, LinearProgram, Options, Solution, Statistics, Status
from plantmodel.builder.pyomo_model import pyomo_model
from plantmodel.solving.searches import priced, proved_bound, search_options

_BROKEN = 1e-4  # relative; wide, as some solvers pass Pyomo few digits
_OUTCOMES = {
    "optimal": Status.optimal,
    "locallyOptimal": Status.optimal,  # a linear model has no other kind
    "globallyOptimal": Status.optimal,
    "infeasible": Status.infeasible,
    "unbounded": Status.unbounded,
    "maxTimeLimit": Status.time_limit,
    "maxIterations": Status.iteration_limit,
    "userInterrupt": Status.interrupted,
    "maxEvaluations": Status.node_limit,
}


def solve_through_pyomo(lp: LinearProgram, name: str, options: Options) -> Solution:
    """The seconds reported include Pyomo's handing over of the model, but not the making of it."""
    solver = _find(name)
    if not len(lp.cost):  # there is nothing to choose, and Pyomo's solvers refuse such a model
        return efi.solve(lp)
    model = pyomo_model(lp, {"rows": range(len(lp.row_lower))}, {"x": range(len(lp.cost))}, {}, {})
    time_limit = None if options.time_limit == np.inf else options.time_limit
    settings: dict[str, Any] = {"load_solutions": False, "tee": bool(options.log), "timelimit": time_limit}
    if lp.is_discrete:
        settings["options"] = search_options(name, options)
    else:
        model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    started = time.perf_counter()
    results = solver.solve(model, **settings)
    outcome = str(results.solver.termination_condition)
    if outcome == "infeasibleOrUnbounded":  # with nothing to gain, only infeasibility is left
        model.objective.set_value(0)
        outcome = str(solver.solve(model, **settings).solver.termination_condition)
        outcome = "unbounded" if outcome == "optimal" else outcome
    seconds, iterations = time.perf_counter() - started, _count(solver, "simplex_iteration_count")
    each = seconds / iterations if iterations else 0.0
    statistics = Statistics(seconds=seconds, seconds_per_iteration=each, matrix_nonzeros=lp.matrix.nnz)
    status = _OUTCOMES.get(outcome, Status.numerical_trouble)
    solution = Solution(status, message="" if outcome in _OUTCOMES else f"{name} ended with: {outcome}")
    if lp.is_discrete:
        solution = _end_of_search(lp, model, results, solution)
    elif status == Status.optimal:
        solution = _loaded(lp, model, results)
        solution = replace(solution, bound=solution.objective, gap=0.0)
    nodes = _count(solver, "mip_node_count")
    return replace(solution, iterations=iterations, nodes=nodes, statistics=statistics)


def _end_of_search(lp: LinearProgram, model: Any, results: Any, ending: Solution) -> Solution:
    if ending.status in (Status.infeasible, Status.unbounded, Status.numerical_trouble):
        return ending
    # Pyomo has one word for both limits, and other solvers are given no limit on iterations.
    status = Status.node_limit if ending.status == Status.iteration_limit else ending.status
    bound = proved_bound(lp, results)
    if not len(results.solution):
        return Solution(status, bound=bound)
    return priced(lp, status, np.asarray(_loaded(lp, model, results).x), bound)


def _loaded(lp: LinearProgram, model: Any, results: Any) -> Solution:
    with LoggingIntercept(module="pyomo"):  # Pyomo warns of a solve that was cut short
        model.solutions.load_from(results)
    return _read_solution(lp, model, [*model.x.values()], [*model.rows.values()])


def read_extended(lp: LinearProgram, model: Any, variables: list[Any], constraints: list[Any]) -> Solution:
    """The solution in a model that its user has changed and solved. The objective is the model's own."""
    objectives = list(model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) != 1 or (objectives[0].sense == pyo.maximize) != lp.maximize:
        sense = "maximises" if lp.maximize else "minimises"
        raise InputError(f"the Pyomo model needs one active objective that {sense}, as the plant's does")
    if variables and all(variable.value is None for variable in variables):
        raise InputError("the Pyomo model holds no solution: solve it, and load the solution, first")
    # After a failed solve, a model still holds the values of the one before.
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        if not _holds(constraint):
            raise InputError(f"the Pyomo model holds no solution: its values break {constraint.name}")
    solution = _read_solution(lp, model, variables, constraints)
    # Reduced costs would leave out the prices of the user's own constraints.
    return replace(solution, objective=float(pyo.value(objectives[0])), reduced_costs=None)


def _holds(constraint: Any) -> bool:
    level = constraint(exception=False)
    if level is None:
        return False
    lower, upper = constraint.lb, constraint.ub
    excess = max(0.0 if lower is None else lower - level, 0.0 if upper is None else level - upper)
    if excess <= _BROKEN:
        return True
    return excess <= _BROKEN * max([abs(level), *(abs(x.value) for x in identify_variables(constraint.body))])


def _read_solution(lp: LinearProgram, model: Any, variables: list[Any], constraints: list[Any]) -> Solution:
    """The values, and the duals if there are any, that a solver has loaded into a model."""
    x = np.array([variable.value for variable in variables], dtype=float)
    # Solvers are not shown a variable that is in no constraint and has no cost.
    x = np.where(np.isnan(x), np.clip(0.0, lp.col_lower, lp.col_upper), x)
    solution = Solution(Status.optimal, float(lp.cost @ x + lp.offset), x, lp.matrix @ x)
    suffix = model.component("dual")
    if suffix is None or (constraints and not len(suffix)):
        return solution
    duals = np.array([suffix.get(row, 0.0) for row in constraints])
    return replace(solution, duals=duals, reduced_costs=lp.cost - lp.matrix.T @ duals)


def _count(solver: Any, name: str) -> int:
    """Pyomo's results hold no count. HiGHS can be asked for its own."""
    engine: Any = getattr(solver, "_solver_model", None)
    return max(0, getattr(engine.getInfo(), name)) if hasattr(engine, "getInfo") else 0


def _find(name: str) -> Any:
    with LoggingIntercept(module="pyomo"):  # Pyomo logs a traceback for a name that it does not know
        solver = pyo.SolverFactory(name)
        if solver.available(exception_flag=False):
            return solver
    remedy = "pip install highspy" if "highs" in name else "`pyomo help --solvers` lists those it knows"
    raise InputError(f"Pyomo finds no solver {name!r} on this machine: {remedy}")
