"""Rows that allow the same whole points, and fewer fractional ones.

Coefficient tightening. Let a'x <= b exceed b by at most d over the bounds. An integer column with a_j > d
makes the row slack as soon as it leaves its upper bound u_j, so  a_j = d  and  b -= (a_j - d) u_j  will do.

Divisibility. A sum of integer columns is a multiple of the greatest common divisor of its coefficients, so
its bounds round inwards to such multiples.
"""

import numpy as np

from efi.kernel.tolerances import INTEGRALITY, ROUNDING, WHOLE_COEFFICIENT
from efi.model.arrays import Arrays, Flags, Floats

LEAST_GAIN = 1e-3  # the share of a coefficient that is worth taking off
DENOMINATOR = 2**4 * 3**2 * 5**4 * 7  # of the fractions that count as commensurable
LARGEST_MULTIPLE = 2.0**40


def tightened_coefficients(lp: Arrays, whole: Flags) -> Arrays:
    side = np.isfinite(lp.row_upper) * 1.0 - np.isfinite(lp.row_lower)  # zero for two bounds or none
    limit, column = np.where(side > 0, lp.row_upper, -lp.row_lower), lp.entry_columns()
    a = side[lp.row] * lp.value
    top = np.where(a > 0, lp.col_upper[column], lp.col_lower[column])
    terms = np.where(a == 0, 0.0, a * top)
    size = np.bincount(lp.row, np.abs(terms), lp.rows) + np.abs(limit)
    excess = np.bincount(lp.row, terms, lp.rows) - limit
    is_clear = (side != 0) & (excess > np.maximum(INTEGRALITY, ROUNDING / INTEGRALITY * size))
    spare = np.abs(a) - np.where(is_clear, excess, np.inf)[lp.row]
    loose = np.flatnonzero((whole[column] != 0) & (spare > LEAST_GAIN * np.abs(a)))
    if not len(loose):
        return lp
    value, rows = lp.value.copy(), lp.row[loose]
    value[loose] = np.copysign(excess[rows], value[loose])
    # Summed again rather than corrected, which would leave the rounding of a big M behind.
    limit = np.bincount(lp.row, np.where(a == 0, 0.0, side[lp.row] * value * top), lp.rows) - excess
    is_changed = np.bincount(rows, minlength=lp.rows) > 0
    limit[np.abs(limit) <= ROUNDING * excess] = 0.0
    lower = np.where(is_changed & (side < 0), -limit, lp.row_lower)
    return lp._replace(
        value=value, row_lower=lower, row_upper=np.where(is_changed & (side > 0), limit, lp.row_upper)
    )


def rounded_rows(lp: Arrays, whole: Flags) -> Arrays:
    """The bounds of a row may come out crossed."""
    multiples, fits = _multiples(lp.value)
    misfits = np.bincount(lp.row, ~fits | (whole[lp.entry_columns()] == 0), lp.rows)
    entries, divisor = np.flatnonzero(misfits[lp.row] == 0), np.zeros(lp.rows, np.int64)
    np.gcd.at(divisor, lp.row[entries], multiples[entries])
    rows = np.flatnonzero(divisor)
    step, lower, upper = divisor[rows] / DENOMINATOR, lp.row_lower.copy(), lp.row_upper.copy()
    for bounds, side in (lower, -1.0), (upper, 1.0):
        steps = side * bounds[rows] / step
        rounded = np.floor(steps + INTEGRALITY * (1 + 1 / step) + WHOLE_COEFFICIENT * np.abs(steps))
        bounds[rows] = np.where(rounded < steps - INTEGRALITY, side * rounded * step, bounds[rows])
    meet = rows[np.abs(upper[rows] - lower[rows]) < step / 2]
    lower[meet] = upper[meet] = np.where(lower == lp.row_lower, lower, upper)[meet]
    return lp._replace(row_lower=lower, row_upper=upper)


def objective_step(lp: Arrays, whole: Flags) -> float:
    """What the objective is always a multiple of, or zero."""
    costs = lp.cost[lp.cost != 0]
    if not len(costs) or not whole[lp.cost != 0].all():
        return 0.0
    for unit in 1.0, np.abs(costs).min():
        multiples, fits = _multiples(costs / unit)
        if fits.all():
            return float(unit * np.gcd.reduce(multiples) / DENOMINATOR)
    return 0.0


def implied_integers(lp: Arrays, integer: Flags) -> Flags:
    """The integer columns, and those that are whole at some optimum once the integer columns are.

    Such a column is either the only other one in an equation whose numbers it divides, or has whole bounds
    and is so placed in all of its rows.
    """
    whole, column = integer != 0, lp.entry_columns()
    has_whole_bounds = (lp.col_lower == np.rint(lp.col_lower)) & (lp.col_upper == np.rint(lp.col_upper))
    for _ in range(3):
        loose = np.flatnonzero(~whole[column])
        alone = loose[np.bincount(lp.row[loose], minlength=lp.rows)[lp.row[loose]] == 1]
        if not len(alone):
            break
        pivot = np.ones(lp.rows)
        pivot[lp.row[alone]] = lp.value[alone]
        divides = np.bincount(lp.row, ~_is_whole(lp.value / pivot[lp.row]), lp.rows) == 0
        alone = alone[
            (divides & _is_whole(lp.row_lower / pivot) & _is_whole(lp.row_upper / pivot))[lp.row[alone]]
        ]
        in_equation = np.zeros(lp.columns, bool)
        in_equation[column[alone[(lp.row_lower == lp.row_upper)[lp.row[alone]]]]] = True
        in_all = np.bincount(column[alone], minlength=lp.columns) == np.diff(lp.start)
        found = ~whole & has_whole_bounds & (in_equation | in_all)
        if not found.any():
            break
        whole |= found
    return whole.astype(np.int8)


def _is_whole(numbers: Floats) -> np.ndarray:
    """An infinite number counts as whole."""
    return ~(np.abs(numbers - np.rint(numbers)) > WHOLE_COEFFICIENT * np.abs(numbers))


def _multiples(numbers: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Each as a multiple of 1 / DENOMINATOR, and whether it is one."""
    scaled = np.abs(numbers) * DENOMINATOR
    fits = (np.abs(scaled - np.rint(scaled)) <= ROUNDING / 100 * scaled) & (scaled < LARGEST_MULTIPLE)
    return np.rint(np.where(fits, scaled, 0.0)).astype(np.int64), fits
