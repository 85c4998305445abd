"""Markowitz's rule: among acceptable entries, take the least (rho - 1)(sigma - 1).

rho and sigma count the live entries of the pivot's row and column, so the product bounds the fill.
Columns and rows are searched from the shortest up. Once all lines shorter than n are seen, nothing
below (n - 1)^2 remains; and the search settles for its best after a few lines (Zlatev, 1980).
Ties go to the entry that is largest against its column.
"""

import cython

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY

SEARCHED_LINES = cython.declare(cython.int, 4)


class Markowitz(PivotRule):
    def __init__(self) -> None:
        PivotRule.__init__(self)
        self.takes_singletons_first = self.finishes_densely = True

    def choose(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        self.count, self.share = INFINITY, 0.0
        size, next_column, next_row = active.size, active.columns_by_count.next, active.rows_by_count.next
        searched: cython.int = 0
        for length in range(1, active.remaining + 1):
            column = next_column[size + length]
            while column < size:
                self._search_column(active, column, length - 1)
                searched += self.count < INFINITY
                if searched >= SEARCHED_LINES or self.count <= (length - 1.0) * (length - 1.0):
                    return True
                column = next_column[column]
            row = next_row[size + length]
            while row < size:
                self._search_row(active, row, length - 1)
                searched += self.count < INFINITY
                if searched >= SEARCHED_LINES or self.count <= (length - 1.0) * length:
                    return True
                row = next_row[row]
        return self.count < INFINITY

    def _search_column(self, active: ActiveMatrix, column: cython.int, others: cython.int) -> None:
        start, end, index = active.rows.start, active.rows.end, active.columns.index
        for k in range(active.columns.start[column], active.columns.end[column]):
            count = (end[index[k]] - start[index[k]] - 1.0) * others
            if count <= self.count:
                self._consider(active, k, column, count)
        active.work += 3 * (others + 2)

    def _search_row(self, active: ActiveMatrix, row: cython.int, others: cython.int) -> None:
        start, end, index = active.columns.start, active.columns.end, active.rows.index
        for k in range(active.rows.start[row], active.rows.end[row]):
            column = index[k]
            count = (end[column] - start[column] - 1.0) * others
            if count <= self.count:
                place = active.find(row, column)
                self._consider(active, place, column, count)
                active.work += (place - start[column]) // 4
        active.work += 6 * (others + 2)

    def _consider(
        self, active: ActiveMatrix, k: cython.int, column: cython.int, count: cython.double
    ) -> None:
        size = abs(active.columns.value[k])
        if size >= self.least_pivot(active, column):
            share = size / active.largest[column]
            if count < self.count or share > self.share:
                self.row, self.column, self.count, self.share = active.columns.index[k], column, count, share
