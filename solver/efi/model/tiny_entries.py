"""Entries such as sin(2 pi) = -2.4e-16, which rounding leaves where a modeller means zero.

Taken at its word, `output + 2.4e-16 capacity <= 0` allows no capacity at all, though any sane capacity
meets it within the tolerance. An answer that rests on residue shows it by a huge price or a huge value.
Residue cannot simply be dropped beforehand, since `x <= 1e-14 y` means what it says if y is huge.
"""

import numpy as np

from efi.kernel.tolerances import DATA_ROUNDING, FEASIBILITY, INFINITE_BOUND, TINY_ENTRY
from efi.model.arrays import Arrays, Floats
from efi.model.solution import Status


def without_tiny_entries(lp: Arrays, status: Status, x: Floats, duals: Floats) -> Arrays | None:
    """None unless this answer may rest on residue. A ray may owe its gain to residue in the costs."""
    if status == Status.unbounded:
        slight = _is_residue(np.abs(lp.cost), np.abs(lp.cost).max())
        return lp._replace(cost=np.where(slight, 0.0, lp.cost)) if slight.any() else None
    if (residue := tiny_entries(lp)) is None:
        return None
    felt = np.abs(lp.value) * np.maximum(np.abs(duals[lp.row]), np.abs(x[lp.entry_columns()])) > FEASIBILITY
    if status == Status.optimal and not residue[felt].any():
        return None
    start = np.append(0, np.cumsum(~residue))[lp.start].astype(np.int32)
    return lp._replace(start=start, row=lp.row[~residue], value=lp.value[~residue])


def tiny_entries(lp: Arrays) -> np.ndarray | None:
    """A mask of those that are tiny beside one, their row and their column. None if there are none."""
    size = np.abs(lp.value)
    if not len(size) or size.min() >= TINY_ENTRY:
        return None
    column, in_row, in_column = lp.entry_columns(), np.zeros(lp.rows), np.zeros(lp.columns)
    np.maximum.at(in_row, lp.row, size)
    np.maximum.at(in_column, column, size)
    residue = _is_residue(size, np.minimum(in_row[lp.row], in_column[column]))
    return residue if residue.any() else None


def _is_residue(sizes: Floats, neighbours: Floats) -> np.ndarray:
    """Rounding leaves no number of three digits, or one over such. That is how 1 / M is told from it."""
    residue = (sizes > 0) & (sizes < TINY_ENTRY * np.minimum(neighbours, 1.0))
    numbers = np.array([sizes[residue], 1 / sizes[residue]])
    digits = numbers / 10 ** (np.floor(np.log10(numbers)) - 2)
    is_round = (np.abs(digits - np.rint(digits)) <= DATA_ROUNDING * digits).any(axis=0)
    residue[residue] = ~(is_round & (numbers[1] < INFINITE_BOUND))
    return residue
