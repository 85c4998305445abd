"""Bound propagation on a system of limited sums: the rows over x, or the columns over the prices y.

The bounds that it finds are only evidence, and never enter the LP. They may show that a limit is needless:

- If no feasible point comes near the limit, it can go whatever the proof used, since by convexity the
  feasible set cannot grow past a limit that it does not touch.
- If the limit is only just met, the proof must outlive it. So each bound remembers the line that gave it,
  and a line is pinned once any proof has used one of its bounds.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.transforms.presolve.activity_bounds import ActivityBounds
from efi.transforms.presolve.lines import Lines

if not cython.compiled:
    from efi.transforms.presolve.activity_bounds import slot
    from efi.transforms.presolve.lines import INF, allowance, sign

MARGIN = cython.declare(cython.double, tolerances.PRESOLVE_STRICT_MARGIN)
SWEEPS = cython.declare(cython.int, 3)
GIVEN = cython.declare(cython.int, -1)  # the source of a bound that needs no proof


class Propagation:
    def __init__(self, lines: Lines, across: Lines) -> None:
        self.arena = arena = Arena()
        self.lines = lines
        self.across = across
        self.lower = arena.doubles(across.size)
        self.upper = arena.doubles(across.size)
        self.source = arena.ints(slot(across.size, -1))
        self.tightened = arena.flags(across.size)
        self.line_lower = arena.doubles(lines.size)
        self.line_upper = arena.doubles(lines.size)
        self.pinned = arena.flags(lines.size)
        self.stale = arena.flags(lines.size)
        self.affected = arena.flags(lines.size)  # one of its variables has a tighter bound than was given
        self.sums = ActivityBounds(lines, across.size)
        self.sums.lower = self.lower
        self.sums.upper = self.upper

    def set_variable(self, j: cython.int, lower: cython.double, upper: cython.double) -> cython.void:
        self.lower[j], self.upper[j] = lower, upper
        self.source[slot(j, -1)] = self.source[slot(j, 1)] = GIVEN

    def set_line(self, line: cython.int, lower: cython.double, upper: cython.double) -> cython.void:
        self.line_lower[line], self.line_upper[line] = lower, upper
        self.pinned[line] = self.affected[line] = False
        self.stale[line] = True

    def run(self) -> cython.void:
        for _ in range(SWEEPS):
            for line in range(self.lines.size):
                if not (self.stale[line] and self.lines.alive[line]):
                    continue
                if self.line_lower[line] > -INF:
                    self._refresh(line)
                    self._tighten(line, -1, self.line_lower[line])
                if self.line_upper[line] < INF:
                    self._refresh(line)
                    self._tighten(line, 1, self.line_upper[line])
            # Once a sweep, since the variable of a long line may tighten many times.
            for j in range(self.across.size):
                if self.tightened[j]:
                    self.tightened[j] = False
                    for k in range(self.across.start[j], self.across.start[j] + self.across.count[j]):
                        self.stale[self.across.index[k]] = self.affected[self.across.index[k]] = True

    def stays_inside(self, j: cython.int, side: cython.int, bound: cython.double) -> cython.bint:
        """Does variable j keep strictly away from this finite bound?"""
        found = self.upper[j] if side > 0 else self.lower[j]
        return side * (bound - found) > MARGIN * (1 + abs(bound))

    def release(self, line: cython.int, side: cython.int, limit: cython.double) -> cython.bint:
        """Is this limit on the line's sum sure to hold without being imposed? If so, the caller drops it."""
        self._refresh(line)
        spare, size = side * (limit - self.sums.extreme(line, side)), self.sums.size(line, side)
        if not spare >= -allowance(size):
            return False
        if spare <= MARGIN * (1 + size):
            if self.pinned[line]:
                return False
            for k in range(self.lines.start[line], self.lines.start[line] + self.lines.count[line]):
                if self.source[slot(self.lines.index[k], side * sign(self.lines.value[k]))] == line:
                    return False
        self._pin_sources(line, side)
        return True

    def _tighten(self, line: cython.int, side: cython.int, limit: cython.double) -> cython.void:
        tightened = False
        for n in range(self.sums.find_bounded(line, side, limit)):
            k = self.sums.found[n]
            j, a = self.lines.index[k], self.lines.value[k]
            toward = side * sign(a)
            implied = self.sums.implied_bound(line, side, limit, j, a)
            bounds = self.upper if toward > 0 else self.lower
            if abs(implied) < INF and toward * (bounds[j] - implied) > MARGIN * abs(implied):
                bounds[j] = implied
                self.source[slot(j, toward)] = line
                self.tightened[j] = True
                tightened = True
        if tightened:
            self._pin_sources(line, -side)
            self.stale[line] = True

    def _refresh(self, line: cython.int) -> cython.void:
        if self.stale[line]:
            self.sums.measure(line)
            self.stale[line] = False

    def _pin_sources(self, line: cython.int, side: cython.int) -> cython.void:
        """Pin the lines behind the bounds that make up this extreme of the sum."""
        for k in range(self.lines.start[line], self.lines.start[line] + self.lines.count[line]):
            source = self.source[slot(self.lines.index[k], side * sign(self.lines.value[k]))]
            if source != GIVEN:
                self.pinned[source] = True
