"""Choosing the entering variable: the bound-flipping ratio test with Harris's tolerance.

As the dual step t grows, variable j keeps the right sign while  slack[j] - t rate[j] >= 0.  Past that
breakpoint it must flip to its other bound, and the slope of the dual objective, at first the leaving
variable's violation, falls by rate[j] (upper[j] - lower[j]). The step goes on while the slope is positive.

Breakpoints are passed in groups: all those within  min (slack + tolerance) / rate  of the rest count as
tied, so the largest pivot among them can be taken. If the last group offers only a poor pivot, an
earlier group is used. Each group costs a scan of the rest, so after a few the rest go into a heap.
See Koberstein, The dual simplex method (2005).
"""

import cython

from efi.kernel.arena import Arena
from efi.simplex.pivot_row import PivotRow
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_ZERO

FEW_BREAKPOINTS = cython.declare(cython.int, 24)
SCANNED_GROUPS = cython.declare(cython.int, 16)
GOOD_PIVOT_SHARE = cython.declare(cython.double, 0.1)


class DualRatioTest:
    """After `choose`: `entering`, the size of its `pivot`, and variable[:flips] to flip."""

    def __init__(self, state: State) -> None:
        self.arena = Arena()
        self.state = state
        room = state.variables + 1
        self.variable, self.group_end = self.arena.ints(room), self.arena.ints(room + 1)
        self.rate, self.slack = self.arena.doubles(room), self.arena.doubles(room)

    def choose(
        self, row: PivotRow, direction: cython.double, violation: cython.double, least_pivot: cython.double
    ) -> cython.bint:
        """`direction` is 1 if the leaving variable must fall, -1 if it must rise. False if none can enter."""
        self._collect(row, direction, least_pivot)
        if not self.count:
            return False
        bound = self._drop_unreachable(violation)
        if self.count > FEW_BREAKPOINTS:
            self._narrow(bound, violation)
        self._form_groups(bound, violation)
        good = min(GOOD_PIVOT_SHARE * self.rate[self._largest_rate(0, self.group_end[self.groups])], 1.0)
        group = self.groups - 1
        best = self._largest_rate(self.group_end[group], self.group_end[group + 1])
        while self.rate[best] < good:
            group -= 1
            best = self._largest_rate(self.group_end[group], self.group_end[group + 1])
        self.entering, self.flips = self.variable[best], self.group_end[group]
        self.pivot = self.rate[best]
        return True

    def _collect(self, row: PivotRow, direction: cython.double, least_pivot: cython.double) -> None:
        move, index, alpha, variable, rate = self.state.move, row.index, row.value, self.variable, self.rate
        count: cython.int = 0
        for k in range(row.count):
            variable[count], rate[count] = index[k], direction * alpha[k] * move[index[k]]
            count += rate[count] > least_pivot
        if self.state.free_count:
            for k in range(row.count):
                variable[count], rate[count] = index[k], abs(alpha[k])
                count += (self.state.status[index[k]] == AT_ZERO) & (abs(alpha[k]) > least_pivot)
        self.count = count

    def _drop_unreachable(self, slope: cython.double) -> cython.double:
        """Nothing beyond a breakpoint that takes the whole slope matters. Return the first Harris bound."""
        move, reduced_cost = self.state.move, self.state.reduced_cost
        lower, upper = self.state.lower, self.state.upper
        variable, rate, slack, tolerance = self.variable, self.rate, self.slack, self.state.dual_tolerance
        reach: cython.double = INFINITY
        first_bound: cython.double = INFINITY
        count: cython.int = 0
        for k in range(self.count):
            j, a = variable[k], rate[k]
            room = move[j] * reduced_cost[j]
            if room <= reach * a:
                room = max(room, 0.0)
                variable[count], rate[count], slack[count] = j, a, room
                count += 1
                bound = (room + tolerance) / a
                first_bound = min(first_bound, bound)
                if a * (upper[j] - lower[j]) >= slope:
                    reach = min(reach, bound)
        self.count = count
        self.count = self._bring_forward(0, reach)
        return first_bound

    def _narrow(self, bound: cython.double, slope: cython.double) -> None:
        """Among many breakpoints, find roughly where the slope runs out, by steps that grow fourfold."""
        passed = 0
        while passed < self.count and slope > 0.0:
            bound *= 4.0
            reached = self._bring_forward(passed, bound)
            slope -= self._slope_lost(passed, reached)
            passed = reached
        self.count = passed

    def _form_groups(self, bound: cython.double, slope: cython.double) -> None:
        self.groups = self.group_end[0] = passed = 0
        while not passed or (passed < self.count and slope > 0.0):  # rounding may have left `count` zero
            if self.groups < SCANNED_GROUPS:
                bound = self._harris_bound(passed) if passed else bound
                reached = max(self._bring_forward(passed, bound), passed + 1)
            else:
                if self.groups == SCANNED_GROUPS:
                    for place in range((self.count - passed) // 2, 0, -1):
                        self._sift(place, self.count - passed)
                reached = self._pop_group(passed)
            slope -= self._slope_lost(passed, reached)
            self.groups += 1
            self.group_end[self.groups] = passed = reached

    def _pop_group(self, first: cython.int) -> cython.int:
        """Move the next group out of the heap, which holds all from `first` on; return where it ends."""
        top, end = self.count - 1, first
        bound: cython.double = INFINITY
        while end <= top and not self.slack[top] > bound * self.rate[top]:
            bound = min(bound, (self.slack[top] + self.state.dual_tolerance) / self.rate[top])
            self._swap(top, end)
            end += 1
            self._sift(1, self.count - end)
        return end

    def _sift(self, place: cython.int, size: cython.int) -> None:
        """Place p of the heap is breakpoint count - p, so that what leaves it lines up in rising order."""
        while 2 * place <= size:
            child = 2 * place
            if child < size and self._is_before(self.count - child - 1, self.count - child):
                child += 1
            if not self._is_before(self.count - child, self.count - place):
                return
            self._swap(self.count - child, self.count - place)
            place = child

    def _is_before(self, k: cython.int, other: cython.int) -> cython.bint:
        return self.slack[k] * self.rate[other] < self.slack[other] * self.rate[k]

    def _swap(self, k: cython.int, other: cython.int) -> None:
        variable, rate, slack = self.variable, self.rate, self.slack
        variable[k], variable[other] = variable[other], variable[k]
        rate[k], rate[other] = rate[other], rate[k]
        slack[k], slack[other] = slack[other], slack[k]

    def _bring_forward(self, first: cython.int, bound: cython.double) -> cython.int:
        """From `first` on, put the breakpoints up to the bound before the others; return where they end."""
        rate, slack = self.rate, self.slack
        end = first
        for k in range(first, self.count):
            if not slack[k] > bound * rate[k]:
                self._swap(k, end)
                end += 1
        return end

    def _slope_lost(self, first: cython.int, last: cython.int) -> cython.double:
        lost = 0.0
        for k in range(first, last):
            lost += self.rate[k] * (self.state.upper[self.variable[k]] - self.state.lower[self.variable[k]])
        return lost

    def _harris_bound(self, first: cython.int) -> cython.double:
        bound: cython.double = INFINITY
        for k in range(first, self.count):
            if self.slack[k] + self.state.dual_tolerance < bound * self.rate[k]:
                bound = (self.slack[k] + self.state.dual_tolerance) / self.rate[k]
        return bound

    def _largest_rate(self, first: cython.int, last: cython.int) -> cython.int:
        best = first
        for k in range(first + 1, last):
            if self.rate[k] > self.rate[best]:
                best = k
        return best
