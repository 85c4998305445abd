"""Reinverting the basis, and recovering when it proves singular.

If several pivots led there, one of them was bad: go back to the last good basis, and for a while
reinvert twice as often as those pivots did. If one pivot did, or the basis was given so, replace the
dependent columns with the slacks of the rows left over. Either way the pivot threshold is raised.

A solve begins and ends on a fresh inverse, unless it `trusts_updates`: for a few pivots, that would cost more
than they do. The certificate of its answer shows whether the trust was deserved.

Rounding errors can also lead round a circle of bases. `returns` counts the times that one has come back.
"""

import cython

from efi.inverse.schedule import Schedule
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.simplex.state import State

if not cython.compiled:
    from efi.model.basis import BASIC

STRICTEST_PIVOT_THRESHOLD = cython.declare(cython.double, tolerances.STRICTEST_PIVOT_THRESHOLD)
LONGEST_CYCLE = cython.declare(cython.int, 16)  # in reinversions


class Reinversion:
    def __init__(self, state: State, schedule: Schedule) -> None:
        self.arena = Arena()
        self.state, self.schedule = state, schedule
        self.good_basic, self.good_status = self.arena.ints(state.rows), self.arena.flags(state.variables)
        self.landmark = -1
        self.count = self.returns = self.repairs = self.careful_age = self.careful_until = 0
        self.inverted = self.trusts_updates = False

    def end_solve(self) -> None:
        """Before the state's counts start again from zero."""
        self.finish()
        self.careful_until = 0

    def invert_new_basis(self) -> None:
        self.inverted = False
        with cython.nogil:
            self.invert()

    def catch_up(self) -> None:
        if not self.trusts_updates:
            with cython.nogil:
                self.invert()

    def is_due(self) -> cython.bint:
        if self.state.iterations < self.careful_until and self.state.inverse.age >= self.careful_age:
            return True
        return self.schedule.is_due(self.state.inverse, self.state.iterations)

    def invert(self) -> cython.int:
        """Leave a fresh inverse. True means that the basis had to change."""
        age = self.state.inverse.age if self.inverted else 0
        if self.inverted and not age:
            return False
        self.work_before = self.state.total_work()
        self.count += 1
        self.inverted = self.state.is_restored = False  # the first in case the inversion is stopped
        missing = self.state.inverse.invert(self.state.matrix, self.state.basic)
        changed: cython.bint = missing > 0
        if missing and age:
            self.tighten()
        if missing and age > 1:
            self._go_back()
            self.careful_age, self.careful_until = age // 2, self.state.iterations + 2 * age
            missing = self.state.inverse.invert(self.state.matrix, self.state.basic)
        while missing:
            self._repair(missing)
            missing = self.state.inverse.invert(self.state.matrix, self.state.basic)
        assert self.state.inverse.age == 0
        self._remember()
        self.inverted = True
        return changed

    def finish(self) -> None:
        """Call once values and prices are computed again: that is part of the cost of reinverting."""
        if self.work_before >= 0.0:
            self.schedule.note_reinversion(self.state.total_work() - self.work_before, self.state.iterations)
        self.work_before = -1.0

    def tighten(self) -> None:
        self.state.inverse.threshold = min(2.5 * self.state.inverse.threshold, STRICTEST_PIVOT_THRESHOLD)

    def _remember(self) -> None:
        basic, good_basic = self.state.basic, self.good_basic
        status, good_status = self.state.status, self.good_status
        signature: cython.longlong = 0  # of the set of basic variables
        for position in range(self.state.rows):
            good_basic[position] = basic[position]
            scattered = (cython.cast(cython.longlong, basic[position]) + 1) * 48271 % 2147483647
            signature += scattered * scattered % 2147483647
        for j in range(self.state.variables):
            good_status[j] = status[j]
        self.returns += signature == self.landmark
        if self.count % LONGEST_CYCLE == 0:
            self.landmark = signature

    def _go_back(self) -> None:
        for position in range(self.state.rows):
            self.state.basic[position] = self.good_basic[position]
        for j in range(self.state.variables):
            self.state.status[j] = self.good_status[j]
        self.state.settle()

    def _repair(self, missing: cython.int) -> None:
        for k in range(missing):
            j = self.state.basic[self.state.inverse.dependent[k]]
            self.state.status[j] = self.state.nearer_bound(j, self.state.x[j])
        for k in range(missing):
            slack = self.state.columns + self.state.inverse.spare_rows[k]
            self.state.basic[self.state.inverse.dependent[k]], self.state.status[slack] = slack, BASIC
        self.state.settle()
        self.repairs += missing
