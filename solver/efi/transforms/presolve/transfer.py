"""From arrays to the form that presolve works on, and from what remains back to arrays."""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Flags, Floats, Ints
from efi.transforms.presolve.lines import Lines
from efi.transforms.presolve.tape import Tape
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.lines import INF

INFINITE_BOUND = cython.declare(cython.double, tolerances.INFINITE_BOUND)


def load(arrays: Arrays, reductions: int, integer: Flags | None = None) -> WorkingLP:
    lp = WorkingLP(arrays.rows, arrays.columns, reductions)
    arena = Arena()
    start, row = arena.borrow_ints(arrays.start), arena.borrow_ints(arrays.row)
    value, cost = arena.borrow_doubles(arrays.value), arena.borrow_doubles(arrays.cost)
    col_lower, col_upper = arena.borrow_doubles(arrays.col_lower), arena.borrow_doubles(arrays.col_upper)
    row_lower, row_upper = arena.borrow_doubles(arrays.row_lower), arena.borrow_doubles(arrays.row_upper)
    with cython.nogil:
        for i in range(lp.rows.size):
            lp.rows.lower[i], lp.rows.upper[i] = row_lower[i], row_upper[i]
        for j in range(lp.columns.size):
            lp.columns.lower[j], lp.columns.upper[j], lp.cost[j] = col_lower[j], col_upper[j], cost[j]
        lp.matrix.load(start, row, value)
    if integer is not None:
        marks = arena.borrow_flags(integer)
        for j in range(lp.columns.size):
            lp.integer[j] = marks[j]
    return lp


def unload(lp: WorkingLP) -> tuple[Arrays, float, Ints, Ints, Tape] | None:
    """The reduced LP, its offset, its rows and columns, and the tape; or None if it is of no use."""
    if lp.hopeless or lp.size() == lp.rows.size + lp.columns.size or not _is_valid(lp):
        return None
    kept_rows, row_lower, row_upper = _remaining_lines(lp.rows)
    kept_columns, col_lower, col_upper = _remaining_lines(lp.columns)
    arrays = Arrays(
        np.zeros(lp.columns.remaining + 1, np.int32),
        np.empty(lp.matrix.nonzeros, np.int32),
        np.empty(lp.matrix.nonzeros),
        np.empty(lp.columns.remaining),
        col_lower,
        col_upper,
        row_lower,
        row_upper,
    )
    arena = Arena()
    start, row = arena.borrow_ints(arrays.start), arena.borrow_ints(arrays.row)
    value, cost = arena.borrow_doubles(arrays.value), arena.borrow_doubles(arrays.cost)
    old_row, old_column = arena.borrow_ints(kept_rows), arena.borrow_ints(kept_columns)
    place = arena.ints(lp.columns.size)
    with cython.nogil:
        for new in range(lp.columns.remaining):
            j = old_column[new]
            cost[new], place[j] = lp.cost[j], start[new]
            start[new + 1] = start[new] + lp.columns.count[j]
        for new in range(lp.rows.remaining):  # by rows, so that each column comes out sorted
            i = old_row[new]
            for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
                j = lp.rows.index[k]
                row[place[j]], value[place[j]] = new, lp.rows.value[k]
                place[j] += 1
    return arrays, lp.offset, kept_rows, kept_columns, lp.tape


def _remaining_lines(lines: Lines) -> tuple:
    """Their original indices, lower bounds and upper bounds."""
    result: tuple[Ints, Floats, Floats]
    result = np.empty(lines.remaining, np.int32), np.empty(lines.remaining), np.empty(lines.remaining)
    arena = Arena()
    kept = arena.borrow_ints(result[0])
    lower, upper = arena.borrow_doubles(result[1]), arena.borrow_doubles(result[2])
    new = 0
    for line in range(lines.size):
        if lines.alive[line]:
            kept[new], lower[new], upper[new] = line, lines.lower[line], lines.upper[line]
            new += 1
    return result


def _is_valid(lp: WorkingLP) -> cython.bint:
    """Extreme data can overflow, or make a bound so large that it reads as none."""
    for j in range(lp.columns.size):
        total: cython.double = abs(lp.cost[j]) if lp.columns.alive[j] else 0.0
        for k in range(lp.columns.start[j], lp.columns.start[j] + lp.columns.count[j]):
            total += abs(lp.columns.value[k])
        if not total < INF:
            return False
    return abs(lp.offset) < INF and _has_valid_bounds(lp.rows) and _has_valid_bounds(lp.columns)


def _has_valid_bounds(lines: Lines) -> cython.bint:
    for line in range(lines.size):
        lower, upper = lines.lower[line], lines.upper[line]
        if lines.alive[line] and not (lower <= upper and lower < INFINITE_BOUND and upper > -INFINITE_BOUND):
            return False
    return True
