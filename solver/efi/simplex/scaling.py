"""Scaling, so that one set of tolerances suits every LP.

    A' = R A C        x' = x / C        cost' = k C cost        y = R y' / k

Rows and columns are divided in turn by the geometric mean of their least and greatest entry, and then
columns by their greatest. Multiplying R and dividing C by one number leaves A' alone, and is used
to bring the bounds into a moderate range, as k does for the costs. Every factor is a power of two,
so scaling adds no rounding error.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import cython
import numpy as np

from efi.arrays import Arrays, Floats
from efi.memory import Arena

if not cython.compiled:
    from efi.uncompiled import INFINITY, exp2, logb, sqrt

MOST_PASSES = cython.declare(cython.int, 8)
WELL_SCALED = cython.declare(cython.double, 16.0)  # entries all within this factor of one are left alone
TYPICAL_COST = (0.1, 1000.0)
TYPICAL_BOUND = (0.1, 100_000.0)


class Scaled(NamedTuple):
    lp: Arrays
    row_scale: Floats
    col_scale: Floats
    cost_scale: float


def scale(lp: Arrays, wanted: bool = True) -> Scaled:
    return Scaler(lp).scale(lp) if wanted else Scaled(lp, np.ones(lp.rows), np.ones(lp.columns), 1.0)


class Scaler:
    def __init__(self, lp: Arrays) -> None:
        self.arena = Arena()
        self.rows, self.columns = lp.rows, lp.columns
        self.start, self.row = self.arena.borrow_ints(lp.start), self.arena.borrow_ints(lp.row)
        self.value = self.arena.borrow_doubles(lp.value)
        self.least, self.greatest = self.arena.doubles(self.rows), self.arena.doubles(self.rows)

    def scale(self, lp: Arrays) -> Scaled:
        rows, columns, values = np.ones(self.rows), np.ones(self.columns), np.empty(len(lp.value))
        self.row_scale, self.col_scale = self.arena.borrow_doubles(rows), self.arena.borrow_doubles(columns)
        value = self.arena.borrow_doubles(values)
        with cython.nogil:
            if not self._is_well_scaled():
                self._balance()
            for j in range(self.columns):
                for k in range(self.start[j], self.start[j + 1]):
                    value[k] = self.value[k] * self.row_scale[self.row[k]] * self.col_scale[j]
        bounds = [lp.col_lower / columns, lp.col_upper / columns, lp.row_lower * rows, lp.row_upper * rows]
        if (unit := self._moderating_factor(bounds, *TYPICAL_BOUND)) != 1.0:
            rows, columns, bounds = rows * unit, columns / unit, [bound * unit for bound in bounds]
        cost = lp.cost * columns
        cost_scale = self._moderating_factor([cost], *TYPICAL_COST)
        return Scaled(Arrays(lp.start, lp.row, values, cost * cost_scale, *bounds), rows, columns, cost_scale)

    def _moderating_factor(self, arrays: list[Floats], low: float, high: float) -> float:
        """The power of two that brings the geometric mean of the finite nonzeros between low and high."""
        total: cython.double = 0.0
        count: cython.int = 0
        for array in arrays:
            number = self.arena.borrow_doubles(array)
            for k in range(cython.cast(cython.int, len(array))):
                if 0.0 < abs(number[k]) < INFINITY:
                    total += logb(number[k])
                    count += 1
        exponent = total / max(count, 1) + 0.5
        return math.ldexp(
            1.0, min(round(min(max(exponent, math.log2(low)), math.log2(high)) - exponent), 200)
        )

    def _is_well_scaled(self) -> cython.bint:
        for k in range(self.start[self.columns]):
            if not 1.0 / WELL_SCALED <= abs(self.value[k]) <= WELL_SCALED:
                return False
        return True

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
        least, greatest, row, value = self.least, self.greatest, self.row, self.value
        for i in range(self.rows):
            least[i], greatest[i] = INFINITY, 0.0
        for j in range(self.columns):
            for k in range(self.start[j], self.start[j + 1]):
                size = abs(value[k]) * self.col_scale[j]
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
                size = abs(self.value[k]) * self.row_scale[self.row[k]]
                least, greatest = min(least, size), max(greatest, size)
            if greatest > 0.0:
                self.col_scale[j] = _inverse_mean(greatest if equilibrate else least, greatest)
                spread = max(spread, greatest / least)
        return spread


def _inverse_mean(least: cython.double, greatest: cython.double) -> cython.double:
    return 1.0 / min(max(sqrt(least) * sqrt(greatest), 1e-30), 1e30)


def _power_of_two(factor: cython.double) -> cython.double:
    return exp2(logb(sqrt(2.0) * factor))
