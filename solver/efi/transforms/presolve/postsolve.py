"""Postsolve: from a basic solution of the reduced LP to one of the original, a step at a time."""

import cython

from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Ints
from efi.transforms.presolve.point import Point
from efi.transforms.presolve.tape import Step, Tape

if not cython.compiled:
    from efi.transforms.presolve.columns import restore_fixed_column
    from efi.transforms.presolve.dominated_columns import restore_forcing_column
    from efi.transforms.presolve.forcing_rows import restore_forcing_row
    from efi.transforms.presolve.merging import restore_merged_column
    from efi.transforms.presolve.rows import restore_dropped_row, restore_tight_row
    from efi.transforms.presolve.singleton_rows import restore_moved_bounds
    from efi.transforms.presolve.substitution import restore_elimination
    from efi.transforms.presolve.tape import (
        DROPPED_ROW,
        ELIMINATION,
        FIXED_COLUMN,
        FORCING_COLUMN,
        FORCING_ROW,
        MERGED_COLUMN,
        MOVED_BOUNDS,
        TIGHT_ROW,
    )


def complete(
    point: Point, reduced: Arrays, kept_rows: Ints, kept_columns: Ints, first_row: cython.int
) -> None:
    """Add activities and reduced costs to the reduced LP's solution, and pick the side of equal bounds."""
    arena = Arena()
    start, row = arena.borrow_ints(reduced.start), arena.borrow_ints(reduced.row)
    value, cost = arena.borrow_doubles(reduced.value), arena.borrow_doubles(reduced.cost)
    col_lower, col_upper = arena.borrow_doubles(reduced.col_lower), arena.borrow_doubles(reduced.col_upper)
    row_lower, row_upper = arena.borrow_doubles(reduced.row_lower), arena.borrow_doubles(reduced.row_upper)
    old_row, old_column = arena.borrow_ints(kept_rows), arena.borrow_ints(kept_columns)
    rows: cython.int = reduced.rows
    columns: cython.int = reduced.columns
    with cython.nogil:
        for j in range(columns):
            column, reduced_cost = old_column[j], cost[j]
            for k in range(start[j], start[j + 1]):
                v = first_row + old_row[row[k]]
                point.value[v] += value[k] * point.value[column]
                reduced_cost -= value[k] * point.dual[v]
            if not point.is_basic(column):
                point.dual[column] = reduced_cost
                if col_lower[j] == col_upper[j]:
                    point.rest_by_dual(column)
        for i in range(rows):
            if row_lower[i] == row_upper[i] and not point.is_basic(first_row + old_row[i]):
                point.rest_by_dual(first_row + old_row[i])


def play_back(point: Point, tape: Tape) -> None:
    step = Step(tape)
    with cython.nogil:
        while step.go_back():
            if step.kind == DROPPED_ROW:
                restore_dropped_row(point, step)
            elif step.kind == FORCING_ROW:
                restore_forcing_row(point, step)
            elif step.kind == TIGHT_ROW:
                restore_tight_row(point, step)
            elif step.kind == MOVED_BOUNDS:
                restore_moved_bounds(point, step)
            elif step.kind == FIXED_COLUMN:
                restore_fixed_column(point, step)
            elif step.kind == FORCING_COLUMN:
                restore_forcing_column(point, step)
            elif step.kind == MERGED_COLUMN:
                restore_merged_column(point, step)
            elif step.kind == ELIMINATION:
                restore_elimination(point, step)


def snap_to_bounds(point: Point, original: Arrays) -> None:
    """Put each nonbasic column exactly on its bound, which it may have missed by rounding."""
    arena = Arena()
    lower, upper = arena.borrow_doubles(original.col_lower), arena.borrow_doubles(original.col_upper)
    columns: cython.int = original.columns
    for j in range(columns):
        if not point.is_basic(j):
            point.place(j, point.side(j), lower[j], upper[j])
