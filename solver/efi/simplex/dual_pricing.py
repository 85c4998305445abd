"""Choosing the leaving variable by dual steepest edge (Forrest and Goldfarb, 1992).

    take the greatest  violation[i]^2 / weight[i],     weight[i] = |B^-T e_i|^2

After a pivot in position p on the solved column a, with tau = B^-1 B^-T e_p and r = a[i] / a[p],

    weight[i] += r^2 weight[p] - 2 r tau[i]        weight[p] /= a[p]^2

Weights are one for the slack basis. For another that has none they are estimated: (B^-1 z)[i]^2 has the mean
weight[i] if z is random with unit variance. The chosen row's true weight comes free with its multipliers,
so a row that only looked good is put right and passed over.
"""

import cython

from efi.kernel.random_numbers import RandomNumbers
from efi.kernel.sparse_vector import Vector
from efi.simplex.candidates import Candidates
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import merit_of

LEAST_WEIGHT = cython.declare(cython.double, 1e-4)
ACCEPTED_UNDERESTIMATE = cython.declare(cython.double, 0.25)
PROBES = cython.declare(cython.int, 6)


class DualPricing:
    def __init__(self, state: State) -> None:
        self.state, self.random, self.weight = state, RandomNumbers(), state.weight
        self.candidates, self.tau = Candidates(state.rows), Vector(state.rows)

    def estimate_weights(self) -> None:
        weight, tau, probes = self.weight, self.tau.value, PROBES if self.state.has_basic_columns() else 0
        self.state.has_weights = True
        for position in range(self.state.rows):
            weight[position] = LEAST_WEIGHT if probes else 1.0
        for _ in range(probes):
            self.random.fill(self.tau)
            self.state.inverse.ftran(self.tau)
            for position in range(self.state.rows):
                weight[position] += tau[position] * tau[position] / PROBES

    def rate_all(self) -> None:
        value, lower, upper = self.state.basic_value, self.state.basic_lower, self.state.basic_upper
        merit, weight, tolerance = self.candidates.merit, self.weight, self.state.primal_tolerance
        for i in range(self.state.rows):
            merit[i] = merit_of(max(lower[i] - value[i], value[i] - upper[i]), weight[i], tolerance)
        self.candidates.rebuild()

    def rate(self, position: cython.int) -> None:
        violation, tolerance = self.state.violation(position), self.state.primal_tolerance
        self.candidates.merit[position] = merit_of(violation, self.weight[position], tolerance)
        self.candidates.review_one(position)

    def confirm(self, position: cython.int, multipliers: Vector) -> cython.bint:
        """Take the position's true weight, and say whether the choice still stands."""
        estimate = self.weight[position]
        self.weight[position] = max(multipliers.squared_norm(), 1e-30)
        self.rate(position)
        return not estimate < ACCEPTED_UNDERESTIMATE * self.weight[position]

    def update_weights(self, position: cython.int, multipliers: Vector, column: Vector) -> None:
        """Call before the inverse is updated."""
        self.tau.copy(multipliers)
        self.state.inverse.ftran(self.tau)
        weight, tau, index, a = self.weight, self.tau.value, column.index, column.value
        pivot_weight, twice = weight[position] / (a[position] * a[position]), 2.0 / a[position]
        for k in range(column.count):
            i = index[k]
            weight[i] = max(weight[i] + a[i] * (a[i] * pivot_weight - twice * tau[i]), LEAST_WEIGHT)
        weight[position] = max(pivot_weight, LEAST_WEIGHT)

    def move_values(self, direction: Vector, step: cython.double) -> None:
        """basic_value -= step * direction, and rate what moved."""
        value, lower, upper = self.state.basic_value, self.state.basic_lower, self.state.basic_upper
        merit, weight, tolerance = self.candidates.merit, self.weight, self.state.primal_tolerance
        index, a = direction.index, direction.value
        for k in range(direction.count):
            i = index[k]
            moved = value[i] = value[i] - step * a[i]
            merit[i] = merit_of(max(lower[i] - moved, moved - upper[i]), weight[i], tolerance)
        self.candidates.review(index, direction.count)
        self.state.work = self.state.work + 6.0 * direction.count + self.candidates.count
