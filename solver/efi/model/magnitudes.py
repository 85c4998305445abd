"""The sizes of an LP's numbers: their unit, their span, and which are too tiny to be meant."""

from collections.abc import Sequence

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.kernel.tolerances import DATA_ROUNDING, INFINITE_BOUND, TINY_ENTRY, WIDE_RANGE
from efi.model.arrays import Arrays, Floats

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY


def level_unit(lp: Arrays) -> float:
    return unit_of((lp.row_lower, lp.row_upper, lp.col_lower, lp.col_upper))


def unit_of(arrays: Sequence[Floats]) -> float:
    """One, or the largest finite size in the arrays if that is less and not zero.

    Errors are absolute below one unit, unless all the LP's bounds, or all its costs, are smaller still.
    """
    arena = Arena()
    largest: cython.double = 0.0
    for array in arrays:
        number = arena.borrow_doubles(array)
        for k in range(cython.cast(cython.int, len(array))):
            if largest < abs(number[k]) < INFINITY:
                largest = abs(number[k])
                if largest >= 1.0:
                    return 1.0
    return largest or 1.0


def is_wide(lp: Arrays) -> bool:
    """Whether the entries, the costs or the bounds span so much that the least error may grow to matter."""
    bounds = lp.row_lower, lp.row_upper, lp.col_lower, lp.col_upper
    return max(span((lp.value,)), span((lp.cost,)), span(bounds)) >= WIDE_RANGE


def span(arrays: Sequence[Floats]) -> float:
    """The largest size over the least, among one and the numbers that are finite and not zero."""
    arena = Arena()
    least: cython.double = 1.0
    largest: cython.double = 1.0
    for array in arrays:
        number = arena.borrow_doubles(array)
        for k in range(cython.cast(cython.int, len(array))):
            size: cython.double = abs(number[k])
            if largest < size < INFINITY:
                largest = size
            elif size < least and size != 0.0:
                least = size
    return largest / least


def tiny_entries(lp: Arrays) -> np.ndarray | None:
    """A mask of those that are tiny beside one, their row and their column. None if there are none."""
    size = np.abs(lp.value)
    if not len(size) or size.min() >= TINY_ENTRY:
        return None
    column, in_row, in_column = lp.entry_columns(), np.zeros(lp.rows), np.zeros(lp.columns)
    np.maximum.at(in_row, lp.row, size)
    np.maximum.at(in_column, column, size)
    residue = is_residue(size, np.minimum(in_row[lp.row], in_column[column]))
    return residue if residue.any() else None


def is_residue(sizes: Floats, neighbours: Floats) -> np.ndarray:
    """Rounding leaves no number of three digits, or one over such. That is how 1 / M is told from it."""
    residue = (sizes > 0) & (sizes < TINY_ENTRY * np.minimum(neighbours, 1.0))
    numbers = np.array([sizes[residue], 1 / sizes[residue]])
    digits = numbers / 10 ** (np.floor(np.log10(numbers)) - 2)
    is_round = (np.abs(digits - np.rint(digits)) <= DATA_ROUNDING * digits).any(axis=0)
    residue[residue] = ~(is_round & (numbers[1] < INFINITE_BOUND))
    return residue
