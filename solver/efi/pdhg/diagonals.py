"""A sparse matrix by jagged diagonals (Saad, 1989), for products with dense vectors.

With the columns ordered from the longest to the shortest, diagonal d holds entry d of each column that has
one. A product is then a few long loops, instead of one short loop for each column.
"""

import cython

from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Floats, Ints


class Diagonals:
    """diag(row_scale) A[:, chosen] diag(col_scale), in single precision. `chosen` must be in that order."""

    def __init__(self, lp: Arrays, chosen: Ints, row_scale: Floats, col_scale: Floats) -> None:
        given, self.arena = Arena(), Arena()
        start, row = given.borrow_ints(lp.start), given.borrow_ints(lp.row)
        value, column = given.borrow_doubles(lp.value), given.borrow_ints(chosen)
        by_row, by_column = given.borrow_doubles(row_scale), given.borrow_doubles(col_scale)
        self.rows, self.columns, self.nonzeros = lp.rows, len(chosen), 0
        self.count = start[column[0] + 1] - start[column[0]] if self.columns else 0
        for j in range(self.columns):
            self.nonzeros += start[column[j] + 1] - start[column[j]]
        self.start = self.arena.ints(self.count + 1)
        self.row, self.value = self.arena.ints(self.nonzeros), self.arena.floats(self.nonzeros)
        place: cython.int = 0
        for d in range(self.count):
            for j in range(self.columns):
                k = start[column[j]] + d
                if k >= start[column[j] + 1]:
                    break
                self.row[place], self.value[place] = row[k], by_row[row[k]] * value[k] * by_column[j]
                place += 1
            self.start[d + 1] = place

    def add_transposed_product(self, y: cython.p_float, total: cython.p_float) -> None:
        """total += A'y"""
        row, value = self.row, self.value
        for d in range(self.count):
            first: cython.Py_ssize_t = self.start[d]
            for j in range(self.start[d + 1] - first):
                total[j] += value[first + j] * y[row[first + j]]

    def subtract_activities(self, x: cython.p_float, total: cython.p_float) -> None:
        """total -= A x"""
        row, value = self.row, self.value
        for d in range(self.count):
            first: cython.Py_ssize_t = self.start[d]
            for j in range(self.start[d + 1] - first):
                total[row[first + j]] -= value[first + j] * x[j]
