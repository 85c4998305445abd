"""The validity check: one quick pass that says whether arrays are fit for the kernels, but not why not."""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Floats, Ints

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY

INFINITE_BOUND = cython.declare(cython.double, tolerances.INFINITE_BOUND)
INTS, FLOATS = np.dtype(np.int32), np.dtype(np.float64)


def is_valid(lp: Arrays, rows: int, columns: int) -> bool:
    vectors = zip(lp[3:], (columns, columns, columns, rows, rows), strict=True)
    return (
        all(_is_vector(vector, length, FLOATS) for vector, length in vectors)
        and is_canonical(lp.start, lp.row, lp.value, rows, columns)
        and bool(np.isfinite(lp.cost).all())
        and _bounds_are_valid(lp.col_lower, lp.col_upper, columns)
        and _bounds_are_valid(lp.row_lower, lp.row_upper, rows)
    )


def is_canonical(starts: Ints, indices: Ints, values: Floats, rows: cython.int, columns: cython.int) -> bool:
    """Whether these are the columns of a matrix, with ascending rows and finite nonzero values."""
    entries: cython.Py_ssize_t = np.size(values)
    if not (_is_vector(starts, columns + 1, INTS) and _is_vector(indices, entries, INTS)):
        return False
    if not _is_vector(values, entries, FLOATS) or starts[0] != 0 or starts[columns] != entries:
        return False
    arena = Arena()
    start, row, value = arena.borrow_ints(starts), arena.borrow_ints(indices), arena.borrow_doubles(values)
    for j in range(columns):
        if not start[j] <= start[j + 1] <= entries:
            return False
        previous: cython.int = -1
        for k in range(start[j], start[j + 1]):
            if not (previous < row[k] < rows and 0.0 < abs(value[k]) < INFINITY):
                return False
            previous = row[k]
    return True


def _is_vector(array: object, length: int, kind: np.dtype) -> bool:
    if type(array) is not np.ndarray or array.shape != (length,) or array.dtype != kind:
        return False
    return array.flags.c_contiguous and array.flags.aligned


def _bounds_are_valid(lowers: Floats, uppers: Floats, count: cython.int) -> bool:
    arena = Arena()
    lower, upper = arena.borrow_doubles(lowers), arena.borrow_doubles(uppers)
    for k in range(count):
        if not (lower[k] == -INFINITY or abs(lower[k]) < INFINITE_BOUND):
            return False
        if not (upper[k] == INFINITY or abs(upper[k]) < INFINITE_BOUND):
            return False
    return True
