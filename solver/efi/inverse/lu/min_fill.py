"""The rule of least fill: among acceptable entries, take the one whose step turns fewest zeros into nonzeros.

The step on (i, j) writes to every place where a row of column j meets a column of row i, so

    fill(i, j) = sum over the columns c of row i of (sigma_j - overlap(c, j))

where overlap counts the rows that two columns share. Ties go to the least (rho - 1)(sigma - 1), except
that the first pivot without fill ends the search. A column's best entry is remembered until a step
changes one of its rows.
"""

import cython

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule
from efi.kernel.arena import Arena

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY


class MinFill(PivotRule):
    def __init__(self, size: cython.int) -> None:
        PivotRule.__init__(self)
        self.takes_singletons_first = True
        self.arena = Arena()
        self.expected = 0  # the live order if the last choice was the last step taken
        self.overlap, self.best_row = self.arena.ints(size), self.arena.ints(size)
        self.fill, self.count = self.arena.doubles(size), self.arena.doubles(size)
        self.known = self.arena.flags(size)

    def choose(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        self._forget(active, lu)
        fill: cython.double = INFINITY
        count: cython.double = INFINITY
        for length in range(1, active.remaining + 1):
            column = active.columns_by_count.next[active.size + length]
            while column < active.size and fill > 0.0:
                if not self.known[column]:
                    self._rate(active, column)
                if self.fill[column] < fill or (self.fill[column] == fill and self.count[column] < count):
                    self.row, self.column = self.best_row[column], column
                    fill, count = self.fill[column], self.count[column]
                active.work += 2
                column = active.columns_by_count.next[column]
            if fill == 0.0:
                break
        self.expected = active.remaining - 1 if fill < INFINITY else 0
        return fill < INFINITY

    def _forget(self, active: ActiveMatrix, lu: LUFactors) -> None:
        if active.remaining != self.expected:
            for column in range(active.size):
                self.known[column] = False
            return
        step = lu.steps - 1
        for k in range(lu.upper.start[step], lu.upper.end[step]):
            self.known[lu.upper.index[k]] = False
        for k in range(lu.lower.start[step], lu.lower.end[step]):
            row = lu.lower.index[k]
            for place in range(active.rows.start[row], active.rows.end[row]):
                self.known[active.rows.index[place]] = False

    def _rate(self, active: ActiveMatrix, column: cython.int) -> None:
        start, end, column_of, overlap = active.rows.start, active.rows.end, active.rows.index, self.overlap
        sigma = active.columns.end[column] - active.columns.start[column]
        least = self.least_pivot(active, column)
        largest: cython.double = 0.0
        self.fill[column] = self.count[column] = INFINITY
        self._tally(active, column, 1)
        for k in range(active.columns.start[column], active.columns.end[column]):
            row, size = active.columns.index[k], abs(active.columns.value[k])
            if size < least:
                continue
            fill: cython.longlong = 0
            for place in range(start[row], end[row]):
                fill += sigma - overlap[column_of[place]]
            count = (end[row] - start[row] - 1.0) * (sigma - 1)
            wins_tie: cython.bint = count < self.count[column] or (
                count == self.count[column] and size > largest
            )
            if fill < self.fill[column] or (fill == self.fill[column] and wins_tie):
                self.best_row[column], self.fill[column], self.count[column], largest = row, fill, count, size
            active.work += end[row] - start[row]
        self._tally(active, column, -1)
        self.known[column] = True

    def _tally(self, active: ActiveMatrix, column: cython.int, change: cython.int) -> None:
        start, end, column_of, overlap = active.rows.start, active.rows.end, active.rows.index, self.overlap
        for k in range(active.columns.start[column], active.columns.end[column]):
            row = active.columns.index[k]
            for place in range(start[row], end[row]):
                overlap[column_of[place]] += change
            active.work += end[row] - start[row]
