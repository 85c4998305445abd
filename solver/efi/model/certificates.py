"""Certificates: checks of an answer against the LP's data alone. No verdict is given without one.

Optimal:     x within the bounds, and each price (y for a row, cost - A'y for a column) either zero or
             of the sign that belongs to a bound on which its row or column rests. See audit.py.
Infeasible:  multipliers y with   min of y'r over the row bounds  >  max of y'A x over the column bounds.
Unbounded:   a feasible x, and a ray that leaves no bound behind and lowers the cost.

A ray in doubles cannot cancel exactly. So a sum that is zero but for rounding is taken as zero, and the ray
must then gain by a clearly larger share of its terms. Where the LP's numbers span a wide range, or `strict`
is set, less counts as rounding.
"""

from typing import NamedTuple

import numpy as np

from efi.kernel.tolerances import (
    FAR_BOUND,
    FEASIBILITY,
    LONG_ROUNDING,
    OPTIMALITY,
    RAY_CANCELLATION,
    RAY_MARGIN,
    RAY_NOISE,
    ROUNDING,
)
from efi.model import sums
from efi.model.arrays import Arrays, Floats
from efi.model.audit import Audit
from efi.model.magnitudes import is_wide, level_unit, unit_of
from efi.model.solution import Tails


class Contradiction(NamedTuple):
    """What a Farkas ray makes of the bounds of the columns and then the rows: margin = weights' bounds."""

    weights: Floats  # positive on a lower bound, negative on an upper
    bounds: Floats  # zero where there is no weight
    margin: float
    doubt: float  # the margin that rounding could account for

    @property
    def holds(self) -> bool:
        return self.margin > self.doubt


def audit(lp: Arrays, x: Floats, duals: Floats | None = None, tails: Tails | None = None) -> Audit:
    """Without duals, only the primal error has a meaning."""
    if duals is None:
        duals = np.zeros(lp.rows)
        tails = tails and tails._replace(duals=duals)
    return Audit(lp, x, duals, tails, level_unit(lp), unit_of((lp.cost,)))


def proves_optimal(errors: Audit, feasibility: float = FEASIBILITY, optimality: float = OPTIMALITY) -> bool:
    return errors.primal <= feasibility and errors.dual <= optimality and errors.gap <= optimality


def is_feasible(lp: Arrays, x: Floats, tails: Tails | None = None, feasibility: float = FEASIBILITY) -> bool:
    return audit(lp, x, None, tails).primal <= feasibility


def proves_infeasible(lp: Arrays, multipliers: Floats, tails: Tails | None = None) -> bool:
    if lp.first_crossed_line() is not None:
        return True
    return contradiction(lp, multipliers, tails, strict=False).holds


def contradiction(lp: Arrays, multipliers: Floats, tails: Tails | None, strict: bool) -> Contradiction:
    tail = tails.duals if tails else np.zeros(lp.rows)
    weight, weight_tail, size = sums.long_reduced_costs(lp, np.zeros(lp.columns), multipliers, tail)
    spoiling = np.where(weight > 0, -lp.col_lower, lp.col_upper) >= FAR_BOUND
    forgiven = _forgive(weight, size, spoiling, strict or is_wide(lp))
    weights = np.append(weight, multipliers)
    bounds = np.where(weights == 0, 0.0, np.where(weights > 0, *lp.line_bounds()))
    margin, _, terms = sums.long_dot(bounds, weights, np.append(weight_tail, tail))
    return Contradiction(weights, bounds, margin, (LONG_ROUNDING + forgiven) * terms)


def proves_unbounded(
    lp: Arrays, x: Floats, ray: Floats, tails: Tails | None = None, feasibility: float = FEASIBILITY
) -> bool:
    return improves_for_ever(lp, ray) and is_feasible(lp, x, tails, feasibility)


def improves_for_ever(lp: Arrays, ray: Floats, strict: bool = False) -> bool:
    change, _, size = sums.long_activities(lp, ray, np.zeros(lp.columns))
    spoiling = np.isfinite(np.where(change > 0, lp.row_upper, lp.row_lower))
    forgiven = _forgive(change, size, spoiling, strict or is_wide(lp))
    rates, (lower, upper) = np.append(ray, change), lp.line_bounds()
    if not ((rates == 0) | np.where(rates > 0, upper == np.inf, lower == -np.inf)).all():
        return False
    loss, _, terms = sums.long_dot(lp.cost, ray, np.zeros(lp.columns))
    return bool(np.isfinite(rates).all()) and -loss > (RAY_MARGIN + forgiven) * terms


def _forgive(totals: Floats, sizes: Floats, spoiling: np.ndarray, strict: bool) -> float:
    """Zero the sums that all but cancel and would spoil the proof. Return the margin that it then needs."""
    forgiven = (
        spoiling & (totals != 0) & (np.abs(totals) <= (ROUNDING if strict else RAY_CANCELLATION) * sizes)
    )
    worst = float((np.abs(totals[forgiven]) / sizes[forgiven]).max(initial=0))
    totals[forgiven] = 0.0
    return 4 * worst


def farkas_ray(lp: Arrays, multipliers: Floats) -> Floats:
    """Of a scaled LP, without the entries that are only rounding error. So too `improving_ray`."""
    return _without_noise(multipliers * np.isfinite(np.where(multipliers > 0, lp.row_lower, lp.row_upper)))


def improving_ray(lp: Arrays, rates: Floats) -> Floats:
    return _without_noise(rates * np.isinf(np.where(rates > 0, lp.col_upper, lp.col_lower)))


def _without_noise(ray: Floats) -> Floats:
    return np.where(np.abs(ray) > RAY_NOISE * np.abs(ray).max(initial=0), ray, 0.0)
