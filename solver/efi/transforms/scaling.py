"""Scaling, so that one set of tolerances suits every LP.

    A' = R A C        x' = x / C        cost' = k C cost        y = R y' / k

Rows and columns are divided in turn by the geometric mean of their least and greatest entry, and then
columns by their greatest. Multiplying R and dividing C by one number leaves A' alone, and is used
to bring the bounds into a moderate range, as k does for the costs. Every factor is a power of two,
so scaling adds no rounding error.

A small entry, such as the tail of a bell curve or sin(pi), would drag those means away from all the entries
that matter. So where the entries span a wide range, the greatest of each row and column is first brought
to one (Ruiz, 2001), and those that are then small are left out of the means. They stay in the LP.
"""

import math

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Floats
from efi.model.magnitudes import unit_of
from efi.model.outcomes import Outcome
from efi.model.result import Result
from efi.transforms.transform import Transform

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, exp2, exponent_of, sqrt

SMALL_ENTRY = cython.declare(cython.double, tolerances.SMALL_ENTRY)
SMALL_NUMBER = cython.declare(cython.double, tolerances.SMALL_NUMBER)
MOST_PASSES = cython.declare(cython.int, 8)
WELL_SCALED = cython.declare(cython.double, 16.0)  # entries all within this factor of one are left alone
TYPICAL_COST = (0.1, 1000.0)
TYPICAL_BOUND = (0.1, 100_000.0)


class Scaling(Transform):
    """With `small_entries`, those too have their say."""

    def __init__(self, wanted: bool = True, small_entries: bool = False) -> None:
        self.wanted, self.small_entries = wanted, small_entries

    def apply(self, lp: Arrays) -> Arrays:
        self.row_factors, self.col_factors, self.values = np.ones(lp.rows), np.ones(lp.columns), lp.value
        if self.wanted:
            self.values = Scaler(lp, self.row_factors, self.col_factors).scaled_values(self.small_entries)
        return self.reapply(lp)

    def reapply(self, lp: Arrays) -> Arrays:
        """To an LP with the same matrix. A' stays as it is, and so does any inverse."""
        rows, columns, self.cost_scale = self.row_factors, self.col_factors, 1.0
        bounds = [lp.col_lower / columns, lp.col_upper / columns, lp.row_lower * rows, lp.row_upper * rows]
        if self.wanted and (unit := _moderating_factor(bounds, *TYPICAL_BOUND)) != 1.0:
            rows, columns, bounds = rows * unit, columns / unit, [bound * unit for bound in bounds]
        cost = lp.cost * columns
        if self.wanted:
            self.cost_scale = _moderating_factor([cost], *TYPICAL_COST)
        self.row_scale, self.col_scale, self.scale = rows, columns, 1 / self.cost_scale
        self.units = np.concatenate((columns, 1 / rows))  # what one scaled unit is worth, by variable
        return Arrays(lp.start, lp.row, self.values, cost * self.cost_scale, *bounds)

    def with_rows(self, lp: Arrays, kept: np.ndarray) -> Arrays:
        """Reapply to an LP that has these of the old rows, and then any new ones."""
        values, largest = lp.value * self.col_factors[lp.entry_columns()], np.zeros(lp.rows)
        np.maximum.at(largest, lp.row, np.abs(values) * self.wanted)
        factors = np.ldexp(1.0, -np.frexp(largest)[1].clip(-100, 100))
        self.row_factors = np.append(self.row_factors[kept], factors[np.count_nonzero(kept) :])
        self.values = values * self.row_factors[lp.row]
        return self.reapply(lp)

    def undo(self, result: Result) -> Result:
        ray, duals = result.ray, result.duals * self.row_scale / self.cost_scale
        if ray is not None:
            ray = ray * (self.row_scale if result.outcome == Outcome.INFEASIBLE else self.col_scale)
        return result._replace(x=result.x * self.col_scale, duals=duals, ray=ray)


def _moderating_factor(arrays: list[Floats], low: float, high: float) -> float:
    """The power of two that brings the geometric mean of the telling numbers between low and high."""
    arena = Arena()
    total: cython.longlong = 0
    count: cython.int = 0
    least: cython.double = SMALL_NUMBER * unit_of(arrays)
    for array in arrays:
        number = arena.borrow_doubles(array)
        for k in range(cython.cast(cython.int, len(array))):
            tells: cython.bint = (least < abs(number[k])) & (abs(number[k]) < INFINITY)
            total += tells * exponent_of(number[k])
            count += tells
    exponent = float(total) / max(count, 1) + 0.5
    return math.ldexp(1.0, min(round(min(max(exponent, math.log2(low)), math.log2(high)) - exponent), 200))


