"""One quick pass that says whether arrays are fit for the kernels, but not what is wrong with them."""

from __future__ import annotations

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Floats

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY

INFINITE_BOUND = cython.declare(cython.double, tolerances.INFINITE_BOUND)
INTS, FLOATS = np.dtype(np.int32), np.dtype(np.float64)


def is_valid(lp: Arrays, rows: int, columns: int) -> bool:
    entries = np.size(lp.value)
    lengths = (columns + 1, entries, entries, columns, columns, columns, rows, rows)
    for array, length, kind in zip(lp, lengths, (INTS, INTS, *[FLOATS] * 6), strict=True):
        if type(array) is not np.ndarray or array.shape != (length,) or array.dtype != kind:
            return False
        if not (array.flags.c_contiguous and array.flags.aligned):
            return False
    return (
        _matrix_is_valid(lp, rows, columns, entries)
        and _bounds_are_valid(lp.col_lower, lp.col_upper, columns)
        and _bounds_are_valid(lp.row_lower, lp.row_upper, rows)
    )


def _matrix_is_valid(lp: Arrays, rows: cython.int, columns: cython.int, entries: cython.int) -> bool:
    arena = Arena()
    start, row = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row)
    value, cost = arena.borrow_doubles(lp.value), arena.borrow_doubles(lp.cost)
    if start[0] != 0 or start[columns] != entries:
        return False
    for j in range(columns):
        if not (start[j] <= start[j + 1] <= entries and abs(cost[j]) < INFINITY):
            return False
        previous: cython.int = -1
        for k in range(start[j], start[j + 1]):
            if not (previous < row[k] < rows and 0.0 < abs(value[k]) < INFINITY):
                return False
            previous = row[k]
    return True


def _bounds_are_valid(lowers: Floats, uppers: Floats, count: cython.int) -> bool:
    arena = Arena()
    lower, upper = arena.borrow_doubles(lowers), arena.borrow_doubles(uppers)
    for k in range(count):
        if not (lower[k] == -INFINITY or abs(lower[k]) < INFINITE_BOUND):
            return False
        if not (upper[k] == INFINITY or abs(upper[k]) < INFINITE_BOUND):
            return False
    return True
