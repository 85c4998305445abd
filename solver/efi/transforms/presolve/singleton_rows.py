"""A row whose activity is a multiple of one variable v is just a pair of bounds on v.

    lower <= ratio * v <= upper

The variable is a column, for a singleton row, or the activity of a parallel row. If v ends on a bound
that came from the row, it turns basic, and the row rests on its own bound with price dual(v) / ratio.
"""

import cython

from efi.transforms.presolve.lines import Lines
from efi.transforms.presolve.point import Point
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.integers import whole_part
    from efi.transforms.presolve.lines import allowance, sign
    from efi.transforms.presolve.tape import MOVED_BOUNDS


def remove_singleton_row(lp: WorkingLP, i: cython.int) -> cython.int:
    k = lp.rows.start[i]
    return move_bounds(lp, i, lp.columns, lp.rows.index[k], lp.rows.value[k])


def move_bounds(
    lp: WorkingLP, i: cython.int, lines: Lines, line: cython.int, ratio: cython.double
) -> cython.int:
    """Remove row i, whose activity is `ratio` times the variable of this line."""
    old_lower, old_upper = lines.lower[line], lines.upper[line]
    lower, upper = lp.rows.bound(i, -sign(ratio)) / ratio, lp.rows.bound(i, sign(ratio)) / ratio
    if lines is lp.columns and lp.integer[line]:
        lower, upper = -whole_part(-lower, ratio), whole_part(upper, ratio)
        lp.hopeless |= lower > upper
    lp.check_violation(abs(ratio) * (lower - old_upper), ratio * lower)
    lp.check_violation(abs(ratio) * (old_lower - upper), ratio * upper)
    takes_lower: cython.bint = lower > old_lower
    takes_upper: cython.bint = upper < old_upper
    lower = lower if takes_lower else old_lower
    upper = upper if takes_upper else old_upper
    if (upper - lower) * max(abs(ratio), 1.0) <= allowance(lower):  # they meet: an old bound stays put
        lower = upper = lower if takes_upper else upper

    lp.tape.begin(MOVED_BOUNDS, lp.rows.first_variable + i)
    lp.tape.put(lines.first_variable + line)
    lp.tape.put(ratio)
    lp.tape.put(takes_lower)
    lp.tape.put(takes_upper)
    lp.matrix.remove_row(i)
    if takes_lower or takes_upper:
        lp.set_bounds(lines, line, lower, upper)
    return 0


def restore_moved_bounds(point: Point, step: Step) -> cython.void:
    row = step.variable
    v = step.take_int()
    ratio = step.take()
    took_lower = step.take_int()
    took_upper = step.take_int()
    point.value[row] = ratio * point.value[v]
    if point.is_basic(v) or not (took_upper if point.side(v) > 0 else took_lower):
        point.make_basic(row)
    else:
        point.rest(row, point.side(v) * sign(ratio))
        point.dual[row] = point.dual[v] / ratio
        point.make_basic(v)
