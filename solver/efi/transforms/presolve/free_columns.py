"""Implied free columns: if the rows keep x_j within its bounds, an equation can substitute it out.

An inequality can serve as the equation when it is tight. If moving x_j to one side costs nothing, its bound
there is implied, and only row i can stop it, then x_j moves until row i binds. In the dual, the constraint
of column j implies the sign of y_i.

A substitution must have a stable pivot, and may add only a few more entries than it removes.
"""

import cython

from efi.transforms.presolve.reductions import Reduction
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.activity_bounds import slot
    from efi.transforms.presolve.columns import find_lock
    from efi.transforms.presolve.integers import stays_whole
    from efi.transforms.presolve.lines import INF, allowance, sign
    from efi.transforms.presolve.rows import make_equation
    from efi.transforms.presolve.substitution import is_stable, keeps_costs, substitute

FREE_COLUMNS = cython.declare(cython.int, Reduction.FREE_COLUMNS)
TIGHT_ROWS = cython.declare(cython.int, Reduction.TIGHT_ROWS)
# How many more entries a substitution may add than it removes.
FILL_LIMIT = cython.declare(cython.int, 8)
# Fill is not even counted when the Markowitz product is this many times what could be allowed.
HOPELESS_FILL = cython.declare(cython.int, 4)
FLAGS_PER_ENTRY = cython.declare(cython.int, 8)  # read in the time of one entry


def note_implied_bounds(lp: WorkingLP, i: cython.int) -> cython.void:
    """From a row just measured, pick out the columns that the next sweep should look at."""
    for side in range(-1, 2, 2):
        for n in range(lp.activity.find_bounded(i, side, lp.rows.bound(i, side))):
            k = lp.activity.found[n]
            j, toward = lp.rows.index[k], side if lp.rows.value[k] > 0 else -side
            if abs(lp.columns.upper[j] if toward > 0 else lp.columns.lower[j]) < INF:
                lp.maybe_implied[slot(j, toward)] = True
                lp.promising[j] = True


def substitute_free_columns(lp: WorkingLP) -> cython.int:
    """One sweep. Activities stay true, as it changes the bounds of no column that remains."""
    lp.matrix.work += lp.columns.size // FLAGS_PER_ENTRY
    for j in range(lp.columns.size):
        if lp.promising[j] and lp.columns.alive[j] and lp.can_go_on():
            lp.promising[j] = False
            lp.matrix.work += lp.columns.count[j]
            _examine(lp, j)
    return 0


def _examine(lp: WorkingLP, j: cython.int) -> cython.int:
    no_lower = _is_implied(lp, j, -1)
    no_upper = _is_implied(lp, j, 1)
    if no_lower and no_upper and lp.uses(FREE_COLUMNS):
        k = _shortest_equation(lp, j)
        if k >= 0 and _suits(lp, j, k) and stays_whole(lp, lp.columns.index[k], j, lp.columns.value[k]):
            return _substitute(lp, j, k, no_lower, no_upper)
    if lp.integer[j]:  # it may have to stop short of the row
        return 0

    for side in range(-1, 2, 2):
        if not lp.uses(TIGHT_ROWS) or side * lp.cost[j] > 0 or not (no_upper if side > 0 else no_lower):
            continue
        k = find_lock(lp, j, side)
        if k < 0 or lp.rows.is_fixed(lp.columns.index[k]):
            continue
        i, row_side = lp.columns.index[k], side * sign(lp.columns.value[k])
        shrinks: cython.bint = (no_lower and no_upper) or lp.rows.count[i] == 2 or lp.columns.count[j] == 1
        if shrinks and _suits(lp, j, k):
            make_equation(lp, i, row_side)
            return _substitute(lp, j, k, no_lower, no_upper)
        # A bound that stays and can be reached would take over the price of the row.
        if lp.never_stops(j, side):
            return make_equation(lp, i, row_side)
    return 0


def _is_implied(lp: WorkingLP, j: cython.int, side: cython.int) -> cython.bint:
    if lp.never_stops(j, side):
        return True
    if not lp.maybe_implied[slot(j, side)]:
        return False
    bound = lp.columns.bound(j, side)
    for k in range(lp.columns.start[j], lp.columns.start[j] + lp.columns.count[j]):
        i, a = lp.columns.index[k], lp.columns.value[k]
        if lp.rows.changes[i]:
            if not lp.rows.is_due(i):
                continue
            lp.measure_row(i)
        row_side = side * sign(a)
        implied = lp.activity.implied_bound(i, row_side, lp.rows.bound(i, row_side), j, a)
        if side * (implied - bound) <= allowance(bound):
            return True
    lp.maybe_implied[slot(j, side)] = False
    return False


def _shortest_equation(lp: WorkingLP, j: cython.int) -> cython.int:
    best, shortest = -1, lp.columns.size + 1
    for k in range(lp.columns.start[j], lp.columns.start[j] + lp.columns.count[j]):
        i = lp.columns.index[k]
        if lp.rows.count[i] < shortest and lp.rows.is_fixed(i) and is_stable(lp, i, j, lp.columns.value[k]):
            best, shortest = k, lp.rows.count[i]
    return best


def _suits(lp: WorkingLP, j: cython.int, k: cython.int) -> cython.bint:
    """Will entry k of column j do as a pivot?"""
    i = lp.columns.index[k]
    others: cython.longlong = lp.rows.count[i] - 1
    product = others * (lp.columns.count[j] - 1)
    allowed = others + lp.columns.count[j] + FILL_LIMIT
    if product > HOPELESS_FILL * allowed or not is_stable(lp, i, j, lp.columns.value[k]):
        return False
    if not keeps_costs(lp, i, j, lp.columns.value[k]):
        return False
    return product <= allowed or lp.matrix.count_fill(i, j) <= allowed


def _substitute(
    lp: WorkingLP, j: cython.int, k: cython.int, no_lower: cython.bint, no_upper: cython.bint
) -> cython.int:
    if no_lower:
        lp.drop_bound(lp.columns, j, -1)
    if no_upper:
        lp.drop_bound(lp.columns, j, 1)
    return substitute(lp, lp.columns.index[k], j, lp.columns.value[k])
