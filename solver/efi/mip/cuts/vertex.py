"""The LP's optimum as the separators see it: each variable, and how far it lies from its bounds.

Variables are the columns and then the rows' activities, signed as in domain.py. Besides its own bound, a
continuous one may have a *variable bound*  v_s >= constant + slope z  with z integer, as x <= M z is. Those
come from rows with two entries and from probing, and the one nearest to the point is kept.

All bounds are the root's, so a cut that is found at any node holds at every other.
"""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore, from_arrays
from efi.kernel.sparse_vector import Vector
from efi.mip.domain import Domain
from efi.model.arrays import Arrays, Floats

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.transforms.presolve.integers import is_whole

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
FAR_BOUND = cython.declare(cython.double, tolerances.FAR_BOUND)


class Vertex:
    """`distance` is to the nearest bound of either sort. `switch` is the z of a variable bound, or -1."""

    def __init__(self, lp: Arrays, values: Floats, domain: Domain, implications: SparseStore) -> None:
        self.arena = arena = Arena()
        self.domain, self.columns, self.variables = domain, lp.columns, len(values)
        self.by_columns, self.by_rows = from_arrays(lp.value, lp.row, lp.start), SparseStore(lp.rows)
        self.by_rows.transpose(self.by_columns, self.columns, lp.rows)
        self.value = arena.borrow_doubles(values)
        bounds = np.append(domain.root_bounds, np.column_stack((lp.row_lower, -lp.row_upper)))
        self.bound = arena.borrow_doubles(np.where(bounds > -FAR_BOUND, bounds, -np.inf))
        self.whole, self.distance = arena.flags(self.variables), arena.doubles(2 * self.variables)
        self.switch = arena.ints(2 * self.variables)
        self.constant, self.slope = arena.doubles(2 * self.columns), arena.doubles(2 * self.columns)
        self.is_variable_bound = arena.flags(lp.rows)
        with cython.nogil:
            for s in range(2 * self.variables):
                self.distance[s], self.switch[s] = self.gap(s), -1
            for j in range(self.columns):
                self.whole[j] = domain.whole[j]
            for i in range(self.variables - self.columns):
                self._read_row(i)
            for literal in range(2 * self.columns):
                self._read_implications(implications, literal)
        domain.clock.count(10.0 * (self.by_rows.used + self.variables) + 5.0 * implications.used)

    def signed(self, s: cython.int) -> cython.double:
        return -self.value[s >> 1] if s & 1 else self.value[s >> 1]

    def gap(self, s: cython.int) -> cython.double:
        """To the variable's own bound."""
        return max(self.signed(s) - self.bound[s], 0.0)

    def width(self, j: cython.int) -> cython.double:
        return -self.bound[2 * j + 1] - self.bound[2 * j]

    def freedom(self, j: cython.int) -> cython.double:
        return min(self.distance[2 * j], self.distance[2 * j + 1])

    def add_row(self, total: Vector, i: cython.int, weight: cython.double) -> None:
        """Add  weight (a_i'x - activity_i),  which is zero."""
        for k in range(self.by_rows.start[i], self.by_rows.end[i]):
            total.add(self.by_rows.index[k], weight * self.by_rows.value[k])
        total.add(self.columns + i, -weight)
        self.domain.clock.count(4.0 * (self.by_rows.end[i] - self.by_rows.start[i]))

    def _read_row(self, i: cython.int) -> None:
        column, a, row = self.by_rows.index, self.by_rows.value, self.columns + i
        first, last = self.by_rows.start[i], self.by_rows.end[i]
        k = first
        while k < last and self.whole[column[k]] and is_whole(a[k]):
            k += 1
        self.whole[row] = k == last and self._is_whole_bound(2 * row) and self._is_whole_bound(2 * row + 1)
        if last - first != 2 or self.whole[column[first]] == self.whole[column[first + 1]]:
            return
        self.is_variable_bound[i] = True
        z = first if self.whole[column[first]] else first + 1
        x = 2 * first + 1 - z
        for side in range(2):
            sign = -1.0 if side else 1.0
            if self.bound[2 * row + side] > -INFINITY:
                size: cython.double = abs(a[x])
                s: cython.int = 2 * column[x] + (sign * a[x] < 0.0)
                self._offer(s, column[z], self.bound[2 * row + side] / size, -sign * a[z] / size, INTEGRALITY)

    def _is_whole_bound(self, s: cython.int) -> cython.bint:
        return self.bound[s] == -INFINITY or is_whole(self.bound[s])

    def _read_implications(self, implications: SparseStore, literal: cython.int) -> None:
        for k in range(implications.start[literal], implications.end[literal]):
            s = implications.index[k]
            rise = implications.value[k] - self.bound[s]
            if not self.whole[s >> 1] and 0.0 < rise < INFINITY:
                constant = self.bound[s] - rise * self.bound[literal]
                self._offer(s, literal >> 1, constant, -rise if literal & 1 else rise, -INTEGRALITY)

    def _offer(
        self,
        s: cython.int,
        z: cython.int,
        constant: cython.double,
        slope: cython.double,
        favour: cython.double,
    ) -> None:
        distance = max(self.signed(s) - constant - slope * self.value[z], 0.0)
        margin = favour if self.switch[s] < 0 else -INTEGRALITY
        if distance < self.distance[s] + margin and self.width(z) > 0.0:
            self.distance[s], self.switch[s], self.constant[s], self.slope[s] = distance, z, constant, slope
