"""Lifted cover cuts, on a knapsack with positive coefficients.

A *cover* is a set of binary terms whose coefficients exceed the limit, by lambda.

Knapsack cover, where there is no t: not all of them can be 1. The other terms are lifted as by Letchford and
Souli, On lifted cover inequalities: a new lifting procedure with unusual properties, Oper. Res. Letters,
2019.

Flow cover, where t holds the room that is left on switched flows:

    sum over the cover of min(a_k, lambda) (y_k - 1)  +  sum over the rest of phi(a_k) y_k  <=  t - lambda

with the superadditive phi of Marchand and Wolsey, The 0-1 knapsack problem with a single continuous variable,
Math. Programming, 1999.
"""

import cython

from efi.kernel import tolerances
from efi.mip.cuts.knapsack import Knapsack

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import INFINITY

CUT_SPAN = cython.declare(cython.double, tolerances.CUT_SPAN)
ROUNDING = cython.declare(cython.double, tolerances.PRESOLVE_NEGLIGIBLE)


def propose_cover(row: Knapsack) -> None:
    for k in range(row.count):
        if row.a[k] < 0.0:
            if row.span[k] == INFINITY:
                return
            row.complement(k)
    row.vertex.domain.clock.count(20.0 * row.count)
    size = _choose_cover(row)
    if not size:
        return
    excess = -row.limit
    for n in range(size):
        row.key[n] = -row.a[row.order[n]]
        excess += row.a[row.order[n]]
    sort_by(row.key, row.order, size)
    if row.slacks:
        _lift_flow_cover(row, size, excess)
    else:
        _lift_knapsack_cover(row, size, excess)


def _choose_cover(row: Knapsack) -> cython.int:
    """The terms nearest to 1 come first in `order`. Return how many make a cover, or zero."""
    count: cython.int = 0
    for k in range(row.count):
        if row.span[k] == 1.0 and row.level[k] > CUT_SPAN and row.a[k] > 0.0:
            row.key[count], row.order[count] = -row.level[k] - CUT_SPAN * row.a[k] / (1.0 + row.a[k]), k
            count += 1
    sort_by(row.key, row.order, count)
    weight = 0.0
    for n in range(count if row.limit > CUT_SPAN else 0):
        weight += row.a[row.order[n]]
        if weight > row.limit + 10.0 * CUT_SPAN * (1.0 + row.limit):
            return n + 1
    return 0


def _lift_knapsack_cover(row: Knapsack, size: cython.int, excess: cython.double) -> None:
    """Cut the cover's coefficients down to a level at which they just fit. A term counts for as many of those
    as it exceeds."""
    level, above = row.a[row.order[0]], 1
    while above < size and excess > above * (level - row.a[row.order[above]]):
        excess -= above * (level - row.a[row.order[above]])
        level = row.a[row.order[above]]
        above += 1
    level -= excess / above
    total, margin = 0.0, ROUNDING * (1.0 + row.limit)
    for n in range(size):
        total += min(row.a[row.order[n]], level)
        row.key[n] = total + margin
    for k in range(row.count):
        n = 0
        while n < size and row.a[k] > row.key[n]:
            n += 1
        row.g[k] = n
    for n in range(size):
        row.g[row.order[n]] = max(row.g[row.order[n]], 1.0)
    row.propose(0.0, size - 1.0)


def _lift_flow_cover(row: Knapsack, size: cython.int, excess: cython.double) -> None:
    large: cython.int = 0
    total = 0.0
    while large < size and row.a[row.order[large]] > excess:
        total += row.a[row.order[large]]
        row.key[large] = total
        large += 1
    if not large:
        return
    for k in range(row.count):
        n = 0
        while n < large - 1 and row.a[k] > row.key[n]:
            n += 1
        row.g[k] = n + max(row.a[k] - (row.key[n] - excess), 0.0) / excess
    right = -1.0
    for n in range(size):
        row.g[row.order[n]] = min(row.a[row.order[n]] / excess, 1.0)
        right += row.g[row.order[n]]
    row.propose(1.0 / excess, right)
