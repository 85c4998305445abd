"""Choosing the entering variable by projected steepest edge (Forrest and Goldfarb, 1992).

    take the greatest  gain[j]^2 / weight[j]

The weight is the squared length of j's edge, counting only the reference variables: those that were
nonbasic at the start, when every weight is therefore one. With q entering on the solved column a,
v = B^-T (a's reference entries) and r = alpha[j] / alpha[q],

    weight[j] += r^2 weight[q] - 2 r v'a_j        weight[leaving] = weight[q] / alpha[q]^2
"""

import cython

from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.simplex.candidates import Candidates
from efi.simplex.pivot_row import PivotRow
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import merit_of
    from efi.model.basis import AT_ZERO, BASIC

LEAST_WEIGHT = cython.declare(cython.double, 1e-4)
ACCEPTED_UNDERESTIMATE = cython.declare(cython.double, 0.25)


class PrimalPricing:
    def __init__(self, state: State) -> None:
        self.arena = Arena()
        self.state = state
        self.candidates = Candidates(state.variables)
        self.weight = self.arena.doubles(state.variables)
        self.in_reference = self.arena.flags(state.variables)
        self.edge = Vector(state.rows)
        for j in range(self.state.variables):
            self.weight[j], self.in_reference[j] = 1.0, self.state.status[j] != BASIC

    def rate_all(self) -> None:
        merit, weight, tolerance = self.candidates.merit, self.weight, self.state.dual_tolerance
        move, status, reduced_cost = self.state.move, self.state.status, self.state.reduced_cost
        for j in range(self.state.variables):
            gain = abs(reduced_cost[j]) if status[j] == AT_ZERO else -move[j] * reduced_cost[j]
            merit[j] = merit_of(gain, weight[j], tolerance)
        self.candidates.rebuild()

    def rate(self, j: cython.int) -> None:
        self.candidates.merit[j] = merit_of(self.state.gain(j), self.weight[j], self.state.dual_tolerance)
        self.candidates.review_one(j)

    def rate_row(self, row: PivotRow) -> None:
        merit, weight, tolerance = self.candidates.merit, self.weight, self.state.dual_tolerance
        move, reduced_cost, index = self.state.move, self.state.reduced_cost, row.index
        for k in range(row.count):
            j = index[k]
            gain = -move[j] * reduced_cost[j] if move[j] else self.state.gain(j)
            merit[j] = merit_of(gain, weight[j], tolerance)
        self.candidates.review(index, row.count)

    def confirm(self, entering: cython.int, column: Vector) -> cython.bint:
        """Take the variable's true weight, and say whether the choice still stands."""
        self.edge.clear()
        index, value = self.edge.index, self.edge.value
        basic, in_reference = self.state.basic, self.in_reference
        count: cython.int = 0
        for k in range(column.count):
            i = column.index[k]
            index[count], value[i] = i, column.value[i] * in_reference[basic[i]]
            count += in_reference[basic[i]]
        self.edge.count = count
        estimate = self.weight[entering]
        self.weight[entering] = max(in_reference[entering] + self.edge.squared_norm(), LEAST_WEIGHT)
        self.rate(entering)
        return not estimate < ACCEPTED_UNDERESTIMATE * self.weight[entering]

    def update_weights(
        self, entering: cython.int, leaving: cython.int, pivot: cython.double, row: PivotRow
    ) -> None:
        """Call after confirm, and before the inverse is updated."""
        self.state.inverse.btran(self.edge)
        start, end = self.state.matrix.start, self.state.matrix.end
        index, entry = self.state.matrix.index, self.state.matrix.value
        v, weight = self.edge.value, self.weight
        entering_weight, counts = weight[entering], 1.0 * self.in_reference[entering]
        for k in range(row.count):
            j, r = row.index[k], row.value[k] / pivot
            product = 0.0
            for e in range(start[j], end[j]):
                product += entry[e] * v[index[e]]
            least = max(self.in_reference[j] + counts * r * r, LEAST_WEIGHT)
            weight[j] = max(weight[j] + r * (r * entering_weight - 2.0 * product), least)
        weight[leaving] = max(entering_weight / (pivot * pivot), LEAST_WEIGHT)
        self.state.work = self.state.work + row.count * (
            10.0 + self.state.matrix.used / (1.0 + self.state.variables)
        )
