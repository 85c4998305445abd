"""Path cuts, from the partial sums of a chain of rows. In lot sizing they are the (l, S) inequalities.

Measure each variable from a bound, as t >= 0, and let the i-th sum say  sum g_ij t_j >= d_i,  with d rising.
A term is either taken at its greatest coefficient, or, if t_j is zero unless its switch y_j is on, replaced
by

    y_j times the sum of d_i - d_(i-1) over the steps in which g_ij > 0.

Either way the terms add up to at least the last d: up to the last step with no switch on, the flows meet
its d, and each later rise is paid by a switch. Each term takes the form that is smaller at the point.
See Van Roy and Wolsey, Valid inequalities and separation for uncapacitated fixed charge networks, 1985.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.knapsack import Knapsack
from efi.mip.cuts.vertex import Vertex

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)
ROUNDING = cython.declare(cython.double, tolerances.ROUNDING)
LEAST_SHORTFALL = cython.declare(cython.double, 1e-3)  # the share of d by which a cut must be violated


class Path:
    """Signed variable s is switched by the signed column gate[s], or by none if that is negative."""

    def __init__(self, knapsack: Knapsack) -> None:
        self.arena = arena = Arena()
        self.knapsack = knapsack
        self.vertex: Vertex = knapsack.vertex
        self.side, self.gate = arena.ints(self.vertex.variables), arena.ints(self.vertex.variables)
        self.rises, self.greatest = Vector(self.vertex.variables), arena.doubles(self.vertex.variables)
        self.demand = self.shortfall = 0.0
        for j in range(self.vertex.variables):
            self._choose_side(j)

    def _choose_side(self, j: cython.int) -> None:
        s: cython.int = 2 * j + (self.vertex.gap(2 * j + 1) < self.vertex.gap(2 * j))
        if self.vertex.gap(s) > INTEGRALITY and self._gate(s) < 0 <= self._gate(s ^ 1):
            s ^= 1
        self.side[j], self.gate[j] = s, self._gate(s)

    def _gate(self, s: cython.int) -> cython.int:
        z = self.vertex.switch[s ^ 1]
        if self.vertex.bound[s] == -INFINITY or z < 0:
            return s if self.vertex.whole[s >> 1] and self.vertex.bound[s] > -INFINITY else -1
        slope = self.vertex.slope[s ^ 1]
        gate: cython.int = 2 * z + (slope > 0.0)
        when_off: cython.double = -self.vertex.constant[s ^ 1] + abs(slope) * self.vertex.bound[gate]
        if -INFINITY < when_off <= self.vertex.bound[s] + ROUNDING * abs(self.vertex.constant[s ^ 1]):
            return gate
        return -1

    def begin(self) -> None:
        self.rises.clear()
        self.demand, self.shortfall = 0.0, LEAST_SHORTFALL

    def extend(self, row: Vector, sign: cython.double) -> cython.bint:
        """By  sign * row'variables <= 0.  True if that gives a cut."""
        demand = 0.0
        size: cython.double = 0.0
        for k in range(row.count):
            j = row.index[k]
            if row.value[j] != CANCELLED:
                term = self._coefficient(row, sign, j) * self.vertex.bound[self.side[j]]
                demand -= term
                size += abs(term)
        self.vertex.domain.clock.count(10.0 * row.count)
        if not self.demand + INTEGRALITY * (1.0 + size) < demand < INFINITY:
            return False
        for k in range(row.count):
            j = row.index[k]
            g = self._coefficient(row, sign, j)
            if g > CANCELLED and self.vertex.width(j) > 0.0:
                self.greatest[j] = max(g, self.greatest[j]) if self.rises.value[j] else g
                self.rises.add(j, demand - self.demand)
        self.demand, met = demand, 0.0
        for k in range(self.rises.count):
            j = self.rises.index[k]
            met += min(self._as_flow(j), self._as_switch(j))
        if 1.0 - met / demand <= self.shortfall:
            return False
        self.shortfall = 1.0 - met / demand
        return self._submit()

    def _coefficient(self, row: Vector, sign: cython.double, j: cython.int) -> cython.double:
        return sign * row.value[j] if self.side[j] & 1 else -sign * row.value[j]

    def _as_flow(self, j: cython.int) -> cython.double:
        return self.greatest[j] * self.vertex.gap(self.side[j])

    def _as_switch(self, j: cython.int) -> cython.double:
        return self.rises.value[j] * self.vertex.gap(self.gate[j]) if self.gate[j] >= 0 else INFINITY

    def _submit(self) -> cython.bint:
        right = -self.demand
        for k in range(self.rises.count):
            j = self.rises.index[k]
            is_smaller: cython.bint = not self.vertex.whole[j] or self.rises.value[j] < self.greatest[j]
            if self._as_switch(j) <= self._as_flow(j) and is_smaller:
                right += self.knapsack.write(self.gate[j], -self.rises.value[j], False)
            else:
                right += self.knapsack.write(self.side[j], -self.greatest[j], False)
        return self.knapsack.pool.offer(right)
