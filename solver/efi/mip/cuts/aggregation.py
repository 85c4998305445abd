"""Sums of rows, from which rounding, cover and path cuts are sought (Marchand and Wolsey, 2001).

A continuous column that lies far from its bounds weakens any cut that it stands in. So another of its rows is
added, in the multiple that cancels it. Outflows go first, which follows a stock from period to period.
Slack rows and earlier cuts take part too, but not variable bounds, which the knapsack substitutes.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.random_numbers import RandomNumbers
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.paths import Path
from efi.mip.cuts.vertex import Vertex

if not cython.compiled:
    from efi.mip.cuts.gomory import separate_row

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
MOST_ROWS = cython.declare(cython.int, 8)  # in one sum
WIDEST_WEIGHTS = cython.declare(cython.double, 1e4)


class Aggregation:
    def __init__(self, path: Path, row: Vector, random: RandomNumbers) -> None:
        self.knapsack, self.row, self.random, self.path = path.knapsack, row, random, path
        self.vertex: Vertex = path.vertex
        self.rows: cython.int = self.vertex.variables - self.vertex.columns
        self.partner, self.weight = 0, 0.0

    def run(self, work: cython.double) -> None:
        last = self.vertex.domain.clock.work + work
        first = cython.cast(cython.int, self.random.draw() * self.rows)
        with cython.nogil:
            for n in range(2 * self.rows):  # the tight rows, and then the others
                i = (first + n) % self.rows
                if self._is_tight(i) == (n < self.rows) and not self.vertex.is_variable_bound[i]:
                    for side in range(2 if self.vertex.domain.clock.work < last else 0):
                        self._follow(i, 1.0 if side else -1.0)

    def _is_tight(self, i: cython.int) -> cython.bint:
        return self.vertex.freedom(self.vertex.columns + i) <= INTEGRALITY

    def _follow(self, i: cython.int, sign: cython.double) -> cython.int:
        self.row.clear()
        self.path.begin()
        self.vertex.add_row(self.row, i, 1.0)
        is_rounded: cython.bint = False
        for _ in range(MOST_ROWS):
            is_rounded = is_rounded or separate_row(self.knapsack, self.row, sign, True)
            is_growing = self.path.extend(self.row, sign)
            if (is_rounded and not is_growing) or self.row.count > self.knapsack.pool.longest:
                break
            if self._choose_column(sign) < 0:
                break
            self.vertex.add_row(self.row, self.partner, self.weight)
        return 0

    def _choose_column(self, sign: cython.double) -> cython.int:
        """The one to cancel, or -1. Sets the `partner` row that does it, and its `weight`."""
        best, most, has_outflow = -1, INTEGRALITY, False
        for k in range(self.row.count):
            j = self.row.index[k]
            if j >= self.vertex.columns or self.vertex.whole[j]:
                continue
            harm: cython.double = abs(self.row.value[j]) * self.vertex.freedom(j)
            is_outflow: cython.bint = sign * self.row.value[j] > 0.0
            if harm > INTEGRALITY and (
                is_outflow > has_outflow or (is_outflow == has_outflow and harm > most)
            ):
                if self._find_partner(j):
                    best, most, has_outflow = j, harm, is_outflow
        return best

    def _find_partner(self, j: cython.int) -> cython.bint:
        """A short one, but by some chance, so that the next round tries another."""
        row, a, least = self.vertex.by_columns.index, self.vertex.by_columns.value, -1.0
        for k in range(self.vertex.by_columns.start[j], self.vertex.by_columns.end[j]):
            i, weight = row[k], -self.row.value[j] / a[k]
            if self.vertex.is_variable_bound[i] or self.row.value[self.vertex.columns + i]:
                continue
            length = (self.vertex.by_rows.end[i] - self.vertex.by_rows.start[i]) * (0.3 + self.random.draw())
            if (least < 0.0 or length < least) and 1.0 / WIDEST_WEIGHTS < abs(weight) < WIDEST_WEIGHTS:
                least, self.partner, self.weight = length, i, weight
        self.vertex.domain.clock.count(
            5.0 * (self.vertex.by_columns.end[j] - self.vertex.by_columns.start[j])
        )
        return least >= 0.0
