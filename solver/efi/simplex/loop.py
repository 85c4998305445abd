"""The loop that both simplex methods run in, with its safeguards.

A verdict counts only when it comes from values computed afresh. An unstable pivot is tried again after a
reinversion. A long run of steps that gain nothing is met with ever stronger perturbation, and a run
that wanders in rounding error, or does not end, is given up, so that the caller can try the other method.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.sparse_vector import Vector
from efi.simplex.monitor import Monitor
from efi.simplex.perturbation import Perturbation
from efi.simplex.pivot_row import PivotRow
from efi.simplex.reinversion import Reinversion
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.outcomes import CUTOFF, OPTIMAL, PROCEED, TIME_LIMIT, TROUBLE, UNSTABLE_PIVOT

FRESH_PIVOT = cython.declare(cython.double, tolerances.FRESH_PIVOT)
WORN_PIVOT = cython.declare(cython.double, tolerances.WORN_PIVOT)
PIVOT_DRIFT = cython.declare(cython.double, tolerances.PIVOT_DRIFT)
PIVOT_DISAGREEMENT = cython.declare(cython.double, tolerances.PIVOT_DISAGREEMENT)

YOUNG_AGE = cython.declare(cython.int, 10)  # updates that an inverse carries and still counts as accurate
STALL_STEPS = cython.declare(cython.int, 100)
STRONGEST = cython.declare(cython.double, 100.0)  # perturbation, against the first
WANDERING_STEPS = cython.declare(cython.int, 2000)  # and one more for each row
MOST_REPAIRS = cython.declare(cython.int, 200)
MOST_RETURNS = cython.declare(cython.int, 10)


class PivotLoop:
    def __init__(
        self,
        state: State,
        reinversion: Reinversion,
        monitor: Monitor,
        perturbation: Perturbation,
        row: PivotRow,
    ) -> None:
        self.state, self.reinversion, self.monitor = state, reinversion, monitor
        self.perturbation, self.row = perturbation, row
        self.column = Vector(state.rows)
        self.lowest = [INFINITY, INFINITY]  # the least objective so far in each phase
        self.lowest_at = 0

    def iterate(self) -> cython.int:
        """PROCEED after a step or after setting a candidate aside; otherwise why there was no step."""
        raise NotImplementedError

    def recompute(self) -> None:
        """Compute values, prices and merits from the inverse."""

    def break_ties(self, strength: cython.double) -> None:
        """Perturb the problem."""

    def phase_objective(self) -> cython.double:
        """What the steps of this phase bring down. Call after `recompute`."""
        return 0.0

    def begin(self) -> cython.int:
        variables: cython.longlong = self.state.variables
        self.most_iterations = self.state.iterations + 10_000 + 100 * variables
        self.most_repairs = self.reinversion.repairs + MOST_REPAIRS + self.state.rows // 10
        self.most_returns, self.strength = self.reinversion.returns + MOST_RETURNS, 1.0
        self.degenerate_steps = 0
        self._forget_progress()
        if self.row.horizon == INFINITY:
            self.row.rebuild()
        return self.refresh(not self.reinversion.trusts_updates)

    def iterate_to_end(self) -> cython.int:
        """After `begin`, or to go on from a work limit."""
        while (
            self.state.iterations < self.most_iterations
            and self.reinversion.repairs < self.most_repairs
            and self.reinversion.returns < self.most_returns
            and self.idle_steps < WANDERING_STEPS + self.state.rows
        ):
            outcome = self.iterate()
            if outcome == PROCEED:
                if self.degenerate_steps >= STALL_STEPS:
                    self.break_ties(self.strength)
                    if self.strength < STRONGEST:
                        self._forget_progress()
                    self.degenerate_steps, self.strength = 0, min(1.25 * self.strength, STRONGEST)
                if self.reinversion.is_due():
                    self.refresh(True)
            elif TIME_LIMIT <= outcome <= CUTOFF:
                return outcome
            elif outcome == OPTIMAL and self.reinversion.trusts_updates and not self.refusals:
                return outcome  # the caller computes the values afresh
            elif not self.fresh:
                self.refresh(True)
            else:
                return (
                    TROUBLE
                    if outcome == UNSTABLE_PIVOT or (outcome == OPTIMAL and self.refusals)
                    else outcome
                )
        return TROUBLE

    def refresh(self, invert: cython.bint) -> cython.int:
        reinversions = self.reinversion.count
        self.monitor.note(-1)
        is_changed: cython.bint = invert and self.reinversion.invert()
        self.refusals = 0
        self.recompute()
        if is_changed or self.row.horizon < INFINITY:
            self.row.rebuild()
        self._note_progress()
        self.reinversion.finish()
        self.fresh = self.state.inverse.age == 0
        return self.monitor.note(0 if self.reinversion.count > reinversions else -1)

    def _forget_progress(self) -> None:
        self.lowest[0] = self.lowest[1] = INFINITY
        self.idle_steps, self.lowest_at = 0, self.state.iterations

    def _note_progress(self) -> None:
        phase_objective, phase = self.phase_objective(), self.state.phase - 1
        if phase_objective < self.lowest[phase]:
            self.lowest[phase], self.lowest_at = phase_objective, self.state.iterations
        self.idle_steps = self.state.iterations - self.lowest_at

    def least_pivot(self) -> cython.double:
        return FRESH_PIVOT if self.state.inverse.age < YOUNG_AGE else WORN_PIVOT

    def trusts(self, by_row: cython.double, by_column: cython.double) -> cython.bint:
        """Whether the two computations of a pivot agree well enough to take it."""
        difference, size = abs(by_row - by_column), min(abs(by_row), abs(by_column))
        if difference <= PIVOT_DRIFT * size:
            return True
        if 0 < self.state.inverse.age < YOUNG_AGE and size > PIVOT_DISAGREEMENT:
            self.reinversion.tighten()
        return self.fresh and difference <= PIVOT_DISAGREEMENT * size

    def count_iteration(self, degenerate: cython.bint) -> None:
        self.state.iterations = self.state.iterations + 1
        self.degenerate_steps = self.degenerate_steps + 1 if degenerate else 0
        self.fresh = False
