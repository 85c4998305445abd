"""The results of the new interface, `pyomo.contrib.solver`."""

from functools import cache
from typing import Any

from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition

from efi.interfaces.pyomo.copying import copy_config
from efi.interfaces.pyomo.loader import Loader
from efi.interfaces.pyomo.solved_model import SolvedModel
from efi.model.solution import Status

CONDITIONS = {
    Status.optimal: TerminationCondition.convergenceCriteriaSatisfied,
    Status.infeasible: TerminationCondition.provenInfeasible,
    Status.unbounded: TerminationCondition.unbounded,
    Status.time_limit: TerminationCondition.maxTimeLimit,
    Status.iteration_limit: TerminationCondition.iterationLimit,
    Status.node_limit: TerminationCondition.iterationLimit,
    Status.interrupted: TerminationCondition.interrupted,
    Status.numerical_trouble: TerminationCondition.error,
}


class EfiResults(Results):
    """Unlike Pyomo's own, these can be pickled and copied. The model goes with them."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _results_with, (self.value(),)


def _results_with(fields: dict[str, Any]) -> EfiResults:
    return EfiResults().set_value(fields)


def results_of(solved: SolvedModel) -> EfiResults:
    figures = {"message": solved.message, **solved.figures()}
    results, status = copy_config(_blank_results(tuple(figures))), solved.solution.status
    results.termination_condition = CONDITIONS[status]
    if solved.has_point:
        results.solution_status = SolutionStatus["optimal" if status == Status.optimal else "feasible"]
    results.incumbent_objective = solved.objective
    results.objective_bound = solved.objective_bound
    results.solution_loader = Loader(solved)
    extra_info = results.extra_info
    for name, figure in figures.items():
        extra_info[name] = figure
    return results


@cache
def _blank_results(figures: tuple[str, ...]) -> EfiResults:
    results = EfiResults()
    results.timing_info.timer = results.timing_info.handover_time = None
    for name in figures:
        results.extra_info.add(name, None)
    return results
