"""The bounds of the columns at a node, and their propagation through the rows.

A *signed column* s is v_s = x_j for s = 2j, and v_s = -x_j for s = 2j + 1. So every bound is a lower bound,
v_s >= bound[s], and every side of a row is  sum a_s v_s <= limit  with positive a. Then

    slack = limit - sum a_s bound[s]        v_s <= bound[s] + slack / a_s

and a negative slack proves the node infeasible. Row 0 is the objective, with the cutoff as its limit. The
sums are kept up to date only to tell which rows are worth reading. What is concluded rests on a fresh sum.
See Achterberg, Constraint integer programming, thesis, Berlin, 2007.
"""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore, from_arrays
from efi.mip.clock import Clock
from efi.mip.program import MIP
from efi.model.arrays import Flags, Floats

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import INFINITY, floor

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
FEASIBILITY = cython.declare(cython.double, tolerances.FEASIBILITY)
ROUNDING = cython.declare(cython.double, tolerances.ROUNDING)
NEGLIGIBLE = cython.declare(cython.double, tolerances.PRESOLVE_NEGLIGIBLE)
FAR_BOUND = cython.declare(cython.double, tolerances.FAR_BOUND)

WORTHWHILE_SHARE = cython.declare(cython.double, 0.05)  # of its range, by which a new bound must be tighter
NARROW_RANGE = cython.declare(cython.double, 1000.0)  # of a whole column, within which any step counts
MOST_PASSES = cython.declare(cython.double, 20.0)  # over the matrix, for one propagation


