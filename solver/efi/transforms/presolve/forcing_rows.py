"""Empty, redundant and forcing rows, found from the least and greatest activity that the columns allow.

    greatest <= upper   the upper bound is redundant, and a row with no bound left is dropped
    least    == upper   the row forces each of its columns to the bound that gives the least activity
    least    >  upper   the LP is infeasible

and likewise for the lower bound. A forced column may come back with a reduced cost of the wrong sign.
The row then takes the smallest price that mends them all, and the column that sets it turns basic
(Andersen and Andersen, Presolving in linear programming, 1995).
"""

import cython

from efi.transforms.presolve.point import Point
from efi.transforms.presolve.reductions import Reduction
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.columns import fix_column
    from efi.transforms.presolve.lines import allowance, sign
    from efi.transforms.presolve.rows import drop_row
    from efi.transforms.presolve.tape import FORCING_ROW

EMPTY_ROWS = cython.declare(cython.int, Reduction.EMPTY_ROWS)
REDUNDANT_ROWS = cython.declare(cython.int, Reduction.REDUNDANT_ROWS)
FORCING_ROWS = cython.declare(cython.int, Reduction.FORCING_ROWS)


def reduce_by_activity(lp: WorkingLP, i: cython.int) -> cython.int:
    lp.measure_row(i)
    lp.check_violation(lp.activity.extreme(i, -1) - lp.rows.upper[i], lp.activity.size(i, -1))
    lp.check_violation(lp.rows.lower[i] - lp.activity.extreme(i, 1), lp.activity.size(i, 1))
    if lp.rows.count[i] == 0:
        return drop_row(lp, i) if lp.uses(EMPTY_ROWS) else 0
    if lp.uses(REDUNDANT_ROWS) and _is_redundant(lp, i, -1) and _is_redundant(lp, i, 1):
        return drop_row(lp, i)
    for side in range(-1, 2, 2):
        if lp.uses(FORCING_ROWS) and _is_forcing(lp, i, side):
            return _force(lp, i, side)
    for side in range(-1, 2, 2):
        if lp.uses(REDUNDANT_ROWS) and not lp.rows.is_open(i, side) and _is_redundant(lp, i, side):
            lp.drop_bound(lp.rows, i, side)
    return 0


def _is_redundant(lp: WorkingLP, i: cython.int, side: cython.int) -> cython.bint:
    if lp.rows.is_open(i, side):
        return True
    excess = side * (lp.activity.extreme(i, side) - lp.rows.bound(i, side))
    return excess <= allowance(lp.activity.size(i, side))


def _is_forcing(lp: WorkingLP, i: cython.int, side: cython.int) -> cython.bint:
    freedom = side * (lp.rows.bound(i, side) - lp.activity.extreme(i, -side))
    return freedom <= allowance(lp.activity.size(i, -side))


def _force(lp: WorkingLP, i: cython.int, side: cython.int) -> cython.int:
    first, count = lp.rows.start[i], lp.rows.count[i]
    lp.tape.begin(FORCING_ROW, lp.rows.first_variable + i)
    lp.tape.put(side)
    lp.tape.put_line(lp.rows, lp.columns, i)
    drop_row(lp, i)
    for k in range(first, first + count):  # a dropped row's entries stay where they were
        fix_column(lp, lp.rows.index[k], -side * sign(lp.rows.value[k]))
    return 0


def restore_forcing_row(point: Point, step: Step) -> cython.void:
    side = step.take_int()
    price, entering = 0.0, -1
    while step.has_more():
        j = step.take_int()
        needed = point.dual[j] / step.take()
        if side * needed < side * price:
            price, entering = needed, j
    if entering < 0:
        return
    step.rewind()
    point.rest(step.variable, step.take_int())
    point.dual[step.variable] = price
    while step.has_more():
        j = step.take_int()
        point.dual[j] -= step.take() * price
    point.make_basic(entering)
