"""Dives: round some fractional columns, propagate, solve the LP again, and go on until none is left.

A rule says which columns go first, and which way. Where many are fractional, a share of them is rounded at
each step, so a large model takes tens of solves and not thousands. A step that fails is tried again with
fewer, and a single column is then rounded the other way. See Berthold, Primal heuristics for mixed integer
programs, 2006.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.random_numbers import RandomNumbers
from efi.mip.domain import Domain
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.relaxation import Relaxation
from efi.model.arrays import Floats, Ints

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import INFINITY, ceil, floor, rint
    from efi.model.outcomes import INFEASIBLE, OPTIMAL

RULES = {"by slack": 0, "upward": 1, "by pseudocosts": 2, "by locks": 3, "guided": 4}
BY_SLACK = cython.declare(cython.int, RULES["by slack"])
UPWARD = cython.declare(cython.int, RULES["upward"])
BY_LOCKS = cython.declare(cython.int, RULES["by locks"])
BY_PSEUDOCOSTS = cython.declare(cython.int, RULES["by pseudocosts"])
GUIDED = cython.declare(cython.int, RULES["guided"])
INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
NOISE = cython.declare(cython.double, 0.01)


class Diving:
    """A dive starts from an optimal LP. It leaves the domain as it was, and the LP to be solved again."""

    def __init__(self, lp: Relaxation, pseudocosts: Pseudocosts, guide: Floats, rows: cython.int) -> None:
        self.arena = arena = Arena()
        self.lp, self.pseudocosts, self.random = lp, pseudocosts, RandomNumbers()
        self.domain: Domain = lp.domain
        self.rows = rows  # of the model, which come before the cuts
        self.guide, self.point = arena.borrow_doubles(guide), arena.doubles(lp.columns)
        self.key, self.choice = arena.doubles(lp.columns), arena.ints(lp.columns)

    def dive(self, rule: cython.int, share: cython.double, work: cython.double) -> None:
        """After so much work, the rest is rounded at once."""
        length, last = self.domain.length, self.domain.clock.work + work
        with cython.nogil:
            self.lp.checkpoint.save()
            outcome: cython.int = OPTIMAL
            while outcome == OPTIMAL and self.lp.fractions:
                outcome = self._step(rule, share) if self.domain.clock.work < last else self._round_all()
            if outcome == OPTIMAL:
                self.lp.offer_point()
            self.domain.undo(length)
            self.lp.checkpoint.go_back()

    def _round_all(self) -> cython.int:
        """Each to the nearest whole number, unless just one way is free of locks."""
        for k in range(self.lp.integers):
            j = self.choice[k] = self.lp.steered[k]
            self.point[j] = rint(self.lp.value[j])
            self.key[k] = abs(self.lp.value[j] - self.point[j])
            may_rise: cython.bint = not self.domain.locks(2 * j)
            if self.key[k] > INTEGRALITY and may_rise != (not self.domain.locks(2 * j + 1)):
                self.point[j] = floor(self.lp.value[j]) + may_rise
        sort_by(self.key, self.choice, self.lp.integers)
        for k in range(self.lp.integers):
            if not self._fix_near(self.choice[k], self.point[self.choice[k]]):
                return INFEASIBLE
        return self.lp.solve(INFINITY, False)

    def fix(self, order: Ints, values: Floats, wanted: cython.int) -> None:
        """Fix these columns in turn, until so many integer columns have been. The caller undoes it."""
        arena = Arena()
        column, value = arena.borrow_ints(order), arena.borrow_doubles(values)
        count: cython.int = len(order)
        left: cython.int = wanted
        with cython.nogil:
            for k in range(count):
                length = self.domain.length
                if left > 0 and self._fix_near(column[k], value[column[k]]):
                    for n in range(length, self.domain.length):
                        j = self.domain.trail[n] >> 1
                        left -= self.domain.integer[j] != 0 and self.domain.width(j) == 0.0

    def _fix_near(self, j: cython.int, value: cython.double) -> cython.bint:
        """At the value if it can be, and else beside it. If neither will do, nothing is changed."""
        if self.domain.width(j) == 0.0:
            return True
        lower, upper, length = self.domain.bound[2 * j], -self.domain.bound[2 * j + 1], self.domain.length
        value = min(max(value, lower), upper)
        for _ in range(2):
            self.domain.fix(j, value)
            if self.domain.propagate():
                return True
            self.domain.undo(length)
            value += 1.0 if value == lower or (value < upper and value < self.lp.value[j]) else -1.0
        return False

    def _step(self, rule: cython.int, share: cython.double) -> cython.int:
        count: cython.int = self.lp.fractions
        length = self.domain.length
        for k in range(count):
            self._rate(k, rule)
        sort_by(self.key, self.choice, count)
        count = max(cython.cast(cython.int, share * count), 1)
        while True:
            for k in range(count):
                self._raise(self.choice[k])
            outcome = self.lp.solve(INFINITY, False) if self.domain.length > length else INFEASIBLE
            if outcome == OPTIMAL:
                return outcome
            self.domain.undo(length)
            if count == 1:
                return self.lp.solve(INFINITY, False) if self._raise(self.choice[0] ^ 1) else outcome
            count = max(count // 4, 1)

    def _raise(self, s: cython.int) -> cython.bint:
        length = self.domain.length
        self.domain.tighten(s, ceil(-self.point[s >> 1] if s & 1 else self.point[s >> 1]))
        if self.domain.propagate():
            return True
        self.domain.undo(length)
        return False

    def _beyond_slack(
        self, j: cython.int, direction: cython.double, distance: cython.double
    ) -> cython.double:
        """How much of this move the rows have no room for. A switch past its minimum run is as good as on."""
        row, a, x = self.lp.state.matrix.index, self.lp.state.matrix.value, self.lp.state.x
        room = distance
        for k in range(self.lp.state.matrix.start[j], self.lp.state.matrix.end[j]):
            if row[k] < self.rows:
                i = self.lp.columns + row[k]
                bound = self.lp.state.upper[i] if direction * a[k] > 0.0 else self.lp.state.lower[i]
                room = min(room, self.lp.unit[j] * (bound - x[i]) / (direction * a[k]))
        return distance - (1.0 - NOISE) * max(room, 0.0)

    def _rate(self, k: cython.int, rule: cython.int) -> None:
        """Choose a signed column to round up, and a key that is less for the surer choices."""
        j = self.lp.fractional[k]
        value = self.point[j] = self.lp.value[j]
        up: cython.double = ceil(value) - value
        down: cython.double = 1.0 - up
        if rule == UPWARD or (rule == GUIDED and self.guide[j] > value):
            down = INFINITY
        elif rule == BY_SLACK:
            up, down = self._beyond_slack(j, 1.0, up), self._beyond_slack(j, -1.0, down)
        elif rule == BY_LOCKS:
            up, down = up + self.domain.locks(2 * j), down + self.domain.locks(2 * j + 1)
        elif rule == BY_PSEUDOCOSTS:
            rise = self.pseudocosts.expected_gain(2 * j, up)
            fall = self.pseudocosts.expected_gain(2 * j + 1, down)
            if rise + fall > 0.0:
                up, down = up * rise / (rise + fall), down * fall / (rise + fall)
        elif rule == GUIDED:
            up = INFINITY
        self.choice[k], self.key[k] = 2 * j + (down < up), min(up, down) * (1.0 + NOISE * self.random.draw())
