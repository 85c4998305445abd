"""Diagonal pivots, in their natural order: step k pivots on a[k, k].

A column whose diagonal entry is zero or fails the test waits for a second round, so that it takes no
other column's row. There it pivots on its diagonal if that has become acceptable, and otherwise on its
largest entry.
"""

import cython

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule


class Diagonal(PivotRule):
    def __init__(self) -> None:
        PivotRule.__init__(self)
        self.expected = 0  # the live order if the last choice was the last step taken
        self.turn = 0  # counts through the columns twice

    def choose(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        if active.remaining != self.expected:
            self.turn = 0
        while self.turn < 2 * active.size:
            row = column = self.turn % active.size
            self.turn += 1
            if lu.step_of_column[column] >= 0:
                continue
            active.work += active.columns.end[column] - active.columns.start[column]
            if self.turn > active.size and not self.accepts(active, row, column):
                row = self._largest_row(active, column)
            if self.accepts(active, row, column):
                self.row, self.column, self.expected = row, column, active.remaining - 1
                return True
        self.expected = 0
        return False

    def _largest_row(self, active: ActiveMatrix, column: cython.int) -> cython.int:
        row: cython.int = -1
        largest: cython.double = 0.0
        for k in range(active.columns.start[column], active.columns.end[column]):
            if abs(active.columns.value[k]) > largest:
                row, largest = active.columns.index[k], abs(active.columns.value[k])
        return row
