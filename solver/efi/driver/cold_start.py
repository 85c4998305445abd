"""A solve with no basis: presolve, scale, run a method, and undo."""

from efi.crossover.method import cross_over
from efi.driver.race import Race, crew_for
from efi.driver.rays import find_ray
from efi.model.arrays import Arrays
from efi.model.basis import Basis
from efi.model.control import Control
from efi.model.outcomes import DIVERGING, ESTIMATED, WORK_LIMIT
from efi.model.result import Result, unsolved
from efi.pdhg.method import pdhg
from efi.simplex.engine import simplex
from efi.simplex.starting_basis import slack_basis
from efi.transforms.presolve import Presolve
from efi.transforms.scaling import Scaling

PATIENCE, LEAST_PATIENCE = 5.0, 2e7  # the work of a crossover: times that of its estimate, and more


def solve_afresh(lp: Arrays, control: Control) -> Result:
    """By the method that the user has named, or else by whichever wins the race."""
    reduced, method = _Reduced(lp, control), control.options.method
    small, inside = reduced.lp, reduced.inside(control)
    if method == "dual" or method == "primal":
        return reduced.undo(simplex(small, unsolved(small), inside, method))
    if method == "pdhg":
        with crew_for(small, control) as crew:
            return _by_pdhg(reduced, control._replace(team=crew.team))
    with Race(small, inside) as race:
        if race.is_on:
            result = _by_pdhg(reduced, race.paced(control))
            if race.is_lost_by_dual():
                return result
        return reduced.undo(race.dual_result())


class _Reduced:
    def __init__(self, given: Arrays, control: Control) -> None:
        self.given, self.presolve, self.scaling = given, Presolve(control), Scaling(control.options.scaling)
        self.lp = self.scaling.apply(self.presolve.apply(given))

    def inside(self, control: Control) -> Control:
        return self.scaling.inside(self.presolve.inside(control))

    def undo(self, result: Result) -> Result:
        return self.presolve.undo(self.scaling.undo(result))


def _by_pdhg(reduced: _Reduced, control: Control, has_optimum: bool = False) -> Result:
    result = reduced.undo(_estimate_and_cross_over(reduced.lp, reduced.inside(control), has_optimum))
    if result.outcome == DIVERGING:
        claim = find_ray(reduced.given, result, control, _auxiliary)
        return claim._replace(sizes=result.sizes) if claim else _by_pdhg(reduced, control, has_optimum=True)
    return result


def _estimate_and_cross_over(lp: Arrays, control: Control, has_optimum: bool) -> Result:
    """A crossover that costs far more than its estimate began too soon, and gets a better one."""
    statuses, totals, least_work = slack_basis(lp), control.totals, 0.0
    start = unsolved(lp, Basis(statuses[: lp.columns], statuses[lp.columns :]))
    while True:
        before = totals.work
        result = pdhg(lp, start, control, has_optimum, least_work)
        if result.outcome != ESTIMATED:
            return result
        least_work = PATIENCE * (totals.work - before) + LEAST_PATIENCE
        result = cross_over(lp, result, control.allowing(least_work))
        if result.outcome != WORK_LIMIT or control.is_out_of_work():
            return result
        control.log("The estimate was too rough: making a better one")


def _auxiliary(lp: Arrays, start: Result, control: Control) -> Result:
    return _by_pdhg(_Reduced(lp, control), control, has_optimum=True)
