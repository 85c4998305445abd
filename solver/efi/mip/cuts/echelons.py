"""Path cuts on echelons, for lot sizing with a bill of materials.

A part's balance shows no demand, only the runs that use it. Adding the balances of what those runs make, and
so on down to the products, cancels the runs and leaves one balance of the part in all its forms:

    made + echelon stock before - echelon stock after  =  the parts in this period's demand for products

Such sums, period after period, are a path as in paths.py. See Afentakis and Gavish, Optimal lot-sizing
algorithms for complex product structures, Operations Research, 1986.

A run is known by its switch, and a stock by having none. Rows are only added with positive weights: a model
writes all its balances the same way round, and that tells a run's product from its other inputs.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.random_numbers import RandomNumbers
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.paths import Path
from efi.mip.cuts.vertex import Vertex

CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)
MOST_PERIODS = cython.declare(cython.int, 12)
MOST_ROWS = cython.declare(cython.int, 60)  # that are added for one period
PATIENCE = cython.declare(cython.int, 3)  # periods that give no better cut


class Echelons:
    """Sums are read as  sign * row'variables <= 0,  so outflows have the sign."""

    def __init__(self, path: Path, row: Vector, random: RandomNumbers) -> None:
        self.path, self.row, self.random = path, row, random
        self.vertex: Vertex = path.vertex
        self.rows: cython.int = self.vertex.variables - self.vertex.columns
        self.partner, self.weight = 0, 0.0

    def run(self, work: cython.double) -> None:
        last = self.vertex.domain.clock.work + work
        first = cython.cast(cython.int, self.random.draw() * self.rows)
        with cython.nogil:
            for n in range(self.rows):
                i = (first + n) % self.rows
                for side in range(2 if self._is_balance(i) and self.vertex.domain.clock.work < last else 0):
                    self._follow(i, 1.0 if side else -1.0)

    def _is_balance(self, i: cython.int) -> cython.bint:
        return self.vertex.width(self.vertex.columns + i) == 0.0

    def _follow(self, i: cython.int, sign: cython.double) -> cython.int:
        self.row.clear()
        self.path.begin()
        self.vertex.add_row(self.row, i, 1.0)
        idle = 0
        for period in range(MOST_PERIODS):
            if not self._cancel_runs(sign) and not period:
                break
            idle = 0 if self.path.extend(self.row, sign) else idle + 1
            if idle > PATIENCE or not self._find_next_period(i, sign):
                break
            i = self.partner
            self.vertex.add_row(self.row, i, self.weight)
        return 0

    def _cancel_runs(self, sign: cython.double) -> cython.int:
        """Return the number of rows that are added. Each may bring in more runs."""
        added: cython.int = 0
        before: cython.int = -1
        while before < added:
            before = added
            for k in range(self.row.count):
                j = self.row.index[k]
                if added < MOST_ROWS and self._is_run(j) and self._find_partner(j, sign):
                    self.vertex.add_row(self.row, self.partner, self.weight)
                    added += 1
            self.vertex.domain.clock.count(3.0 * self.row.count)
        return added

    def _is_run(self, j: cython.int) -> cython.bint:
        return j < self.vertex.columns and self.path.gate[j] >= 0

    def _find_next_period(self, i: cython.int, sign: cython.double) -> cython.bint:
        """By a stock that leaves row i. The search starts anywhere, so that the next round tries another."""
        first, length = (
            self.vertex.by_rows.start[i],
            self.vertex.by_rows.end[i] - self.vertex.by_rows.start[i],
        )
        shift = cython.cast(cython.int, self.random.draw() * length)
        for k in range(length):
            j = self.vertex.by_rows.index[first + (shift + k) % length]
            if not self._is_run(j) and self._find_partner(j, sign):
                return True
        return False

    def _find_partner(self, j: cython.int, sign: cython.double) -> cython.bint:
        """If j flows out of the sum: a balance that it flows into, and the `weight` that cancels it."""
        row, a, count = self.vertex.by_columns.index, self.vertex.by_columns.value, 0
        if sign * self.row.value[j] <= CANCELLED:
            return False
        for k in range(self.vertex.by_columns.start[j], self.vertex.by_columns.end[j]):
            if sign * a[k] < 0.0 and self._is_balance(row[k]):
                count += 1
                if self.random.draw() * count < 1.0:
                    self.partner, self.weight = row[k], -self.row.value[j] / a[k]
        self.vertex.domain.clock.count(
            5.0 * (self.vertex.by_columns.end[j] - self.vertex.by_columns.start[j])
        )
        return count > 0
