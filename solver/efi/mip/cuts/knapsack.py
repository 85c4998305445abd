"""A sum of rows as a mixed knapsack, from which the rounding and the cover cuts are made:

    sum a_k y_k  -  t  <=  limit,       y_k whole and from 0 to span_k,    t >= 0

Each y_k is the distance of an integer variable from one of its bounds. Each continuous variable is measured
from its nearest bound, which may be a variable bound, and so bring in that bound's integer column. Those
distances that loosen the row make up t, and the others are left out. See Marchand and Wolsey, Aggregation
and mixed integer rounding to solve MIPs, Operations Research, 2001.

A cut is  sum g_k y_k - rate t <= right.  Each rule proposes one, and the most effective goes to the pool.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.pool import CutPool
from efi.mip.cuts.vertex import Vertex

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, rint, sqrt

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)
LEAST_VIOLATION = cython.declare(cython.double, 1e-4)


class Knapsack:
    """Term k is y_k of signed variable[k], at `level`. Those before `active` are off their bounds."""

    def __init__(self, vertex: Vertex, pool: CutPool) -> None:
        self.arena = arena = Arena()
        self.vertex, self.pool, self.integers = vertex, pool, Vector(vertex.variables)
        room: cython.int = vertex.variables
        self.variable, self.a, self.level = arena.ints(room), arena.doubles(room), arena.doubles(room)
        self.span, self.g = arena.doubles(room), arena.doubles(room)
        self.slack = arena.ints(room)
        self.slack_weight = arena.doubles(room)
        self.is_switched = arena.flags(room)
        self.best_variable, self.best_g = arena.ints(room), arena.doubles(room)
        self.key, self.order = arena.doubles(room + 1), arena.ints(room)  # for the rules to work in
        self.count = self.active = self.slacks = 0
        self.limit = self.slack_level = self.slack_square = 0.0
        self.efficacy = self.best_rate = self.best_right = 0.0

    def pose(self, row: Vector, sign: cython.double, uses_switches: cython.bint) -> cython.bint:
        """From  sign * row'variables <= 0.  False if no cut can come of it."""
        self.integers.clear()
        self.limit = self.slack_level = self.slack_square = self.efficacy = 0.0
        self.slacks = 0
        self.vertex.domain.clock.count(25.0 * row.count)
        for k in range(row.count):
            j, a = row.index[k], sign * row.value[row.index[k]]
            if abs(a) == CANCELLED:
                continue
            if self.vertex.width(j) == 0.0:
                self.limit -= a * self.vertex.bound[2 * j]
            elif self.vertex.whole[j]:
                self.integers.add(j, a)
            elif not self._substitute(j, a, uses_switches):
                return False
        return self._shift_integers()

    def _substitute(self, j: cython.int, a: cython.double, uses_switches: cython.bint) -> cython.bint:
        s: cython.int = 2 * j + (a < 0.0)  # from this bound, the term is left out
        near = self.vertex.distance[s] if uses_switches else self.vertex.gap(s)
        far = self.vertex.distance[s ^ 1] if uses_switches else self.vertex.gap(s ^ 1)
        is_tie: cython.bint = far < near + INTEGRALITY and uses_switches
        if far < near - INTEGRALITY or (is_tie and self.vertex.switch[s] < 0 <= self.vertex.switch[s ^ 1]):
            s, near = s ^ 1, far
        if near == INFINITY:
            return False
        weight = -a if s & 1 else a
        is_switched: cython.bint = uses_switches and self.vertex.switch[s] >= 0
        if is_switched:
            self.integers.add(self.vertex.switch[s], weight * self.vertex.slope[s])
        self.limit -= weight * (self.vertex.constant[s] if is_switched else self.vertex.bound[s])
        if weight < 0.0:
            k = self.slacks
            self.slack[k], self.slack_weight[k], self.is_switched[k] = s, -weight, is_switched
            self.slacks += 1
            self.slack_level -= weight * near
            self.slack_square += weight * weight
        return True

    def _shift_integers(self) -> cython.bint:
        self.count, self.active, last = self.integers.count, 0, self.integers.count
        is_fractional: cython.bint = False
        for n in range(self.count):
            j = self.integers.index[n]
            s: cython.int = 2 * j + (self.vertex.gap(2 * j + 1) < self.vertex.gap(2 * j))
            level, a = self.vertex.gap(s), -self.integers.value[j] if s & 1 else self.integers.value[j]
            if level == INFINITY:
                return False
            if level > INTEGRALITY:
                k = self.active
                self.active += 1
                is_fractional |= abs(level - rint(level)) > INTEGRALITY
            else:
                k = last = last - 1
            self.variable[k], self.a[k], self.level[k], self.span[k] = s, a, level, self.vertex.width(j)
            self.limit -= a * self.vertex.bound[s]
        return is_fractional

    def complement(self, k: cython.int) -> None:
        """Measure y_k from its other bound."""
        self.limit -= self.a[k] * self.span[k]
        self.variable[k] = self.variable[k] ^ 1
        self.a[k] = -self.a[k]
        self.level[k] = self.span[k] - self.level[k]

    def propose(self, rate: cython.double, right: cython.double) -> None:
        """The cut whose coefficients are in `g`."""
        violation, square = -right - rate * self.slack_level, rate * rate * self.slack_square
        for k in range(self.count):
            violation += self.g[k] * self.level[k]
            square += self.g[k] * self.g[k]
        if violation > max(LEAST_VIOLATION, self.efficacy * sqrt(square)) and square > 0.0:
            self.efficacy, self.best_rate, self.best_right = violation / sqrt(square), rate, right
            for k in range(self.count):
                self.best_variable[k], self.best_g[k] = self.variable[k], self.g[k]

    def submit(self) -> cython.bint:
        """Write the best proposal in terms of the columns."""
        if not self.efficacy:
            return False
        right = self.best_right
        for k in range(self.count):
            right += self.write(self.best_variable[k], self.best_g[k], False)
        for k in range(self.slacks):
            right += self.write(self.slack[k], -self.best_rate * self.slack_weight[k], self.is_switched[k])
        return self.pool.offer(right)

    def write(self, s: cython.int, g: cython.double, is_switched: cython.bint) -> cython.double:
        """Add g times a distance from a bound to the pool's draft, and return what the right side gains."""
        if g == 0.0:
            return 0.0
        if s >> 1 < self.vertex.columns:
            self.pool.add_signed(s, g)
        else:
            i = (s >> 1) - self.vertex.columns
            for k in range(self.vertex.by_rows.start[i], self.vertex.by_rows.end[i]):
                self.pool.add_signed(
                    2 * self.vertex.by_rows.index[k] + (s & 1), g * self.vertex.by_rows.value[k]
                )
        if not is_switched:
            return g * self.vertex.bound[s]
        self.pool.add_signed(2 * self.vertex.switch[s], -g * self.vertex.slope[s])
        return g * self.vertex.constant[s]
