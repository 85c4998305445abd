"""The Simplex that a solver keeps from one solve to the next, for as long as the matrix stays the same."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy

import numpy as np

from efi.model.arrays import Arrays
from efi.model.control import Control
from efi.model.options import DEFAULTS, Options
from efi.model.outcomes import PROCEED, VERDICTS
from efi.model.result import Result
from efi.simplex.magnification import settle
from efi.simplex.simplex import Simplex

# Whoever sets one of these studies the inverse, and wants every solve to begin with a fresh one.
STUDY_OPTIONS = ("inverse", "update", "pivoting", "reinversion", "trace")


class KeptSimplex:
    """Each method takes it out and puts it back, so no two threads share it and it outlives no error."""

    def __init__(self, outlives_lp: bool = True) -> None:
        self._copies = outlives_lp  # since users edit their arrays in place
        self._idle: list[Simplex] = []

    def solve(self, lp: Arrays, start: Result, control: Control) -> Result:
        method = control.options.simplex_method
        return self._use(lp, start, control, lambda simplex: simplex.solve(control, method))

    def settle(self, lp: Arrays, claim: Result, control: Control) -> Result:
        return self._use(lp, claim, control, lambda simplex: settle(simplex, claim, control))

    def prepare(self, lp: Arrays, answer: Result, control: Control) -> None:
        """Scale and invert now, so that the next solve need not."""
        if answer.basis is not None and answer.outcome in VERDICTS and not _is_study(control.options):
            with suppress(MemoryError):  # the answer is worth more
                self._use(lp, answer, control, lambda simplex: simplex.prepare(control))

    def _use(self, lp: Arrays, start: Result, control: Control, job: Callable[[Simplex], Result]) -> Result:
        simplex, options = None, control.options
        with suppress(IndexError):
            simplex = self._idle.pop()
        if simplex and start.basis and _suits(simplex, lp, options):
            _take_changes(simplex, lp)
            simplex.set_basis(start.basis)
        else:
            simplex = Simplex(deepcopy(lp) if self._copies else lp, options, start.basis)
        result = job(simplex)
        self._idle = [simplex] if result.outcome in (*VERDICTS, PROCEED) and not _is_study(options) else []
        return result


def _take_changes(simplex: Simplex, lp: Arrays) -> None:
    lower, upper = lp.line_bounds()
    variables = np.flatnonzero((lower != simplex.bounds[0]) | (upper != simplex.bounds[1]))
    simplex.set_bounds(variables, lower[variables], upper[variables])
    columns = np.flatnonzero(lp.cost != simplex.lp.cost)
    simplex.set_costs(columns, lp.cost[columns])


def _is_study(options: Options) -> bool:
    return any(getattr(options, name) != getattr(DEFAULTS, name) for name in STUDY_OPTIONS)


def _suits(simplex: Simplex, lp: Arrays, options: Options) -> bool:
    old = simplex.lp
    pairs = (old.rows, lp.rows), (old.start, lp.start), (old.row, lp.row), (old.value, lp.value)
    is_set_alike = simplex.options.scaling == options.scaling and not _is_study(options)
    return is_set_alike and all(np.array_equal(*pair) for pair in pairs)
