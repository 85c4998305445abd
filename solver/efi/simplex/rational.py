"""The primal simplex method in rational arithmetic, to settle a basis that floating point cannot.

It has no tolerance, and is some thousand times slower than the kernels, so it suits a few pivots on an LP of
modest size. While bounds are violated, the cost is the sum of the violations. After a step of length zero,
the variable of least number enters and leaves, which rules out cycling (Bland, 1977).
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from efi.inverse.rational import Line, RationalInverse
from efi.model.arrays import Arrays, Floats
from efi.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from efi.model.control import Control
from efi.model.outcomes import Outcome
from efi.model.result import Result, Sizes
from efi.model.solution import Tails
from efi.simplex.starting_basis import starting_statuses

SHORT_NUMBER = 1000  # bits, up to which the interpreter's own time outweighs the arithmetic
LEAST_PASSES = 20  # over the LP, without which it is no use to begin
ZERO = Fraction()


class TooLarge(Exception):
    """The work allowed is spent."""


class RationalSimplex:
    """On [A  -I] x = 0, as State. Work is counted in operations on short numbers.

    `read` gives the exact meaning of a number in the LP. A column AT_ZERO may lie between its bounds.
    """

    def __init__(
        self,
        lp: Arrays,
        basis: Basis | None,
        control: Control,
        most_work: float,
        read: Callable[[float], Fraction] = Fraction,
    ) -> None:
        self.control, self.work_left, self.n = control, most_work, lp.columns
        if LEAST_PASSES * (len(lp.value) + 3 * (lp.rows + lp.columns)) > most_work:
            raise TooLarge
        rows, entries = lp.row.tolist(), list(map(read, lp.value.tolist()))
        spans = map(slice, lp.start[:-1], lp.start[1:])
        self.columns: list[Line] = [dict(zip(rows[span], entries[span], strict=True)) for span in spans]
        self.columns += [{i: Fraction(-1)} for i in range(lp.rows)]
        self.cost = [*map(read, lp.cost.tolist()), *[ZERO] * lp.rows]
        self.lower, self.upper = (
            [None if math.isinf(bound) else read(bound) for bound in side.tolist()]
            for side in lp.line_bounds()
        )
        self.status: list[int] = starting_statuses(lp, basis).tolist()
        self.ray: list[Fraction] = []
        self._invert()

    def solve(self) -> Outcome:
        stalled = False
        while gains := self.price():
            if self.control.iterations_left <= 0:
                return Outcome.ITERATION_LIMIT
            entering = min(gains) if stalled else max(gains, key=gains.__getitem__)
            if (step := self._pivot(entering)) is None:
                return Outcome.UNBOUNDED
            self.control.totals.iterations += 1
            stalled = not step
        return Outcome.INFEASIBLE if self.violated else Outcome.OPTIMAL

    def price(self) -> dict[int, Fraction]:
        """Compute the basic solution, and return the variables that gain, with their rates."""
        self.x = [self._resting_value(j) for j in range(len(self.status))]
        right: Line = {}
        for j, value in enumerate(self.x):
            if value:
                self._charge(len(self.columns[j]), value)
                for i, entry in self.columns[j].items():
                    right[i] = right.get(i, ZERO) - entry * value
        for j, value in zip(self.basic, self.inverse.solve(right), strict=True):
            self.x[j] = value
        self.violated = {j: side for j in self.basic if (side := self._side_passed(j, self.x[j]))}
        cost = [Fraction(self.violated.get(j, 0)) for j in range(len(self.x))] if self.violated else self.cost
        self.y = self.inverse.solve_transposed([cost[j] for j in self.basic])
        self.reduced_cost = [
            ZERO if status == BASIC else cost[j] - self.inverse.dot(self.columns[j], self.y)
            for j, status in enumerate(self.status)
        ]
        return {
            j: abs(rate)
            for j, rate in enumerate(self.reduced_cost)
            if rate and self.x[j] != (self.lower[j] if rate > 0 else self.upper[j])
        }

    def objective(self) -> Fraction:
        return sum((cost * x for cost, x in zip(self.cost, self.x, strict=True) if x), ZERO)

    def result(self, outcome: Outcome) -> Result:
        statuses = np.array(self.status, np.int8)
        for j, rate in enumerate(self.reduced_cost):
            if statuses[j] != BASIC and self.lower[j] == self.upper[j] is not None:
                statuses[j] = AT_UPPER if rate < 0 else AT_LOWER
        (x, x_tail), (duals, dual_tail) = _long_numbers(self.x[: self.n]), _long_numbers(self.y)
        rates = {Outcome.INFEASIBLE: self.y, Outcome.UNBOUNDED: self.ray[: self.n]}.get(outcome)
        ray = None if rates is None else _long_numbers(rates)[0]
        basis = Basis(statuses[: self.n], statuses[self.n :])
        tails = Tails(x_tail, dual_tail, widened=False, faultless=True)
        return Result(outcome, basis, x, duals, Sizes(len(duals), self.n), ray, tails, settled=True)

    def _pivot(self, entering: int) -> Fraction | None:
        """The length of the step, or None if it has no end."""
        direction = -1 if self.reduced_cost[entering] > 0 else 1
        self.ray = [ZERO] * len(self.x)
        self.ray[entering] = Fraction(direction)
        for j, entry in zip(self.basic, self.inverse.solve(self.columns[entering]), strict=True):
            self.ray[j] = -direction * entry
        stops = []
        for j, rate in enumerate(self.ray):
            heading, passed = (1 if rate > 0 else -1), self.violated.get(j, 0)
            side = passed or heading  # a variable outside its bounds stops where it comes back in
            bound = self.upper[j] if side > 0 else self.lower[j]
            if rate and passed != heading and bound is not None:
                self._charge(2, rate)
                stops.append(((bound - self.x[j]) / rate, j, side))
        if not stops:
            return None
        step, leaving, side = min(stops)
        self.status[entering] = BASIC
        self.status[leaving] = AT_UPPER if side > 0 else AT_LOWER
        if leaving != entering:
            self._invert()
        return step

    def _invert(self) -> None:
        """A singular basis is repaired with slacks."""
        self.basic = [j for j, status in enumerate(self.status) if status == BASIC]
        self.inverse = RationalInverse([self.columns[j] for j in self.basic], self._charge)
        if self.inverse.dependent:
            for position, row in zip(self.inverse.dependent, self.inverse.spare_rows, strict=True):
                self.status[self.basic[position]], self.status[self.n + row] = AT_LOWER, BASIC
            self._invert()

    def _resting_value(self, j: int) -> Fraction:
        """As State.rest, a variable whose status names no bound of its own takes one that it has."""
        status, lower, upper = self.status[j], self.lower[j], self.upper[j]
        if status == BASIC or (status == AT_ZERO and not self._side_passed(j, ZERO)):
            return ZERO
        if upper is not None and (status == AT_UPPER or lower is None):
            self.status[j] = AT_UPPER
            return upper
        self.status[j] = AT_ZERO if lower is None else AT_LOWER
        return lower or ZERO

    def _side_passed(self, j: int, value: Fraction) -> int:
        lower, upper = self.lower[j], self.upper[j]
        return (upper is not None and value > upper) - (lower is not None and value < lower)

    def _charge(self, operations: int, operand: Fraction) -> None:
        length = operand.numerator.bit_length() + operand.denominator.bit_length()
        self.work_left -= operations * (1 + length / SHORT_NUMBER) ** 2
        self.control.check()
        if self.work_left < 0:
            raise TooLarge


def _long_numbers(numbers: list[Fraction]) -> tuple[Floats, Floats]:
    try:
        values = [float(number) for number in numbers]
    except OverflowError:
        return np.full(len(numbers), np.nan), np.zeros(len(numbers))
    tails = [float(number - Fraction(value)) for number, value in zip(numbers, values, strict=True)]
    return np.array(values), np.array(tails)
