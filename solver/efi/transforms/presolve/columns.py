"""Fixing a column at a bound, and finding the rows that keep it from going there.

A fixed column comes back nonbasic, with z_j = c_j - a_j'y. The reduction that fixed it answers for the
sign of z_j, unless the bounds are equal and either side will do.
"""

import cython

from efi.transforms.presolve.point import Point
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.lines import INF
    from efi.transforms.presolve.tape import FIXED_COLUMN

EITHER_SIDE = 0
NO_LOCK, MANY_LOCKS = -1, -2


def fix_column(lp: WorkingLP, j: cython.int, side: cython.int) -> cython.int:
    x = lp.columns.bound(j, side)
    lp.tape.begin(FIXED_COLUMN, j)
    lp.tape.put(side)
    lp.tape.put(x)
    lp.tape.put(lp.cost[j])
    lp.tape.put_line(lp.columns, lp.rows, j)
    if x != 0:
        lp.offset += lp.cost[j] * x
        for k in range(lp.columns.start[j], lp.columns.start[j] + lp.columns.count[j]):
            lp.matrix.shift_row(lp.columns.index[k], -lp.columns.value[k] * x)
    lp.matrix.remove_column(j)
    return 0


def restore_fixed_column(point: Point, step: Step) -> cython.void:
    side = step.take_int()
    x = step.take()
    reduced_cost = step.take()
    while step.has_more():
        row = step.take_int()
        a = step.take()
        point.value[row] += a * x
        reduced_cost -= a * point.dual[row]
    point.value[step.variable] = x
    point.dual[step.variable] = reduced_cost
    if side == EITHER_SIDE:
        point.rest_by_dual(step.variable)
    else:
        point.rest(step.variable, side)


def find_lock(lp: WorkingLP, j: cython.int, side: cython.int) -> cython.int:
    """The entry of the only row that can stop x_j moving to this side, or NO_LOCK, or MANY_LOCKS."""
    lock = NO_LOCK
    for k in range(lp.columns.start[j], lp.columns.start[j] + lp.columns.count[j]):
        bounds = lp.rows.upper if side * lp.columns.value[k] > 0 else lp.rows.lower
        if abs(bounds[lp.columns.index[k]]) < INF:
            if lock != NO_LOCK:
                return MANY_LOCKS
            lock = k
    return lock
