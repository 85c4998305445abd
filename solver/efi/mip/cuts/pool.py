"""The cuts that are not in the LP: new ones, and those that it has let go.

A cut is  a'x <= limit.  Its *efficacy* is its distance from the point. Each round takes the most effective,
but none that is nearly parallel to one taken, and the rest grow older until they are forgotten.
"""

import cython
import numpy as np
from scipy import sparse

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector
from efi.mip.domain import Domain
from efi.model.arrays import Floats

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import INFINITY, floor, rint, sqrt

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)
CUT_SPAN = cython.declare(cython.double, tolerances.CUT_SPAN)
CUT_SAFETY = cython.declare(cython.double, tolerances.CUT_SAFETY)

LEAST_EFFICACY = cython.declare(cython.double, 1e-5)
MOST_PARALLEL = cython.declare(cython.double, 0.7)  # the cosine between two cuts of one round
LIFE = cython.declare(cython.int, 10)  # rounds in a row in which a cut is not taken
LEAST_TIGHTENED = cython.declare(cython.double, 1e-3)  # the share of a coefficient that is still accurate
MOST_MULTIPLE = cython.declare(cython.int, 12)  # that is tried, to make coefficients whole


class CutPool:
    """A separator writes a cut by `add_signed`, and calls `offer`. `point` is what cuts are to cut off."""

    def __init__(self, domain: Domain, room: cython.int) -> None:
        self.arena = arena = Arena()
        self.domain, self.room, self.count = domain, room, 0
        self.cuts, self.limit, self.age = SparseStore(room), arena.doubles(room), arena.ints(room)
        self.draft, self.points = Vector(domain.columns), np.zeros(domain.columns)
        self.point = arena.borrow_doubles(self.points)
        self.magnitude = 0.0  # of the terms in the draft, before any cancelled
        self.longest: cython.int = 100 + domain.columns // 7

    def add_signed(self, s: cython.int, a: cython.double) -> None:
        self.draft.add(s >> 1, -a if s & 1 else a)
        self.magnitude = max(self.magnitude, abs(a))

    def offer(self, limit: cython.double) -> cython.bint:
        """Keep the draft if it is safe, short and violated."""
        is_kept: cython.bint = self.count < self.room and self._store(limit)
        self.domain.clock.count(30.0 * self.draft.count)
        self.draft.clear()
        self.magnitude = 0.0
        if not is_kept:
            return False
        self._tighten(self.count)
        self._make_whole(self.count)
        if not self._efficacy(self.count) > LEAST_EFFICACY:
            self.cuts.used = self.cuts.start[self.count]
            return False
        self.age[self.count] = 0
        self.count += 1
        return True

    def take_back(self, rows: sparse.csr_array, limits: Floats) -> None:
        arena = Arena()
        start = arena.borrow_ints(rows.indptr.astype(np.int32))
        column = arena.borrow_ints(rows.indices.astype(np.int32))
        a, limit = arena.borrow_doubles(rows.data), arena.borrow_doubles(limits)
        for i in range(cython.cast(cython.int, min(len(limits), self.room // 2 - self.count))):
            for k in range(start[i], start[i + 1]):
                self.draft.add(column[k], a[k])
            if self._store(limit[i]):
                self.age[self.count] = 0
                self.count += 1
            self.draft.clear()

    def _store(self, limit: cython.double) -> cython.bint:
        """As the next line, without fixed columns. A tiny entry is dropped or enlarged, as bounds allow."""
        column, value, root = self.draft.index, self.draft.value, self.domain.root
        largest: cython.double = 0.0
        for k in range(self.draft.count):
            if self.domain.root_width(column[k]) > 0.0:
                largest = max(largest, abs(value[column[k]]))
        if largest < CUT_SPAN * self.magnitude:  # nothing is left but rounding
            return False
        place = self.cuts.open(self.count, self.draft.count)
        for k in range(self.draft.count):
            j, a = column[k], value[column[k]]
            if a == CANCELLED:
                continue
            s: cython.int = 2 * j + (a < 0.0)
            least = CUT_SPAN * largest
            if abs(a) < least or self.domain.root_width(j) == 0.0:
                is_slight: cython.bint = abs(a) * self.domain.root_width(j) < largest
                if root[s] > -INFINITY and (is_slight or root[s ^ 1] == -INFINITY):
                    limit -= abs(a) * root[s]
                    continue
                limit -= (least - abs(a)) * root[s ^ 1]
                a = least if a > 0.0 else -least
            self.cuts.index[place], self.cuts.value[place] = j, a
            place += 1
        length = place - self.cuts.start[self.count]
        is_good: cython.bint = 0 < length <= self.longest and abs(limit) < INFINITY
        self.cuts.close(self.count, place if is_good else self.cuts.start[self.count])
        self.limit[self.count] = limit
        return is_good

    def _tighten(self, cut: cython.int) -> None:
        """As strengthening.py does for rows."""
        column, a, root = self.cuts.index, self.cuts.value, self.domain.root
        excess: cython.double = -self.limit[cut]
        for k in range(self.cuts.start[cut], self.cuts.end[cut]):
            excess -= abs(a[k]) * root[2 * column[k] + (a[k] > 0.0)]
        for k in range(self.cuts.start[cut], self.cuts.end[cut] if excess < INFINITY else 0):
            if self.domain.whole[column[k]] and abs(a[k]) > excess > LEAST_TIGHTENED * abs(a[k]):
                self.limit[cut] += (abs(a[k]) - excess) * root[2 * column[k] + (a[k] > 0.0)]
                a[k] = excess if a[k] > 0.0 else -excess

    def _make_whole(self, cut: cython.int) -> None:
        """Whole coefficients on integer columns let the limit be rounded down. Any other limit is eased."""
        column, a, first, last = self.cuts.index, self.cuts.value, self.cuts.start[cut], self.cuts.end[cut]
        least: cython.double = INFINITY
        size: cython.double = abs(self.limit[cut])
        is_integer: cython.bint = True
        for k in range(first, last):
            least, size = min(least, abs(a[k])), size + abs(a[k] * self.point[column[k]])
            is_integer &= self.domain.whole[column[k]]
        for multiple in range(1, MOST_MULTIPLE + 1 if is_integer else 0):
            factor, k = multiple / least, first
            while k < last and abs(factor * a[k] - rint(factor * a[k])) <= CUT_SAFETY * abs(factor * a[k]):
                k += 1
            if k == last:
                for k in range(first, last):
                    a[k] = rint(factor * a[k])
                self.limit[cut] = floor(factor * (self.limit[cut] + CUT_SAFETY * size) + INTEGRALITY)
                return
        self.limit[cut] += CUT_SAFETY * size

    def _efficacy(self, cut: cython.int) -> cython.double:
        column, a = self.cuts.index, self.cuts.value
        violation, square = -self.limit[cut], 0.0
        for k in range(self.cuts.start[cut], self.cuts.end[cut]):
            violation += a[k] * self.point[column[k]]
            square += a[k] * a[k]
        if violation > INTEGRALITY * min(sqrt(square), 1.0 + abs(self.limit[cut])):
            return violation / sqrt(square)
        return 0.0

    def _score(self, cut: cython.int) -> cython.double:
        """The efficacy among the columns that could move to meet the cut, less a charge for its length."""
        column, a, root = self.cuts.index, self.cuts.value, self.domain.root
        violation, square = -self.limit[cut], 1e-30
        for k in range(self.cuts.start[cut], self.cuts.end[cut]):
            j = column[k]
            violation += a[k] * self.point[j]
            if (self.point[j] if a[k] > 0.0 else -self.point[j]) > root[2 * j + (a[k] < 0.0)] + INTEGRALITY:
                square += a[k] * a[k]
        return violation / sqrt(square * (self.cuts.end[cut] - self.cuts.start[cut]))

    def select(self, most: cython.int, most_entries: cython.int) -> tuple[sparse.csr_array, Floats]:
        """Take cuts out of the pool."""
        arena, taken, limits = Arena(), SparseStore(most), np.empty(most)
        key, order, limit = arena.doubles(self.count), arena.ints(self.count), arena.borrow_doubles(limits)
        units, cosines = SparseStore(self.domain.columns), Vector(most)  # the cuts taken, by columns
        violated: cython.int = 0
        count: cython.int = 0
        with cython.nogil:
            for cut in range(self.count):
                self.age[cut] += 1
                if self._efficacy(cut) > LEAST_EFFICACY:
                    key[violated], order[violated] = -self._score(cut), cut
                    violated += 1
            sort_by(key, order, violated)
            for k in range(violated):
                if count < most and taken.used < most_entries and self._is_novel(order[k], units, cosines):
                    self._take(order[k], taken, units, count)
                    limit[count] = self.limit[order[k]]
                    count += 1
            self.domain.clock.count(10.0 * self.cuts.used)
            self._forget_old()
        return sparse.csr_array(taken.to_arrays(count), shape=(count, self.domain.columns)), limits[:count]

    def _norm(self, cut: cython.int) -> cython.double:
        square = 0.0
        for k in range(self.cuts.start[cut], self.cuts.end[cut]):
            square += self.cuts.value[k] * self.cuts.value[k]
        return sqrt(square)

    def _is_novel(self, cut: cython.int, units: SparseStore, cosines: Vector) -> cython.bint:
        cosines.clear()
        for k in range(self.cuts.start[cut], self.cuts.end[cut]):
            cosines.add_line(units, self.cuts.index[k], self.cuts.value[k])
            self.domain.clock.count(units.end[self.cuts.index[k]] - units.start[self.cuts.index[k]])
        most = 0.0
        for k in range(cosines.count):
            most = max(most, cosines.value[cosines.index[k]])
        most /= self._norm(cut)
        if most > 1.0 - CUT_SPAN:  # a twin
            self.age[cut] = LIFE + 1
        return most <= MOST_PARALLEL

    def _take(self, cut: cython.int, taken: SparseStore, units: SparseStore, line: cython.int) -> cython.int:
        place, norm = taken.open(line, self.cuts.end[cut] - self.cuts.start[cut]), self._norm(cut)
        for k in range(self.cuts.start[cut], self.cuts.end[cut]):
            j = self.cuts.index[k]
            taken.index[place], taken.value[place] = j, self.cuts.value[k]
            place += 1
            if units.end[j] == units.limit[j]:
                units.widen(j, 2)
            units.index[units.end[j]], units.value[units.end[j]] = line, self.cuts.value[k] / norm
            units.end[j] += 1
        taken.close(line, place)
        self.age[cut] = LIFE + 1
        return 0

    def _forget_old(self) -> None:
        life: cython.int = LIFE if 2 * self.count < self.room else 1
        count: cython.int = 0
        place: cython.int = 0
        for cut in range(self.count):
            if self.age[cut] <= life:
                first, last = self.cuts.start[cut], self.cuts.end[cut]
                self.cuts.start[count] = place
                self.limit[count] = self.limit[cut]
                self.age[count] = self.age[cut]
                for k in range(first, last):
                    self.cuts.index[place], self.cuts.value[place] = self.cuts.index[k], self.cuts.value[k]
                    place += 1
                self.cuts.end[count] = place
                count += 1
        self.count, self.cuts.used = count, place
