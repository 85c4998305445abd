"""Small changes to costs and bounds, which break ties and absorb rounding errors.

Changing a nonbasic variable's cost changes only its own reduced cost, and changing a basic variable's
bound changes no value, so the basic solution need not be computed again. The changes are taken back
when a method ends, and the other method removes whatever infeasibility that uncovers.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.random_numbers import RandomNumbers
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, sqrt
    from efi.model.basis import AT_LOWER, AT_UPPER, BASIC

PERTURBATION = cython.declare(cython.double, tolerances.PERTURBATION)


class Perturbation:
    def __init__(self, state: State) -> None:
        self.state = state
        self.random = RandomNumbers()

    def perturb_costs(self, strength: cython.double) -> None:
        """Make each nonbasic variable a little less attractive."""
        cost, move, reduced_cost = self.state.true_cost, self.state.move, self.state.reduced_cost
        largest: cython.double = 1.0
        for j in range(self.state.columns):
            largest = max(largest, abs(cost[j]))
        size = strength * PERTURBATION * sqrt(sqrt(largest))
        for j in range(self.state.variables):
            if move[j]:
                boxed: cython.bint = self.state.upper[j] - self.state.lower[j] < INFINITY
                sign = -move[j] if boxed and move[j] * reduced_cost[j] < 0.0 else move[j]
                change = size * (1.0 + abs(cost[j])) * (1.0 + self.random.draw())
                self.shift_cost(j, reduced_cost[j] + sign * change)

    def perturb_bounds(self, strength: cython.double) -> None:
        """Move bounds away from the basic variables that sit on them."""
        for position in range(self.state.rows):
            if abs(self.state.violation(position)) <= self.state.primal_tolerance:
                size = strength * PERTURBATION * (1.0 + abs(self.state.basic_value[position]))
                self.shift_bound(position, size * (1.0 + self.random.draw()))

    def force_dual_feasibility(self) -> None:
        """Send each attractive variable to its other bound or, if it has none, raise its cost."""
        move, reduced_cost, tolerance = self.state.move, self.state.reduced_cost, self.state.dual_tolerance
        has_free: cython.bint = self.state.free_count > 0
        for j in range(self.state.variables):
            if -move[j] * reduced_cost[j] > tolerance:
                if self.state.upper[j] - self.state.lower[j] < INFINITY:
                    self.state.rest(j, AT_UPPER if move[j] > 0 else AT_LOWER)
                else:
                    self.shift_cost(j, move[j] * tolerance * (1.0 + self.random.draw()))
            elif has_free and self.state.status[j] != BASIC and self.state.gain(j) > tolerance:
                self.shift_cost(j, 0.0)

    def shift_cost(self, j: cython.int, reduced_cost: cython.double) -> None:
        """Change a nonbasic variable's cost so that it has this reduced cost."""
        cost = self.state.cost
        cost[j] += reduced_cost - self.state.reduced_cost[j]
        self.state.reduced_cost[j] = reduced_cost

    def shift_bound(self, position: cython.int, margin: cython.double) -> None:
        """Set a basic variable's nearer bound so far beyond its value. A fixed variable stays fixed."""
        j, value = self.state.basic[position], self.state.basic_value[position]
        lower, upper = self.state.lower, self.state.upper
        if self.state.basic_lower[position] != lower[j] or self.state.basic_upper[position] != upper[j]:
            return  # the bounds are those of phase 1
        if lower[j] == upper[j]:
            lower[j] = upper[j] = value
        elif value - lower[j] < upper[j] - value:
            lower[j] = value - margin
        else:
            upper[j] = value + margin
        self.state.basic_lower[position], self.state.basic_upper[position] = lower[j], upper[j]
