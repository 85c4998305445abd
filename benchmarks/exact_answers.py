"""The exact answer to a small LP, by a textbook simplex method on whole numbers. It shares no code with efi.

The LP becomes  minimise c'z  subject to  G z <= h,  z >= 0.  Pivots follow Bland's rule, and divide by the
pivot before, which leaves every entry of the tableau whole (Edmonds, 1967).
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import efi

Answer = tuple[str, Fraction | None]  # the status, and the objective of an optimum


class ExactLP(NamedTuple):
    """A minimisation in arrays of fractions. Bounds are a line of lower and one of upper, maybe infinite."""

    cost: np.ndarray
    matrix: np.ndarray
    rows: np.ndarray
    columns: np.ndarray

    def rounded(self) -> efi.LinearProgram:
        cost, matrix, rows, columns = (part.astype(float) for part in self)
        return efi.LinearProgram(cost, matrix, *rows, *columns)


def exactly(lp: efi.LinearProgram) -> ExactLP:
    """Without the offset, and with the cost negated if it is maximised."""
    cost, bounds = (
        -lp.cost if lp.maximize else lp.cost,
        ([lp.row_lower, lp.row_upper], [lp.col_lower, lp.col_upper]),
    )
    return ExactLP(*map(fractions, (cost, lp.matrix.toarray(), *bounds)))


def fractions(numbers: object) -> np.ndarray:
    return np.frompyfunc(lambda x: x if abs(x) == math.inf else Fraction(x), 1, 1)(np.array(numbers, object))


def exact_answer(lp: ExactLP) -> Answer:
    origin, parts, spans = [], [], []  # x[j] = origin[j] + the sum of sign * z over its parts (j, sign)
    for j, (lower, upper) in enumerate(lp.columns.T):
        origin.append(lower if lower > -math.inf else upper if upper < math.inf else 0)
        if upper - lower < math.inf:
            spans.append((len(parts), upper - lower))
        parts += [(j, 1)] if lower > -math.inf else [(j, -1)] if upper < math.inf else [(j, 1), (j, -1)]
    rows = [[*(Fraction(k == part) for k in range(len(parts))), span] for part, span in spans]
    for line, bounds in zip(lp.matrix, lp.rows.T, strict=True):
        for side, bound in zip((-1, 1), bounds, strict=True):
            if abs(bound) < math.inf:
                rows.append([*(side * sign * line[j] for j, sign in parts), side * (bound - line @ origin)])
    status, least = _minimise([sign * lp.cost[j] for j, sign in parts], rows)
    return status, None if least is None else least + lp.cost @ origin


def _minimise(cost: list[Fraction], rows: list[list[Fraction]]) -> Answer:
    """Variable 0 loosens every row, and the first phase minimises it."""
    tableau = _Tableau([[-1, *_whole(row)[0]] for row in rows], [0, *_whole(cost)[0], 0])
    worst = min(range(len(rows)), key=lambda i: tableau.rows[i][-1], default=None)
    if worst is not None and tableau.rows[worst][-1] < 0:
        tableau.pivot(worst, 0)
        tableau.minimise(-1, barred=None)
        if 0 in tableau.basic:  # it leaves first of any tie, so it is still positive
            return "infeasible", None
    if not tableau.minimise(-2, barred=0):
        return "unbounded", None
    return "optimal", Fraction(-tableau.rows[-2][-1], tableau.divisor * _whole(cost)[1])


def _whole(numbers: list[Fraction]) -> tuple[list[int], int]:
    factor = math.lcm(*(number.denominator for number in numbers))
    return [int(number * factor) for number in numbers], factor


class _Tableau:
    """The last two rows are the costs of the second and the first phase."""

    def __init__(self, rows: list[list[int]], cost: list[int]) -> None:
        self.rows, self.divisor = [*rows, cost, [1] + [0] * (len(cost) - 1)], 1
        self.nonbasic = list(range(len(cost) - 1))
        self.basic = list(range(len(cost), len(cost) + len(rows)))

    def minimise(self, goal: int, barred: int | None) -> bool:
        """False if there is no least value."""
        rows = self.rows
        while gaining := [(v, c) for c, v in enumerate(self.nonbasic) if rows[goal][c] < 0 and v != barred]:
            c = min(gaining)[1]
            stops = [
                (Fraction(rows[r][-1], rows[r][c]), v, r) for r, v in enumerate(self.basic) if rows[r][c] > 0
            ]
            if not stops:
                return False
            self.pivot(min(stops)[2], c)
        return True

    def pivot(self, r: int, c: int) -> None:
        sign = 1 if self.rows[r][c] > 0 else -1
        chosen = self.rows[r] = [sign * entry for entry in self.rows[r]]
        pivot = chosen[c]
        for i, row in enumerate(self.rows):
            if i != r:
                factor = row[c]
                row[:] = [(a * pivot - factor * b) // self.divisor for a, b in zip(row, chosen, strict=True)]
                row[c] = -sign * factor
        chosen[c], self.divisor = sign * self.divisor, pivot
        self.basic[r], self.nonbasic[c] = self.nonbasic[c], self.basic[r]
