"""A column that matters only through the sum w = v + ratio * x_j is merged into the variable v.

The variable is a parallel column, or the activity of the one row of a column that costs nothing: such a
column is a slack, and merely widens its row. The bounds of w are the sums of the bounds.

If w ends on a bound, so do v and x_j. If w ends basic, one of them rests on a bound and the other is basic.
"""

import cython

from efi.transforms.presolve.lines import Lines
from efi.transforms.presolve.point import Point
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.lines import net, sign
    from efi.transforms.presolve.tape import MERGED_COLUMN


def absorb_slack(lp: WorkingLP, j: cython.int) -> cython.int:
    k = lp.columns.start[j]
    return merge_column(lp, j, lp.rows, lp.columns.index[k], -lp.columns.value[k])


def merge_column(
    lp: WorkingLP, j: cython.int, lines: Lines, line: cython.int, ratio: cython.double
) -> cython.int:
    lp.tape.begin(MERGED_COLUMN, j)
    lp.tape.put(lines.first_variable + line)
    lp.tape.put(ratio)
    lp.tape.put(lines.lower[line])
    lp.tape.put(lines.upper[line])
    lp.tape.put(lp.columns.lower[j])
    lp.tape.put(lp.columns.upper[j])
    lp.matrix.remove_column(j)
    lower = net(lines.lower[line], ratio * lp.columns.bound(j, -sign(ratio)))
    upper = net(lines.upper[line], ratio * lp.columns.bound(j, sign(ratio)))
    lp.set_bounds(lines, line, lower, upper)
    return 0


def restore_merged_column(point: Point, step: Step) -> cython.void:
    j = step.variable
    v = step.take_int()
    ratio = step.take()
    v_lower = step.take()
    v_upper = step.take()
    j_lower = step.take()
    j_upper = step.take()
    point.dual[j] = ratio * point.dual[v]
    if point.is_vertex and not point.is_basic(v):
        point.place(j, point.side(v) * sign(ratio), j_lower, j_upper)
        point.place(v, point.side(v), v_lower, v_upper)
        return

    total = point.value[v]
    point.place(j, 1 if abs(j_upper) < abs(j_lower) else -1, j_lower, j_upper)
    point.value[v] = total - ratio * point.value[j]
    # An equation must end nonbasic: undoing an elimination is about to give it a price.
    if v_lower == v_upper or not v_lower <= point.value[v] <= v_upper:
        point.place(v, sign(point.value[v] - v_upper), v_lower, v_upper)
        point.value[j] = (total - point.value[v]) / ratio
        point.make_basic(j)
