"""Iterative refinement: the values and prices of a basis to 30 digits, from an inverse that has fewer.

    x_B += B^-1 (-[A  -I] x)        y += B^-T (cost - [A  -I]' y)_B

The residuals in brackets, and x and y, are long numbers (Wilkinson, 1963). Each step gains as many digits as
the inverse has. How the rounding of the terms spreads through the inverse is estimated by solving for terms
with random signs. That tells a small number from a zero, whatever the size of the others.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from efi.kernel.tolerances import DATA_ROUNDING, HIDDEN_FAULT, LONG_ROUNDING
from efi.model import sums
from efi.model.arrays import Arrays, Floats
from efi.simplex.state import State

MOST_STEPS = 12
PROBES = 2
SPILL = 1e-10  # the share of the largest correction that rounding in a solve may put anywhere
LAST_BITS = 2**20 - 1

Residual = Callable[[Floats, Floats], tuple[Floats, Floats]]  # from value and tail, with its terms' size


class Refined(NamedTuple):
    """By variable. `sensitivity` is the size of the rounded data behind a value; `error` is its doubt."""

    value: Floats
    tail: Floats
    sensitivity: Floats
    error: Floats

    def snap(self, level: Floats | float, radius: Floats) -> None:
        """Put those on the level that lie so near it."""
        near = np.abs((self.value - level) + self.tail) <= radius
        np.copyto(self.value, level, where=near)
        self.tail[near] = 0.0

    def clear(self) -> Floats:
        """The values, with zero for those that the rounding of the data could account for."""
        return np.where(np.abs(self.value) > DATA_ROUNDING * self.sensitivity, self.value, 0.0)

    def is_precise(self) -> bool:
        """Whether no fault that matters could lie within the errors."""
        return bool((self.error <= HIDDEN_FAULT * (1 + np.abs(self.value))).all())


class Refinement:
    """For the basis that the state has inverted."""

    def __init__(self, lp: Arrays, state: State) -> None:
        self.lp, self.state, self.basic = lp, state, state.basic_variables()
        self.rounded = lp._replace(value=rounded_sizes(lp.value))
        factors = np.random.Generator(np.random.PCG64(0)).uniform(-1, 1, (PROBES, lp.rows))
        self.factors = factors + np.sign(factors)

    def values(self, nonbasic: Floats) -> Refined:
        """Complete the values of the nonbasic variables to a solution of [A  -I] x = 0."""
        lp, n = self.lp, self.lp.columns
        x, tail, sensitivity, error = refined = Refined(nonbasic.copy(), *np.zeros((3, len(nonbasic))))
        x[self.basic] = 0.0
        inputs = rounded_sizes(x)

        def residual(basic_value: Floats, basic_tail: Floats) -> tuple[Floats, Floats]:
            x[self.basic], tail[self.basic] = basic_value, basic_tail
            activity = sums.long_activities(lp, x[:n], tail[:n])
            return (x[n:] - activity.value) + (tail[n:] - activity.tail), activity.size

        x[self.basic], tail[self.basic], error[self.basic] = self._refine(residual, False)
        terms = sums.activities(self.rounded, x[:n])[1] + sums.activities(lp, inputs[:n])[1] + inputs[n:]
        sensitivity[self.basic] = self._spread(terms, False, PROBES)
        return refined

    def rough_values(self, nonbasic: Floats) -> Floats:
        """The same by one solve."""
        x, n = nonbasic.copy(), self.lp.columns
        x[self.basic] = self.state.solved(x[n:] - sums.activities(self.lp, x[:n])[0], False)
        return x

    def prices(self, cost: Floats) -> Refined:
        """The reduced costs. Those of rows that cost nothing are the duals, and they alone have tails."""
        lp, n = self.lp, self.lp.columns

        def reduced_costs(y: Floats, tail: Floats) -> tuple[Floats, Floats]:
            reduced, _, size = sums.long_reduced_costs(lp, cost[:n], y, tail)
            return np.append(reduced, (cost[n:] + y) + tail), np.append(size, np.abs(cost[n:]))

        def residual(y: Floats, tail: Floats) -> tuple[Floats, Floats]:
            reduced, size = reduced_costs(y, tail)
            return reduced[self.basic], size[self.basic]

        def by_variable(of_duals: Floats) -> Floats:
            return np.append(sums.transposed_product(lp, of_duals)[1], of_duals)

        y, tail, error = self._refine(residual, True)
        reduced, size = reduced_costs(y, tail)
        terms = rounded_sizes(cost) + np.append(
            sums.transposed_product(self.rounded, y)[1], np.zeros(lp.rows)
        )
        sensitivity = terms + by_variable(self._spread(terms[self.basic], True, PROBES))
        error = LONG_ROUNDING * size + by_variable(error)
        refined = Refined(reduced, np.append(np.zeros(n), tail), sensitivity, error)
        for part in refined:
            part[self.basic] = 0.0
        return refined

    def _refine(self, residual: Residual, transposed: bool) -> tuple[Floats, Floats, Floats]:
        """The value, the tail and the error of what brings the residual to zero."""
        value, tail, last = np.zeros(self.lp.rows), np.zeros(self.lp.rows), np.inf
        for _ in range(MOST_STEPS):
            rest, size = residual(value, tail)
            correction = self.state.solved(rest, transposed)
            sums.long_add(value, tail, correction)
            largest = np.abs(correction).max(initial=0)
            if not LONG_ROUNDING * np.abs(value).max(initial=0) < largest < last / 2:
                break
            last = largest
        terms = np.maximum(np.abs(value), self._spread(size, transposed, 1))
        return value, tail, LONG_ROUNDING * terms + 4 * np.abs(correction) + SPILL * largest

    def _spread(self, sizes: Floats, transposed: bool, probes: int) -> Floats:
        """About how large the solution is for a right side of these sizes and any signs."""
        solutions = [self.state.solved(factors * sizes, transposed) for factors in self.factors[:probes]]
        return np.abs(solutions).max(axis=0)


def rounded_sizes(numbers: Floats) -> Floats:
    """The size of each, or zero if its last bits are zero: then, like 3 or 0.25, it has not been rounded."""
    return np.where(numbers.view(np.int64) & LAST_BITS, np.abs(numbers), 0.0)
