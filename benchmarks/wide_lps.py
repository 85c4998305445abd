"""Seeded small LPs whose costs, bounds and entries lie anywhere from 1e-6 to 1e19.

Each starts from a degenerate LP in small whole numbers, and takes on one to three of the traits below. It is
drawn in fractions, so that a third of an equation is exactly that, and rounded to doubles at the end.
"""

import sys
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from exact_answers import ExactLP, fractions

INF = np.inf


@dataclass
class Draft:
    """`columns` and `rows` hold a line of lower bounds and one of upper bounds."""

    rng: np.random.Generator
    cost: np.ndarray
    matrix: np.ndarray
    columns: np.ndarray
    rows: np.ndarray
    point: np.ndarray  # feasible in most drafts

    def sizes(self, least: int, most: int, *shape: int) -> np.ndarray:
        """Between those powers of ten: round numbers as people type them, or any."""
        exponents = self.rng.uniform(least, most, shape)
        if self.rng.random() < 0.5:
            return np.frompyfunc(lambda exponent: Fraction(10) ** round(exponent), 1, 1)(exponents)
        return np.frompyfunc(lambda exponent: Fraction(10.0**exponent), 1, 1)(exponents)

    def some(self, shape: int | tuple[int, ...], most_share: float = 0.6) -> np.ndarray:
        return self.rng.random(shape) < self.rng.uniform(0.1, most_share)

    def add_column(self, cost: Fraction | int, entries: np.ndarray, upper: float = INF) -> None:
        self.cost, self.point = np.append(self.cost, fractions([cost])), np.append(self.point, fractions([0]))
        self.matrix, self.columns = np.c_[self.matrix, entries], np.c_[self.columns, fractions([0, upper])]

    def add_row(self, entries: np.ndarray, lower: float, upper: float) -> None:
        self.matrix, self.rows = (
            np.vstack((self.matrix, entries)),
            np.c_[self.rows, fractions([lower, upper])],
        )

    def largest(self) -> float:
        numbers = np.abs(np.concatenate([self.cost, self.matrix, self.rows, self.columns], axis=None))
        return numbers[numbers < INF].max()


def wide_lp(seed: int, size: int = 7) -> ExactLP:
    rng = np.random.default_rng(seed)
    while True:
        draft = _plain(rng, size)
        for k in np.sort(rng.choice(len(TRAITS), rng.integers(1, 4), replace=False)):
            TRAITS[k](draft)
        if draft.largest() <= 10**19:
            return ExactLP(draft.cost, draft.matrix, draft.rows, draft.columns)


def _plain(rng: np.random.Generator, size: int) -> Draft:
    m, n = rng.integers(2, size + 1, 2)
    matrix = rng.integers(-4, 5, (m, n)) * (rng.random((m, n)) < min(0.6, 4 / m))
    point = rng.integers(0, 5, n)

    def around(level: np.ndarray, absent: tuple[float, float]) -> np.ndarray:
        bounds = level + [[-1], [1]] * rng.integers(0, 3, (2, len(level))) * (rng.random(len(level)) < 0.7)
        return np.where(rng.random(bounds.shape) < np.c_[list(absent)], [[-INF], [INF]], bounds)

    def prices(bounds: np.ndarray) -> np.ndarray:
        return np.subtract(*(rng.integers(0, 4, bounds.shape) * np.isfinite(bounds)))

    columns = around(point, (0.15, 0.6))
    columns[0, np.isfinite(columns[0]) & (rng.random(n) < 0.7)] = 0
    rows = around(matrix @ point + (rng.integers(-2, 3, m) if rng.random() < 0.2 else 0), (0.25, 0.25))
    bounded = prices(rows) @ matrix + prices(columns) * (rng.random(n) < 0.7)
    cost = bounded if rng.random() < 0.8 else rng.integers(-4, 5, n)
    return Draft(rng, *map(fractions, (cost, matrix, columns, rows, point)))


def spread_entries(lp: Draft) -> None:
    """Entries of any size, with the rows' bounds moved along."""
    before, sizes = lp.matrix @ lp.point, lp.sizes(-6, 18, *lp.matrix.shape)
    lp.matrix = np.where(lp.some(lp.matrix.shape), np.sign(lp.matrix) * sizes, lp.matrix)
    lp.rows = lp.rows + (lp.matrix @ lp.point - before)


def spread_costs(lp: Draft) -> None:
    lp.cost = np.where(lp.some(len(lp.cost), 1), np.sign(lp.cost) * lp.sizes(-6, 18, len(lp.cost)), lp.cost)


def spread_bounds(lp: Draft) -> None:
    for bounds in (lp.columns, lp.rows):
        count = bounds.shape[1]
        bounds[:] = np.where(lp.some(count), bounds * lp.sizes(-6, 18, count), bounds)


def other_units(lp: Draft) -> None:
    by_row, by_column = (lp.sizes(-3, 6, count) for count in lp.matrix.shape)
    lp.matrix, lp.rows = lp.matrix * by_row[:, None] * by_column, lp.rows * by_row
    lp.cost, lp.columns, lp.point = lp.cost * by_column, lp.columns / by_column, lp.point / by_column


def redundant_equations(lp: Draft) -> None:
    """Two rows become equations, and a sum of them is added."""
    pair = lp.rng.choice(len(lp.matrix), 2, replace=False)
    weights = lp.rng.choice(fractions([1, -1, 2, 3, Fraction(1, 10), Fraction(1, 3)]), 2)
    lp.rows[:, pair] = level = lp.matrix[pair] @ lp.point
    lp.add_row(weights @ lp.matrix[pair], weights @ level, weights @ level)


def penalties(lp: Draft) -> None:
    penalty, rows = lp.sizes(6, 18), len(lp.matrix)
    if np.abs(lp.cost[lp.cost != 0]).min(initial=INF) >= 1:
        lp.cost = lp.cost * lp.sizes(-6, 0)
    for row in fractions(np.eye(rows))[lp.some(rows, 1.5)]:
        lp.add_column(penalty, row)
        lp.add_column(penalty, -row)


def big_m(lp: Draft) -> None:
    """Three columns flow only as far as their shares allow, and two rows on the shares may shut the last."""
    big, first = lp.sizes(6, 18), len(lp.cost)
    for j in lp.rng.integers(0, first, 3):
        lp.add_column(int(lp.rng.integers(0, 1000)), fractions([0] * len(lp.matrix)), upper=1)
        units = fractions(np.eye(len(lp.cost)))
        lp.add_row(units[j] - big * units[-1], -INF, 0)
    if lp.rng.random() < 0.7:
        lp.add_row(units[first:].sum(axis=0), -INF, 1)
        lp.add_row(units[first:-1].sum(axis=0), 1, 1)


def far_bounds(lp: Draft) -> None:
    """One huge number for "no limit", which makes far vertices."""
    far = Fraction(sys.maxsize) if lp.rng.random() < 0.2 else lp.sizes(6, 18)
    for bounds in (lp.columns, lp.rows):
        beyond_the_other = (np.abs(bounds[::-1]) < far) | (np.abs(bounds[::-1]) == INF)
        chosen = (np.abs(bounds) == INF) & lp.some(bounds.shape, 1.5) & beyond_the_other
        bounds[:] = np.where(chosen, fractions([[-far], [far]]), bounds)


TRAITS = (
    spread_entries,
    spread_costs,
    spread_bounds,
    other_units,
    redundant_equations,
    penalties,
    big_m,
    far_bounds,
)
