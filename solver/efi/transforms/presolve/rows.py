"""The two things that other reductions do to a row.

A row that cannot bind is dropped, and comes back basic with price 0. A row that is known to bind at an
optimum becomes an equation; the reduction that knows this also answers for the sign of its price.
"""

import cython

from efi.transforms.presolve.point import Point
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.tape import DROPPED_ROW, TIGHT_ROW


def drop_row(lp: WorkingLP, i: cython.int) -> cython.int:
    lp.tape.begin(DROPPED_ROW, lp.rows.first_variable + i)
    lp.tape.put_line(lp.rows, lp.columns, i)
    lp.matrix.remove_row(i)
    return 0


def restore_dropped_row(point: Point, step: Step) -> cython.void:
    activity = 0.0
    while step.has_more():
        j = step.take_int()
        activity += step.take() * point.value[j]
    point.value[step.variable] = activity
    point.make_basic(step.variable)


def make_equation(lp: WorkingLP, i: cython.int, side: cython.int) -> cython.int:
    lp.tape.begin(TIGHT_ROW, lp.rows.first_variable + i)
    lp.tape.put(side)
    lp.set_bounds(lp.rows, i, lp.rows.bound(i, side), lp.rows.bound(i, side))
    for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
        lp.promising[lp.rows.index[k]] = True
    return 0


def restore_tight_row(point: Point, step: Step) -> cython.void:
    if not point.is_basic(step.variable):
        point.rest(step.variable, step.take_int())
