"""An LP given to efi or to the Pyomo solver that the user names, with the answer as an efi.Solution."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

import efi
from efi import InputError, LinearProgram, Solution, Statistics, Status

_BROKEN = 1e-4  # relative; wide, as some solvers pass Pyomo few digits
_OUTCOMES = {
    "optimal": Status.optimal,
    "locallyOptimal": Status.optimal,  # an LP has no other kind
    "globallyOptimal": Status.optimal,
    "infeasible": Status.infeasible,
    "unbounded": Status.unbounded,
    "maxTimeLimit": Status.time_limit,
    "maxIterations": Status.iteration_limit,
    "userInterrupt": Status.interrupted,
}


class PyomoForm(NamedTuple):
    """A Pyomo model, with its variables and constraints in the order of the LP's columns and rows."""

    model: Any
    variables: Sequence[Any]
    constraints: Sequence[Any]


def solve_program(lp: LinearProgram, solver: str = "efi", **options: Any) -> Solution:
    """Solve a bare LP, such as an MPS file's."""
    if solver == "efi":
        return efi.solve(lp, **options)
    if not options.pop("relax_integrality", False) and lp.integer.any():
        raise InputError(f"{lp.integer.sum():,} columns are integer; relax them to solve the LP")
    return solve_through_pyomo(lp, lambda: _plain_form(lp), solver, **options)


def solve_through_pyomo(
    lp: LinearProgram,
    make_form: Callable[[], PyomoForm],
    name: str,
    *,
    time_limit: float | None = None,
    log: object = False,
    **others: Any,
) -> Solution:
    """The seconds reported include Pyomo's handing over of the model, but not the making of it."""
    import pyomo.environ as pyo

    efi.Options(time_limit=time_limit)  # checks it
    if refused := _not_defaults(others):
        raise InputError(f"the solver {name!r} takes only time_limit and log, not {', '.join(refused)}")
    solver = _find(name)
    if not len(lp.cost):  # there is nothing to choose, and Pyomo's solvers refuse such a model
        return efi.solve(lp)
    form = make_form()
    model = form.model
    if model.component("dual") is None:
        model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    settings = {"load_solutions": False, "tee": bool(log), "timelimit": time_limit}
    started = time.perf_counter()
    results = solver.solve(model, **settings)
    outcome = str(results.solver.termination_condition)
    if outcome == "infeasibleOrUnbounded":  # with nothing to gain, only infeasibility is left
        next(model.component_data_objects(pyo.Objective)).set_value(0)
        outcome = str(solver.solve(model, **settings).solver.termination_condition)
        outcome = "unbounded" if outcome == "optimal" else outcome
    seconds, iterations = time.perf_counter() - started, _iterations(solver)
    each = seconds / iterations if iterations else 0.0
    statistics = Statistics(seconds=seconds, seconds_per_iteration=each, matrix_nonzeros=lp.matrix.nnz)
    status = _OUTCOMES.get(outcome, Status.numerical_trouble)
    if status != Status.optimal:
        solution = Solution(status, message="" if outcome in _OUTCOMES else f"{name} ended with: {outcome}")
    else:
        model.solutions.load_from(results)
        solution = _read_solution(lp, form)
    return replace(solution, iterations=iterations, statistics=statistics)


def read_extended(lp: LinearProgram, form: PyomoForm) -> Solution:
    """The solution in a model that its user has changed and solved. The objective is the model's own."""
    import pyomo.environ as pyo

    objectives = list(form.model.component_data_objects(pyo.Objective, active=True))
    if len(objectives) != 1 or (objectives[0].sense == pyo.maximize) != lp.maximize:
        sense = "maximises" if lp.maximize else "minimises"
        raise InputError(f"the Pyomo model needs one active objective that {sense}, as the plant's does")
    if form.variables and all(variable.value is None for variable in form.variables):
        raise InputError("the Pyomo model holds no solution: solve it, and load the solution, first")
    # After a failed solve, a model still holds the values of the one before.
    for constraint in form.model.component_data_objects(pyo.Constraint, active=True):
        if not _holds(constraint):
            raise InputError(f"the Pyomo model holds no solution: its values break {constraint.name}")
    # Reduced costs would leave out the prices of the user's own constraints.
    return replace(_read_solution(lp, form), objective=float(pyo.value(objectives[0])), reduced_costs=None)