class Scaler:
    """Chooses R and C, in the arrays of ones that it is given."""

    def __init__(self, lp: Arrays, row_scale: Floats, col_scale: Floats) -> None:
        self.arena = arena = Arena()
        self.rows, self.columns = lp.rows, lp.columns
        self.start, self.row = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row)
        self.value = arena.borrow_doubles(lp.value)
        self.row_scale, self.col_scale = arena.borrow_doubles(row_scale), arena.borrow_doubles(col_scale)
        self.least, self.greatest = arena.doubles(self.rows), arena.doubles(self.rows)

    def scaled_values(self, small_entries: cython.bint) -> Floats:
        values = np.empty(self.start[self.columns])
        self.size = value = self.arena.borrow_doubles(values)  # until the scaled values take its place
        with cython.nogil:
            self._choose_factors(small_entries)
            for j in range(self.columns):
                for k in range(self.start[j], self.start[j + 1]):
                    value[k] = self.value[k] * self.row_scale[self.row[k]] * self.col_scale[j]
        return values

    def _choose_factors(self, small_entries: cython.bint) -> None:
        least: cython.double = INFINITY
        greatest: cython.double = 0.0
        for k in range(self.start[self.columns]):
            self.size[k] = abs(self.value[k])
            least, greatest = min(least, self.size[k]), max(greatest, self.size[k])
        if least < SMALL_ENTRY * greatest and not small_entries:
            self._leave_out_small_entries()
        if least < 1.0 / WELL_SCALED or greatest > WELL_SCALED:
            self._balance()

    def _leave_out_small_entries(self) -> None:
        for _ in range(MOST_PASSES):
            self._equilibrate()
        for j in range(self.columns):
            for k in range(self.start[j], self.start[j + 1]):
                if self.size[k] * self.row_scale[self.row[k]] * self.col_scale[j] < SMALL_ENTRY:
                    self.size[k] = 0.0

    def _equilibrate(self) -> None:
        """Divide each row and each column by the square root of its greatest entry."""
        greatest, row = self.greatest, self.row
        for i in range(self.rows):
            greatest[i] = 0.0
        for j in range(self.columns):
            in_column: cython.double = 0.0
            for k in range(self.start[j], self.start[j + 1]):
                greatest[row[k]] = max(greatest[row[k]], self.size[k] * self.col_scale[j])
                in_column = max(in_column, self.size[k] * self.row_scale[row[k]])
            if in_column > 0.0:
                self.col_scale[j] = _inverse_mean(in_column, 1.0 / self.col_scale[j])
        for i in range(self.rows):
            if greatest[i] > 0.0:
                self.row_scale[i] = _inverse_mean(greatest[i], 1.0 / self.row_scale[i])

    def _balance(self) -> None:
        spread: cython.double = INFINITY
        for _ in range(MOST_PASSES):
            self._balance_rows()
            before, spread = spread, self._balance_columns(False)
            if spread > 0.8 * before:
                break
        for i in range(self.rows):
            self.row_scale[i] = _power_of_two(self.row_scale[i])
        self._balance_columns(True)
        for j in range(self.columns):
            self.col_scale[j] = _power_of_two(self.col_scale[j])

    def _balance_rows(self) -> None:
        least, greatest, row, entry = self.least, self.greatest, self.row, self.size
        for i in range(self.rows):
            least[i], greatest[i] = INFINITY, 0.0
        for j in range(self.columns):
            for k in range(self.start[j], self.start[j + 1]):
                size = entry[k] * self.col_scale[j]
                if size > 0.0:
                    least[row[k]], greatest[row[k]] = min(least[row[k]], size), max(greatest[row[k]], size)
        for i in range(self.rows):
            if greatest[i] > 0.0:
                self.row_scale[i] = _inverse_mean(least[i], greatest[i])

    def _balance_columns(self, equilibrate: cython.bint) -> cython.double:
        """Return the greatest ratio between two entries of a column."""
        spread: cython.double = 1.0
        for j in range(self.columns):
            least: cython.double = INFINITY
            greatest: cython.double = 0.0
            for k in range(self.start[j], self.start[j + 1]):
                size = self.size[k] * self.row_scale[self.row[k]]
                if size > 0.0:
                    least, greatest = min(least, size), max(greatest, size)
            if greatest > 0.0:
                self.col_scale[j] = _inverse_mean(greatest if equilibrate else least, greatest)
                spread = max(spread, greatest / least)
        return spread


def _inverse_mean(least: cython.double, greatest: cython.double) -> cython.double:
    return 1.0 / min(max(sqrt(least) * sqrt(greatest), 1e-30), 1e30)


def _power_of_two(factor: cython.double) -> cython.double:
    return exp2(exponent_of(sqrt(2.0) * factor))
