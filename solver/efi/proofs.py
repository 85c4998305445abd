"""Checks of an answer against the LP's data alone. No verdict is given without one.

Optimal:     x within the bounds, and each price (y for a row, cost - A'y for a column) either zero or
             of the sign that belongs to a bound on which its row or column rests.
Infeasible:  multipliers y with   min of y'r over the row bounds  >  max of y'A x over the column bounds.
Unbounded:   a feasible x, and a ray that leaves no bound behind and lowers the cost.

Each error is measured against the size of the terms that were summed to get it.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
import numpy as np

from efi.arrays import Arrays, Floats
from efi.memory import Arena
from efi.solution import Residuals
from efi.tolerances import PROOF, RAY_CANCELLATION, RAY_MARGIN

if not cython.compiled:
    from efi.uncompiled import INFINITY


def activities(lp: Arrays, point: Floats) -> tuple[Floats, Floats]:
    """A x and |A| |x|."""
    arena = Arena()
    totals, sizes = np.zeros(lp.rows), np.zeros(lp.rows)
    total, size, x = arena.borrow_doubles(totals), arena.borrow_doubles(sizes), arena.borrow_doubles(point)
    start, row, value = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row), arena.borrow_doubles(lp.value)
    columns: cython.int = lp.columns
    for j in range(columns):
        if x[j] != 0.0:
            for k in range(start[j], start[j + 1]):
                total[row[k]] += value[k] * x[j]
                size[row[k]] += abs(value[k] * x[j])
    return totals, sizes


def valuations(lp: Arrays, duals: Floats) -> tuple[Floats, Floats]:
    """A'y and |A|'|y|."""
    arena = Arena()
    totals, sizes = np.zeros(lp.columns), np.zeros(lp.columns)
    total, size, y = arena.borrow_doubles(totals), arena.borrow_doubles(sizes), arena.borrow_doubles(duals)
    start, row, value = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row), arena.borrow_doubles(lp.value)
    columns: cython.int = lp.columns
    for j in range(columns):
        for k in range(start[j], start[j + 1]):
            total[j] += value[k] * y[row[k]]
            size[j] += abs(value[k] * y[row[k]])
    return totals, sizes


def residuals(lp: Arrays, x: Floats, duals: Floats) -> Residuals:
    tally = Tally(lp)
    tally.add_all(lp, x, duals)
    return Residuals(tally.primal, tally.dual, abs(tally.gap) / tally.objective_size)


def proves_optimal(errors: Residuals) -> bool:
    return errors.primal <= PROOF and errors.dual <= PROOF and errors.gap <= PROOF


def is_feasible(lp: Arrays, x: Floats) -> bool:
    return residuals(lp, x, np.zeros(lp.rows)).primal <= PROOF


def proves_infeasible(lp: Arrays, multipliers: Floats) -> bool:
    if (lp.col_lower > lp.col_upper).any() or (lp.row_lower > lp.row_upper).any():
        return True
    value, size = valuations(lp, multipliers)
    margin = _forgive(value, size, np.where(value > 0, lp.col_upper, lp.col_lower), np.isinf)
    weights = np.concatenate((multipliers, -value))
    lower, upper = np.append(lp.row_lower, lp.col_lower), np.append(lp.row_upper, lp.col_upper)
    terms = weights[weights != 0] * np.where(weights > 0, lower, upper)[weights != 0]
    return bool(np.isfinite(terms).all() and terms.sum() > margin * np.abs(terms).sum())


def proves_unbounded(lp: Arrays, x: Floats, ray: Floats) -> bool:
    change, size = activities(lp, ray)
    margin = _forgive(change, size, np.where(change > 0, lp.row_upper, lp.row_lower), np.isfinite)
    for rate, lower, upper in ((ray, lp.col_lower, lp.col_upper), (change, lp.row_lower, lp.row_upper)):
        if not ((rate == 0) | np.where(rate > 0, upper == np.inf, lower == -np.inf)).all():
            return False
    terms = lp.cost * ray
    gains = np.isfinite(ray).all() and -terms.sum() > margin * np.abs(terms).sum()
    return bool(gains) and is_feasible(lp, x)


def _forgive(sums: Floats, sizes: Floats, bounds: Floats, spoils: np.ufunc) -> float:
    """Zero the sums that all but cancel and would spoil the proof. Return the margin that it then needs."""
    forgiven = spoils(bounds) & (sums != 0) & (np.abs(sums) <= RAY_CANCELLATION * sizes)
    worst = float((np.abs(sums[forgiven]) / sizes[forgiven]).max(initial=0))
    sums[forgiven] = 0.0
    return RAY_MARGIN + 4 * worst


def unit_of(arrays: Sequence[Floats]) -> float:
    """One, or the largest finite size in the arrays if that is less and not zero."""
    arena = Arena()
    largest: cython.double = 0.0
    for array in arrays:
        number = arena.borrow_doubles(array)
        for k in range(cython.cast(cython.int, len(array))):
            if largest < abs(number[k]) < INFINITY:
                largest = abs(number[k])
                if largest >= 1.0:
                    return 1.0
    return largest or 1.0


class Tally:
    """The worst violation, the worst price, and the gap between the primal and dual objectives."""

    def __init__(self, lp: Arrays) -> None:
        self.arena = Arena()
        self.primal = self.dual = self.gap = 0.0
        # Errors are absolute below one unit, unless all the LP's bounds, or all its costs, are smaller still.
        self.level_unit = unit_of((lp.row_lower, lp.row_upper, lp.col_lower, lp.col_upper))
        self.price_unit = unit_of((lp.cost,))
        self.objective_size = self.level_unit * self.price_unit

    def add_all(self, lp: Arrays, point: Floats, duals: Floats) -> None:
        arena, rows, columns = (
            self.arena,
            cython.cast(cython.int, lp.rows),
            cython.cast(cython.int, lp.columns),
        )
        start, row, value = (
            arena.borrow_ints(lp.start),
            arena.borrow_ints(lp.row),
            arena.borrow_doubles(lp.value),
        )
        x, y, cost = arena.borrow_doubles(point), arena.borrow_doubles(duals), arena.borrow_doubles(lp.cost)
        lower, upper = arena.borrow_doubles(lp.col_lower), arena.borrow_doubles(lp.col_upper)
        activity, activity_size = self.arena.doubles(rows), self.arena.doubles(rows)
        influence = self.arena.doubles(rows)  # of a unit of the row's dual on any reduced cost, relatively
        for j in range(columns):
            price: cython.double = cost[j]
            price_size: cython.double = self.price_unit + abs(cost[j])
            for k in range(start[j], start[j + 1]):
                price -= value[k] * y[row[k]]
                price_size += abs(value[k] * y[row[k]])
                activity[row[k]] += value[k] * x[j]
                activity_size[row[k]] += abs(value[k] * x[j])
            weight = 1.0 / price_size
            for k in range(start[j], start[j + 1]):
                influence[row[k]] = max(influence[row[k]], abs(value[k]) * weight)
            self._add(x[j], abs(x[j]), lower[j], upper[j], price, weight)
            self.objective_size += abs(cost[j] * x[j])
        largest: cython.double = 0.0
        for i in range(rows):
            largest = max(largest, abs(y[i]))
        lower, upper = arena.borrow_doubles(lp.row_lower), arena.borrow_doubles(lp.row_upper)
        for i in range(rows):
            weight = max(influence[i], 1.0 / (self.price_unit + largest))
            self._add(activity[i], activity_size[i], lower[i], upper[i], y[i], weight)

    def _add(
        self,
        level: cython.double,
        level_size: cython.double,
        lower: cython.double,
        upper: cython.double,
        price: cython.double,
        price_weight: cython.double,
    ) -> None:
        if not level_size + abs(price) < INFINITY:
            self.primal = self.dual = INFINITY
            return
        scale = self.level_unit + level_size
        self.primal = max(self.primal, max(lower - level, level - upper) / scale)
        distance = level - (lower if price > 0.0 else upper)
        self.dual = max(self.dual, min(abs(price) * price_weight, abs(distance) / scale))
        # A price that is zero but for rounding is taken as zero, however far away its bound is.
        self.gap += price * (distance if abs(distance) <= scale else level)