def _holds(constraint: Any) -> bool:
    from pyomo.core.expr import identify_variables

    level = constraint(exception=False)
    if level is None:
        return False
    lower, upper = constraint.lb, constraint.ub
    excess = max(0.0 if lower is None else lower - level, 0.0 if upper is None else level - upper)
    if excess <= _BROKEN:
        return True
    return excess <= _BROKEN * max([abs(level), *(abs(x.value) for x in identify_variables(constraint.body))])


def _read_solution(lp: LinearProgram, form: PyomoForm) -> Solution:
    """The values, and the duals if there are any, that a solver has loaded into a model."""
    x = np.array([variable.value for variable in form.variables], dtype=float)
    # Solvers are not shown a variable that is in no constraint and has no cost.
    x = np.where(np.isnan(x), np.clip(0.0, lp.col_lower, lp.col_upper), x)
    solution = Solution(Status.optimal, float(lp.cost @ x + lp.offset), x, lp.matrix @ x)
    suffix = form.model.component("dual")
    if suffix is None or (form.constraints and not len(suffix)):
        return solution
    duals = np.array([0.0 if row is None else suffix.get(row, 0.0) for row in form.constraints])
    return replace(solution, duals=duals, reduced_costs=lp.cost - lp.matrix.T @ duals)


def _iterations(solver: Any) -> int:
    """Pyomo's results hold no count. HiGHS can be asked for its own."""
    engine: Any = getattr(solver, "_solver_model", None)
    return max(0, engine.getInfo().simplex_iteration_count) if hasattr(engine, "getInfo") else 0


def _not_defaults(options: dict[str, Any]) -> list[str]:
    defaults = vars(efi.Options())
    return [name for name, value in options.items() if name not in defaults or value != defaults[name]]


def _find(name: str) -> Any:
    import pyomo.environ as pyo
    from pyomo.common.log import LoggingIntercept

    with LoggingIntercept(module="pyomo"):  # Pyomo logs a traceback for a name that it does not know
        solver = pyo.SolverFactory(name)
        if solver.available(exception_flag=False):
            return solver
    remedy = "pip install highspy" if "highs" in name else "`pyomo help --solvers` lists those it knows"
    raise InputError(f"Pyomo finds no solver {name!r} on this machine: {remedy}")


def _plain_form(lp: LinearProgram) -> PyomoForm:
    import pyomo.environ as pyo

    def sides(lower: float, upper: float) -> list[float | None]:
        return [float(bound) if np.isfinite(bound) else None for bound in (lower, upper)]

    def total(weights: Any, columns: Any) -> Any:
        terms = [weight * x[j] for weight, j in zip(weights.tolist(), columns.tolist(), strict=True)]
        return pyo.quicksum(terms or [model.zero])

    model = pyo.ConcreteModel()
    model.zero = pyo.Var(bounds=(0, 0))  # keeps an empty row or objective an expression
    model.x = pyo.Var(range(len(lp.cost)), bounds=lambda _, j: tuple(sides(lp.col_lower[j], lp.col_upper[j])))
    x = list(model.x.values())
    model.rows = pyo.ConstraintList()
    matrix, constraints = lp.matrix.tocsr(), []
    for i in range(matrix.shape[0]):
        lower, upper = sides(lp.row_lower[i], lp.row_upper[i])
        entries = slice(*matrix.indptr[i : i + 2])
        body = total(matrix.data[entries], matrix.indices[entries])
        constraints.append(None if lower is upper is None else model.rows.add((lower, body, upper)))
    costly = np.flatnonzero(lp.cost)
    sense = pyo.maximize if lp.maximize else pyo.minimize
    model.objective = pyo.Objective(expr=total(lp.cost[costly], costly) + lp.offset, sense=sense)
    return PyomoForm(model, x, constraints)
