"""Reductions that follow from propagating bounds through the LP, and through its dual.

Implied bounds on x show redundant rows, and column bounds that are never reached.

The prices obey y_i >= 0 if row i has no upper bound, and a_j'y <= c_j if x_j has none; likewise below.
Implied bounds on y then show columns whose reduced cost has a known sign, which are fixed, and rows whose
price cannot be zero, which become equations. An integer column has no say: the prices are those of the LP
with it fixed.
"""

import cython

from efi.transforms.presolve.propagation import Propagation
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.activity_bounds import slot
    from efi.transforms.presolve.columns import fix_column
    from efi.transforms.presolve.lines import INF
    from efi.transforms.presolve.rows import make_equation


def reduce_by_implied_bounds(lp: WorkingLP, primal: Propagation) -> cython.int:
    for j in range(lp.columns.size):
        primal.set_variable(j, lp.columns.lower[j], lp.columns.upper[j])
    for i in range(lp.rows.size):
        primal.set_line(i, lp.rows.lower[i], lp.rows.upper[i])
    primal.run()
    lp.matrix.work += lp.matrix.nonzeros

    for j in range(lp.columns.size):
        if primal.lower[j] == lp.columns.lower[j] and primal.upper[j] == lp.columns.upper[j]:
            continue
        for side in range(-1, 2, 2):
            if not lp.never_stops(j, side) and primal.stays_inside(j, side, lp.columns.bound(j, side)):
                lp.loose[slot(j, side)] = True
                lp.promising[j] = True
    for i in range(lp.rows.size):
        if not primal.affected[i] or lp.rows.is_fixed(i):
            continue
        for side in range(-1, 2, 2):
            if not lp.rows.is_open(i, side) and primal.release(i, side, lp.rows.bound(i, side)):
                lp.drop_bound(lp.rows, i, side)
    return 0


def reduce_by_implied_prices(lp: WorkingLP, dual: Propagation) -> cython.int:
    for i in range(lp.rows.size):
        dual.set_variable(i, 0.0 if lp.rows.is_open(i, 1) else -INF, 0.0 if lp.rows.is_open(i, -1) else INF)
    for j in range(lp.columns.size):
        is_priced: cython.bint = lp.columns.alive[j] and not lp.integer[j]
        lower = lp.cost[j] if is_priced and lp.never_stops(j, -1) else -INF
        upper = lp.cost[j] if is_priced and lp.never_stops(j, 1) else INF
        dual.set_line(j, lower, upper)
    dual.run()
    lp.matrix.work += lp.matrix.nonzeros

    for j in range(lp.columns.size):
        if lp.integer[j] or not dual.affected[j]:
            continue
        for side in range(-1, 2, 2):
            if not lp.never_stops(j, side) and dual.release(j, -side, lp.cost[j]):
                fix_column(lp, j, side)
                break
    for i in range(lp.rows.size):
        for side in range(-1, 2, 2):
            if lp.rows.alive[i] and not lp.rows.is_fixed(i) and not lp.rows.is_open(i, side):
                if dual.stays_inside(i, side, 0.0):
                    make_equation(lp, i, side)
    return 0
