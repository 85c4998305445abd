"""The results of the legacy interface, `pyomo.environ.SolverFactory`."""

import re
from collections.abc import Iterable
from functools import cache
from math import inf
from typing import Any

from pyomo.core.base.PyomoModel import ModelSolution, ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.kernel.block import IBlock
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from efi.interfaces.pyomo.copying import copy_legacy_results
from efi.interfaces.pyomo.loader import CONSTRAINT_SUFFIXES, VARIABLE_SUFFIXES, Loader
from efi.interfaces.pyomo.solved_model import SolvedModel
from efi.kernel.errors import InputError
from efi.model.solution import Status

STATUSES = {
    Status.optimal: (SolverStatus.ok, TerminationCondition.optimal),
    Status.infeasible: (SolverStatus.warning, TerminationCondition.infeasible),
    Status.unbounded: (SolverStatus.warning, TerminationCondition.unbounded),
    Status.time_limit: (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
    Status.iteration_limit: (SolverStatus.aborted, TerminationCondition.maxIterations),
    Status.node_limit: (SolverStatus.aborted, TerminationCondition.maxEvaluations),
    Status.interrupted: (SolverStatus.aborted, TerminationCondition.userInterrupt),
    Status.numerical_trouble: (SolverStatus.error, TerminationCondition.solverFailure),
}
# For "objective", "variable" and "constraint": each component with what is reported about it.
Entries = dict[str, list[tuple[Any, dict[str, Any]]]]


def legacy_results(solved: SolvedModel) -> SolverResults:
    handover, lp, figures = solved.handover, solved.handover.lp, solved.figures()
    results = copy_legacy_results(_blank_results(tuple(figures)))
    problem, solver = results.problem[0], results.solver[0]
    integers = int(lp.integer.sum())
    _fill(
        problem,
        name=handover.model.name,
        number_of_objectives=int(handover.objective is not None),
        number_of_constraints=len(handover.constraints),
        number_of_variables=len(handover.variables),
        number_of_continuous_variables=len(lp.cost) - integers,
        number_of_integer_variables=integers,
        number_of_binary_variables=int((lp.integer & (lp.col_lower >= 0) & (lp.col_upper <= 1)).sum()),
        number_of_nonzeros=len(lp.matrix.data),
    )
    if handover.objective is not None:
        reached = solved.objective if solved.has_point else -inf if lp.maximize else inf
        lower, upper = (reached, solved.objective_bound) if lp.maximize else (solved.objective_bound, reached)
        _fill(problem, sense=handover.objective.sense, lower_bound=lower, upper_bound=upper)
    status, condition = STATUSES[solved.solution.status]
    _fill(solver, status=status, termination_condition=condition)
    _fill(solver, message=solved.message, termination_message=solved.message)
    _fill(solver, time=figures["seconds"], wallclock_time=figures["seconds"])
    _fill(solver.statistics, **figures)
    nodes = solved.solution.nodes
    _fill(
        solver.statistics.branch_and_bound,
        number_of_bounded_subproblems=nodes,
        number_of_created_subproblems=nodes,
    )
    _fill(
        results,
        timing_info={
            "wall_time": solved.handover_seconds + figures["seconds"],
            "handover_time": solved.handover_seconds,
        },
    )
    return results


@cache
def _blank_results(figures: tuple[str, ...]) -> SolverResults:
    results = SolverResults()
    results._smap_id = None
    results.timing_info = None
    results.problem.add()
    results.solver.name, results.solver.time = "efi", 0.0
    for name in figures:
        results.solver.statistics[name] = 0
    return results


def _fill(container: Any, **values: Any) -> None:
    """Several times faster than setting attributes."""
    for name, value in values.items():
        container.get(_key(name)).value = value


@cache
def _key(name: str) -> str:
    return name.replace("_", " ").capitalize()


def load_into_model(solved: SolvedModel) -> None:
    """Set values and suffixes. `model.solutions` gets a record too, which `pyomo solve` writes to its file.

    `model.solutions.load_from` would do both, but it is slower than the solve, and blocks do not have it.
    """
    loader, solutions = Loader(solved), getattr(solved.handover.model, "solutions", None)
    if solved.has_point:
        loader.load_vars()
        loader.load_import_suffixes()
    if isinstance(solutions, ModelSolutions):
        solutions.clear(clear_symbol_maps=False)
        if solved.has_point:
            record = ModelSolution()
            record.status, record.gap = _status_and_gap(solved)
            for kind, entries in _entries(solved, ()).items():
                record._entry[kind] = {id(entry[0]): entry for entry in entries}
            solutions.solutions.append(record)
            solutions.index = 0


def attach_solution(
    solved: SolvedModel, results: SolverResults, suffixes: Iterable[str], named: bool
) -> None:
    """Put the solution into the results, for `model.solutions.load_from` or a kernel's `load_solution`."""
    if not solved.has_point:
        return
    try:
        patterns = [re.compile(suffix) for suffix in suffixes]
    except re.error as error:
        raise InputError(f"the suffix {error.pattern!r} is neither a name nor a regular expression") from None
    solution, symbols = Solution(), SymbolMap()
    solution.status, solution.gap = _status_and_gap(solved)
    for kind, entries in _entries(solved, patterns).items():
        section = solution[kind]
        for k, (component, reported) in enumerate(entries, start=1):
            symbol = component.name if named else f"{kind[0]}{k}"
            symbols.addSymbol(component, symbol)
            section[symbol] = reported
    if isinstance(solved.handover.model, IBlock):
        solution.symbol_map = symbols
    else:
        results._smap, results._smap_id = symbols, id(symbols)
    results.solution.insert(solution)


def _status_and_gap(solved: SolvedModel) -> tuple[SolutionStatus, float | None]:
    """The gap of a legacy solution is absolute."""
    objective, bound = solved.solution.objective, solved.solution.bound
    status = SolutionStatus.optimal if solved.solution.status == Status.optimal else SolutionStatus.feasible
    return status, None if objective is None or bound is None else abs(objective - bound)


def _entries(solved: SolvedModel, patterns: Iterable[re.Pattern[str]]) -> Entries:
    """The suffixes reported are those of the model, and those that match one of the patterns."""
    loader, handover = Loader(solved), solved.handover
    declared = {suffix.local_name for suffix in loader.import_suffixes()}

    def reports(names: tuple[str, ...], entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
        for name in names:
            if name in declared or any(pattern.fullmatch(name) for pattern in patterns):
                key = name.capitalize()
                for k, value in loader.suffix_values(name).items():
                    entries[k][key] = value
        return entries

    variables = reports(VARIABLE_SUFFIXES, [{"Value": value} for value in loader.values()])
    constraints = reports(CONSTRAINT_SUFFIXES, [{} for _ in handover.constraints])
    return {
        "objective": []
        if handover.objective is None
        else [(handover.objective, {"Value": solved.objective})],
        "variable": list(zip(handover.variables, variables, strict=True)),
        "constraint": [pair for pair in zip(handover.constraints, constraints, strict=True) if pair[1]],
    }
