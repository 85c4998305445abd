"""Columns that can move to one side with no row to stop them and at no cost, empty columns among them.

    a bound on that side     the column is dominated: it is fixed there
    no bound, and a gain     the LP is unbounded, or else infeasible
    no bound, and no cost    the column is forcing: it can satisfy all its rows, so they go with it

A forcing column comes back no further out than its rows need. The row that needs most rests on its bound.
"""

import cython

from efi.transforms.presolve.point import Point
from efi.transforms.presolve.reductions import Reduction
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.columns import NO_LOCK, find_lock, fix_column
    from efi.transforms.presolve.lines import INF, sign
    from efi.transforms.presolve.rows import drop_row
    from efi.transforms.presolve.tape import FORCING_COLUMN

DOMINATED_COLUMNS = cython.declare(cython.int, Reduction.DOMINATED_COLUMNS)
FORCING_COLUMNS = cython.declare(cython.int, Reduction.FORCING_COLUMNS)


def reduce_by_locks(lp: WorkingLP, j: cython.int) -> cython.int:
    for side in range(-1, 2, 2):
        gain = -side * lp.cost[j]
        if gain < 0 or find_lock(lp, j, side) != NO_LOCK:
            continue
        if not lp.columns.is_open(j, side):
            if lp.uses(DOMINATED_COLUMNS):
                return fix_column(lp, j, side)
        elif gain > 0:
            lp.check_violation(gain, 0.0)
        elif lp.uses(FORCING_COLUMNS) and not lp.integer[j]:
            return _remove_with_rows(lp, j, side)
    return 0


def _remove_with_rows(lp: WorkingLP, j: cython.int, side: cython.int) -> cython.int:
    first, count = lp.columns.start[j], lp.columns.count[j]
    lp.tape.begin(FORCING_COLUMN, j)
    lp.tape.put(side)
    lp.tape.put(lp.columns.bound(j, -side))
    for k in range(first, first + count):
        i, a = lp.columns.index[k], lp.columns.value[k]
        lp.tape.put(lp.rows.first_variable + i)
        lp.tape.put(a)
        lp.tape.put(lp.rows.bound(i, -side * sign(a)))
    lp.matrix.remove_column(j)
    for k in range(first, first + count):  # a removed column's entries stay where they were
        drop_row(lp, lp.columns.index[k])
    return 0


def restore_forcing_column(point: Point, step: Step) -> cython.void:
    j = step.variable
    side = step.take_int()
    x = step.take()
    leaving, leaving_side = -1, 0
    while step.has_more():
        row = step.take_int()
        a = step.take()
        needed = (step.take() - point.value[row]) / a
        if side * needed > side * x:
            x, leaving, leaving_side = needed, row, -side * sign(a)
    point.make_basic(j)
    if leaving >= 0:
        point.value[j] = x
        point.rest(leaving, leaving_side)
    else:
        point.place(j, -side, x if side > 0 else -INF, INF if side > 0 else x)

    step.rewind()
    step.take()
    step.take()
    while step.has_more():
        row = step.take_int()
        point.value[row] += step.take() * point.value[j]
        step.take()
