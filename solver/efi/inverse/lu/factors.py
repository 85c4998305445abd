"""The LU factors, as the record of a Gaussian elimination: the paper's two tables.

Step k pivots on a[row[k], column[k]] = pivot[k] of the matrix as it then stands.

    lower, line k:  (i, a[i, column[k]] / pivot[k])  for the other live rows i;     the paper's -gamma
    upper, line k:  (j, a[row[k], j])                for the other live columns j;  the paper's -eta * pivot

Numbered by steps, these are the factors A = L U, with ones on L's diagonal and the pivots on U's.
"""

import cython

from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore


class LUFactors:
    """`extra` more steps fit after the last, for updates that lengthen the factors."""

    def __init__(self, size: cython.int, extra: cython.int = 0) -> None:
        self.arena = Arena()
        self.size = size
        self.row = self.arena.ints(size + extra)
        self.column = self.arena.ints(size + extra)
        self.pivot = self.arena.doubles(size + extra)
        self.step_of_row = self.arena.ints(size)  # -1 while the row is live
        self.step_of_column = self.arena.ints(size)
        self.lower = SparseStore(size + extra)
        self.upper = SparseStore(size + extra)
        self.clear()

    def clear(self) -> None:
        self.steps = self.lower.used = self.upper.used = 0
        self.work = 0.0
        step_of_row, step_of_column = self.step_of_row, self.step_of_column
        for i in range(self.size):
            step_of_row[i] = step_of_column[i] = -1

    def add_step(
        self, row: cython.int, column: cython.int, pivot: cython.double, below: cython.int, beside: cython.int
    ) -> cython.int:
        """Record a pivot and return its step. The caller fills and closes the step's two lines."""
        step = self.steps
        self.steps += 1
        self.row[step], self.column[step], self.pivot[step] = row, column, pivot
        self.step_of_row[row] = self.step_of_column[column] = step
        self.lower.open(step, below)
        self.upper.open(step, beside)
        return step
