"""Complemented mixed-integer rounding (MIR), on a knapsack divided by some delta > 0.

With f_k and f the fractional parts of a_k / delta and limit / delta,

    sum (floor(a_k / delta) + max(f_k - f, 0) / (1 - f)) y_k - t / (delta (1 - f)) <= floor(limit / delta).

Tried for delta are 1 and the coefficients of the terms that are off their bounds, and then halves of the
best. Last, each such term is measured from its other bound, if that helps.
"""

import cython

from efi.kernel import tolerances
from efi.mip.cuts.knapsack import Knapsack

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, floor, sqrt

LEAST_FRACTION = cython.declare(cython.double, tolerances.LEAST_FRACTION)
CUT_SPAN = cython.declare(cython.double, tolerances.CUT_SPAN)
MOST_DIVISORS, MOST_COMPLEMENTS = cython.declare(cython.int, 8), cython.declare(cython.int, 12)


def propose_rounding(row: Knapsack) -> None:
    best, delta = _efficacy(row, 1.0, 0.0), 1.0
    largest: cython.double = 0.0
    tried: cython.int = 0
    for k in range(row.active + 1):
        size: cython.double = abs(row.a[k]) if k < row.active else 1.0 + largest
        largest, n = max(largest, size), 0
        while n < tried and abs(row.key[n] - size) > CUT_SPAN * size:
            n += 1
        if n == tried and (tried < MOST_DIVISORS or k == row.active):
            row.key[tried], efficacy = size, _efficacy(row, size, best)
            tried += 1
            if efficacy > best:
                best, delta = efficacy, size
    if not best:
        return
    size = delta
    for _ in range(3):
        size /= 2.0
        efficacy = _efficacy(row, size, best)
        if efficacy > best:
            best, delta = efficacy, size
    for k in range(min(row.active, MOST_COMPLEMENTS)):
        if row.span[k] < INFINITY:
            row.complement(k)
            efficacy = _efficacy(row, delta, best)
            if efficacy > best:
                best = efficacy
            else:
                row.complement(k)
    fraction = row.limit / delta - floor(row.limit / delta)
    for k in range(row.count):
        row.g[k] = _rounded(row.a[k] / delta, fraction)
    row.propose(1.0 / (delta * (1.0 - fraction)), floor(row.limit / delta))


def _rounded(a: cython.double, fraction: cython.double) -> cython.double:
    return floor(a) + max(a - floor(a) - fraction, 0.0) / (1.0 - fraction)


def _efficacy(row: Knapsack, delta: cython.double, to_beat: cython.double) -> cython.double:
    """Zero as soon as it is seen to be no more than `to_beat`."""
    right = row.limit / delta
    fraction = right - floor(right)
    if not (
        LEAST_FRACTION < fraction < 1.0 - LEAST_FRACTION and abs(right) < 1.0 / CUT_SPAN and delta > CUT_SPAN
    ):
        return 0.0
    rate = 1.0 / (delta * (1.0 - fraction))
    violation, square = -floor(right) - rate * row.slack_level, rate * rate * row.slack_square
    for k in range(row.active):
        g = _rounded(row.a[k] / delta, fraction)
        violation += g * row.level[k]
        square += g * g
    row.vertex.domain.clock.count(10.0 * row.active + 10.0)
    if violation <= to_beat * sqrt(square) + CUT_SPAN:
        return 0.0
    for k in range(row.active, row.count):
        g = _rounded(row.a[k] / delta, fraction)
        square += g * g
    row.vertex.domain.clock.count(10.0 * row.count)
    return violation / sqrt(square) if square > 0.0 else 0.0
