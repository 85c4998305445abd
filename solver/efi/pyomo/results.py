"""The results of the new interface, `pyomo.contrib.solver`."""

from functools import cache
from typing import Any

from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition

from efi.pyomo.copying import copy_config
from efi.pyomo.loader import Loader
from efi.pyomo.outcome import Outcome
from efi.solution import Status

CONDITIONS = {
    Status.optimal: TerminationCondition.convergenceCriteriaSatisfied,
    Status.infeasible: TerminationCondition.provenInfeasible,
    Status.unbounded: TerminationCondition.unbounded,
    Status.time_limit: TerminationCondition.maxTimeLimit,
    Status.iteration_limit: TerminationCondition.iterationLimit,
    Status.interrupted: TerminationCondition.interrupted,
    Status.numerical_trouble: TerminationCondition.error,
}


class EfiResults(Results):
    """Unlike Pyomo's own, these can be pickled and copied. The model goes with them."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _results_with, (self.value(),)


def _results_with(fields: dict[str, Any]) -> EfiResults:
    return EfiResults().set_value(fields)


def results_of(outcome: Outcome) -> EfiResults:
    figures = {"message": outcome.message, **outcome.figures()}
    results, status = copy_config(_blank_results(tuple(figures))), outcome.solution.status
    results.termination_condition = CONDITIONS[status]
    if outcome.has_point:
        results.solution_status = (
            SolutionStatus.optimal if status == Status.optimal else SolutionStatus.feasible
        )
    results.incumbent_objective = outcome.objective
    results.objective_bound = outcome.objective_bound
    results.solution_loader = Loader(outcome)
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
