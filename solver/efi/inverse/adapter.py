"""The kernels of the inverse, called from Python with NumPy arrays. Nothing here checks its input."""

from typing import Any

import cython
import numpy as np

from efi.inverse.form import Inverse
from efi.inverse.lu.elimination import Elimination
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore, from_arrays
from efi.kernel.sparse_vector import Vector
from efi.model.arrays import Floats, Ints


class ArrayAdapter:
    """Any form of inverse, for bases drawn from the columns of one compressed matrix."""

    def __init__(self, inverse: Inverse, values: Floats, rows: Ints, starts: Ints) -> None:
        self.inverse, self.matrix = inverse, from_arrays(values, rows, starts)
        self.vector = Vector(inverse.size)

    def invert(self, columns: Ints) -> tuple[list[int], list[int]]:
        """The dependent positions and the spare rows; none if the basis is regular."""
        arena = Arena()
        basic = arena.borrow_ints(columns)
        with cython.nogil:
            missing = self.inverse.invert(self.matrix, basic)
        dependent, spare_rows = self.inverse.dependent, self.inverse.spare_rows
        return [dependent[k] for k in range(missing)], [spare_rows[k] for k in range(missing)]

    def solve(self, sides: Floats, transpose: cython.bint) -> None:
        """Overwrite each row of a contiguous array with its solution. The GIL guards the work space."""
        arena = Arena()
        side, value = arena.borrow_doubles(sides.ravel()), self.vector.value
        size: cython.Py_ssize_t = self.inverse.size
        for line in range(len(sides)):
            for i in range(size):
                value[i] = side[line * size + i]
            self.vector.reindex()
            if transpose:
                self.inverse.btran(self.vector)
            else:
                self.inverse.ftran(self.vector)
            for i in range(size):
                side[line * size + i] = value[i]

    def exchange(self, position: cython.int, column: cython.int) -> tuple[list[float], list[float]]:
        """One iteration. Return the leaving row of the old inverse, and the entering column's solve."""
        value, size = self.vector.value, self.inverse.size
        self.inverse.btran_leaving(position, self.vector)
        leaving = [value[i] for i in range(size)]
        self.vector.clear()
        self.vector.add_line(self.matrix, column, 1.0)
        self.inverse.ftran_entering(self.vector)
        entering = [value[i] for i in range(size)]
        self.inverse.update(position, self.vector)
        return leaving, entering


def eliminate(values: Floats | None, rows: Ints, starts: Ints, rule: PivotRule) -> LUFactors:
    """As far as the rank of the square matrix goes. Without values, on its pattern alone."""
    size = len(starts) - 1
    arena = Arena()
    matrix: SparseStore = from_arrays(np.ones(len(rows)) if values is None else values, rows, starts)
    elimination, lu = Elimination(size, rule, values is None), LUFactors(size)
    every_column = arena.borrow_ints(np.arange(size, dtype=np.int32))
    with cython.nogil:
        elimination.run(matrix, every_column, lu)
    return lu


def read_steps(lu: LUFactors) -> tuple[Ints, Floats]:
    """The row and column of each pivot, and its value."""
    arena = Arena()
    places, values = np.empty(2 * lu.steps, np.int32), np.empty(lu.steps)
    place, value = arena.borrow_ints(places), arena.borrow_doubles(values)
    for step in range(lu.steps):
        place[2 * step], place[2 * step + 1] = lu.row[step], lu.column[step]
        value[step] = lu.pivot[step]
    return places.reshape(-1, 2), values


def equilibrate(matrix: Any) -> tuple[Floats, Floats, Floats]:
    """The values of diag(r) A diag(c), with r and c: the powers of two that bring the largest entry of each
    row, and then of each column, into [1, 2).
    """
    arena = Arena()
    size: cython.int = matrix.shape[0]
    values, row_largest, column_largest = matrix.data.copy(), np.zeros(size), np.zeros(size)
    value = arena.borrow_doubles(values)
    row, start = arena.borrow_ints(matrix.indices), arena.borrow_ints(matrix.indptr)
    largest = arena.borrow_doubles(row_largest)
    for k in range(start[size]):
        largest[row[k]] = max(largest[row[k]], abs(value[k]))
    row_scale = reciprocal_powers(row_largest)
    scale, largest = arena.borrow_doubles(row_scale), arena.borrow_doubles(column_largest)
    for j in range(size):
        for k in range(start[j], start[j + 1]):
            value[k] *= scale[row[k]]
            largest[j] = max(largest[j], abs(value[k]))
    column_scale = reciprocal_powers(column_largest)
    scale = arena.borrow_doubles(column_scale)
    for j in range(size):
        for k in range(start[j], start[j + 1]):
            value[k] *= scale[j]
    return values, row_scale, column_scale


def reciprocal_powers(sizes: Floats) -> Floats:
    """2^-e for each size in [2^e, 2^(e + 1)), by negating the exponent's bits, and never zero or infinite."""
    return (np.maximum(2046 - (sizes.view(np.int64) >> 52), 1) << 52).view(np.float64)