class Domain:
    """`whole` marks the columns that may be taken as integer. `root` has the bounds that hold everywhere."""

    def __init__(self, mip: MIP, whole: Flags, clock: Clock) -> None:
        lp = mip.lp
        self.arena = arena = Arena()
        self.clock, self.columns = clock, lp.columns
        self.bounds = np.column_stack((lp.col_lower, -lp.col_upper)).ravel()
        self.root_bounds = np.array(self.bounds)
        self.bound, self.root = arena.borrow_doubles(self.bounds), arena.borrow_doubles(self.root_bounds)
        self.whole, self.integer = arena.borrow_flags(whole), arena.borrow_flags(mip.integer)
        self.link, self.links = arena.borrow_ints(mip.links.ravel()), len(mip.links)

        most: cython.int = 2 * lp.rows + 1
        self.rows, self.count = SparseStore(most), 0
        self.limit, self.activity, self.infinite = arena.doubles(most), arena.doubles(most), arena.ints(most)
        self.reach = arena.doubles(most)  # the first span of each row
        self.span = arena.doubles(2 * len(lp.value) + lp.columns)  # of each term at first, in falling order
        self.queue, self.queued, self.head, self.waiting = arena.ints(most), arena.flags(most), 0, 0
        self.uses = SparseStore(2 * lp.columns)
        self.room, self.length = 64, 0
        self.trail, self.earlier = arena.ints(self.room), arena.doubles(self.room)
        self.is_empty, self.cutoff = False, INFINITY
        self._load(mip)

    def _load(self, mip: MIP) -> None:
        lp, arena = mip.lp, Arena()
        given, costly = SparseStore(lp.rows), np.flatnonzero(lp.cost).astype(np.int32)
        given.transpose(from_arrays(lp.value, lp.row, lp.start), self.columns, lp.rows)
        objective = from_arrays(lp.cost[costly], costly, np.array([0, len(costly)], np.int32))
        lower, upper = arena.borrow_doubles(lp.row_lower), arena.borrow_doubles(lp.row_upper)
        order = arena.ints(self.columns)
        self._add_row(objective, 0, 1.0, INFINITY, order)
        for i in range(cython.cast(cython.int, lp.rows)):
            if upper[i] < INFINITY:
                self._add_row(given, i, 1.0, upper[i], order)
            if lower[i] > -INFINITY:
                self._add_row(given, i, -1.0, -lower[i], order)
        self.uses.transpose(self.rows, self.count, 2 * self.columns)
        for j in range(self.columns):
            self.is_empty |= self.width(j) < 0.0
        self.clock.count(30.0 * self.rows.used + 10.0 * self.columns)

    def _add_row(
        self,
        given: SparseStore,
        line: cython.int,
        side: cython.double,
        limit: cython.double,
        order: cython.p_int,
    ) -> cython.int:
        i, length = self.count, given.end[line] - given.start[line]
        first = self.rows.open(i, length)
        key = cython.address(self.span[first]) if cython.compiled else self.span[first:]
        for k in range(length):
            order[k] = given.start[line] + k
            key[k] = -abs(given.value[order[k]]) * self.width(given.index[order[k]])
        sort_by(key, order, length)
        for k in range(length):
            a, key[k] = side * given.value[order[k]], -key[k]
            self.rows.index[first + k] = 2 * given.index[order[k]] + (a < 0.0)
            self.rows.value[first + k] = abs(a)
        self.rows.close(i, first + length)
        self.limit[i], self.reach[i] = limit, key[0] if length else 0.0
        self.count += 1
        self._sum(i)
        self._enqueue(i)
        return 0

    def width(self, j: cython.int) -> cython.double:
        return -self.bound[2 * j + 1] - self.bound[2 * j]

    def root_width(self, j: cython.int) -> cython.double:
        return -self.root[2 * j + 1] - self.root[2 * j]

    def is_binary(self, j: cython.int) -> cython.bint:
        return self.whole[j] and self.root_width(j) == 1.0

    def locks(self, s: cython.int) -> cython.int:
        """The rows that may object if v_s rises."""
        count: cython.int = self.uses.end[s] - self.uses.start[s]
        return count - (count > 0 and self.uses.index[self.uses.start[s]] == 0)

    def root_box(self) -> tuple[Floats, Floats]:
        return self.root_bounds[0::2], -self.root_bounds[1::2]

    def box(self) -> tuple[Floats, Floats]:
        return self.bounds[0::2], -self.bounds[1::2]

    def set_cutoff(self, cutoff: cython.double) -> None:
        self.cutoff = self.limit[0] = cutoff
        self._enqueue(0)

    def tighten(self, s: cython.int, value: cython.double) -> cython.int:
        """Demand v_s >= value."""
        old = self.bound[s]
        if value > -self.bound[s ^ 1]:
            self.is_empty = True
        if value <= old or self.is_empty:
            return 0
        if self.length == self.room:
            self.room *= 2
            self.trail = self.arena.resize_ints(self.trail, self.room)
            self.earlier = self.arena.resize_doubles(self.earlier, self.room)
        self.trail[self.length], self.earlier[self.length], self.bound[s] = s, old, value
        self.length += 1
        row, a, activity, infinite = self.uses.index, self.uses.value, self.activity, self.infinite
        was_open: cython.int = old == -INFINITY
        change = value if was_open else value - old
        for k in range(self.uses.start[s], self.uses.end[s]):
            i = row[k]
            activity[i] += a[k] * change
            infinite[i] -= was_open
            if self.limit[i] - activity[i] < self.reach[i] and infinite[i] <= 1:
                self._enqueue(i)
        self.clock.work = self.clock.work + 6.0 * (self.uses.end[s] - self.uses.start[s]) + 20.0
        return 0

    def fix(self, j: cython.int, value: cython.double) -> cython.int:
        self.tighten(2 * j, value)
        return self.tighten(2 * j + 1, -value)

    def undo(self, length: cython.int) -> None:
        """Go back to when the trail was so long."""
        row, a, activity, infinite = self.uses.index, self.uses.value, self.activity, self.infinite
        while self.length > length:
            self.length -= 1
            s, old = self.trail[self.length], self.earlier[self.length]
            was_open: cython.int = old == -INFINITY
            change = self.bound[s] if was_open else self.bound[s] - old
            self.bound[s] = old
            for k in range(self.uses.start[s], self.uses.end[s]):
                activity[row[k]] -= a[k] * change
                infinite[row[k]] += was_open
        self.is_empty = False

    def commit(self) -> None:
        """The present bounds hold everywhere."""
        for k in range(self.length):
            self.root[self.trail[k]] = self.bound[self.trail[k]]
        self.length = 0

    def propagate(self) -> cython.bint:
        """False if no point is left."""
        last = self.clock.work + MOST_PASSES * (self.rows.used + 1000.0)
        while True:
            while self.waiting:
                i = self.queue[self.head]
                self.head = self.head + 1 if self.head + 1 < self.count else 0
                self.waiting -= 1
                if not self.is_empty and self.clock.work < last:
                    self._read_row(i)
                self.queued[i] = False
            length = self.length
            for k in range(self.links):
                if self.bound[2 * self.link[2 * k] + 1] == 0.0:
                    self.fix(self.link[2 * k + 1], 0.0)
            if self.length == length:
                return not self.is_empty

    def _enqueue(self, i: cython.int) -> None:
        if not self.queued[i] and self.limit[i] < INFINITY:
            place = self.head + self.waiting
            self.queue[place - self.count if place >= self.count else place], self.queued[i] = i, True
            self.waiting += 1

    def _sum(self, i: cython.int) -> cython.double:
        """Sum the row afresh, and return how much rounding may have changed its slack."""
        column, a, bound = self.rows.index, self.rows.value, self.bound
        total = 0.0
        size: cython.double = abs(self.limit[i])
        infinite: cython.int = 0
        for k in range(self.rows.start[i], self.rows.end[i]):
            if bound[column[k]] == -INFINITY:
                infinite += 1
            else:
                total += a[k] * bound[column[k]]
                size += abs(a[k] * bound[column[k]])
        self.activity[i], self.infinite[i] = total, infinite
        self.clock.work = self.clock.work + 2.0 * (self.rows.end[i] - self.rows.start[i])
        return ROUNDING * size

    def _read_row(self, i: cython.int) -> cython.int:
        column, a, bound = self.rows.index, self.rows.value, self.bound
        first, last, slack = self.rows.start[i], self.rows.end[i], self.limit[i] - self.activity[i]
        k = first
        if self.infinite[i]:
            while k < last and bound[column[k]] > -INFINITY:
                k += 1
            if self.infinite[i] == 1 and self._is_tighter(column[k], slack / a[k]):
                doubt = self._sum(i)
                self._cap(column[k], 0.0, self.limit[i] - self.activity[i], a[k], doubt)
            return 0
        doubt = -1.0
        if slack < 0.0:
            doubt = self._sum(i)
            if self.activity[i] - self.limit[i] > INTEGRALITY + doubt:
                self.is_empty = True
                return 0
            slack = max(self.limit[i] - self.activity[i], 0.0)
        while k < last and self.span[k] > slack:
            s = column[k]
            if a[k] * (-bound[s ^ 1] - bound[s]) > slack and self._is_tighter(s, bound[s] + slack / a[k]):
                if doubt < 0.0:
                    doubt = self._sum(i)
                    slack = max(self.limit[i] - self.activity[i], 0.0)
                self._cap(s, bound[s], slack, a[k], doubt)
            k += 1
        self.clock.work = self.clock.work + 3.0 * (k - first) + 10.0
        return 0

    def _is_tighter(self, s: cython.int, cap: cython.double) -> cython.bint:
        """Is v_s <= cap enough of a gain to be worth passing on?"""
        old, width = -self.bound[s ^ 1], self.width(s >> 1)
        if not abs(cap) < FAR_BOUND or old == INFINITY:
            return abs(cap) < FAR_BOUND
        if self.whole[s >> 1] and width <= NARROW_RANGE:
            return cap < old - INTEGRALITY
        return old - cap > WORTHWHILE_SHARE * (width if width < INFINITY else 1.0 + abs(old)) + INTEGRALITY

    def _cap(
        self, s: cython.int, base: cython.double, slack: cython.double, a: cython.double, doubt: cython.double
    ) -> cython.int:
        cap = base + slack / a
        if self.whole[s >> 1]:
            cap = floor(cap + INTEGRALITY + (FEASIBILITY + doubt) / a)
        elif doubt > a * NEGLIGIBLE * (1.0 + abs(cap)):
            cap += doubt / a
        return self.tighten(s ^ 1, -cap)
