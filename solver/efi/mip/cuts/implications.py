"""Cuts from what one binary column implies for others.

Implied bound.  If literal L brings v_s >= b, then  v_s >= root bound + (b - root bound) L.

Clique.  Two literals conflict if probing says so, or if some row has no room for both. Of literals that all
conflict with each other, at most one is true. A clique is grown greedily from each fractional literal, by the
values at the point, and on through the literals that are zero.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.mip.cuts.pool import CutPool
from efi.mip.domain import Domain

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
LEAST_VIOLATION = cython.declare(cython.double, 0.02)
LARGEST_CLIQUE = cython.declare(cython.int, 50)


class Implications:
    def __init__(self, pool: CutPool, implications: SparseStore) -> None:
        self.arena = arena = Arena()
        self.pool, self.implications = pool, implications
        self.domain: Domain = pool.domain
        literals: cython.int = 2 * self.domain.columns
        self.slack = arena.doubles(self.domain.count)  # of each row, at the root's bounds
        self.stamp, self.stamps = arena.ints(literals), 0
        self.found, self.candidate = arena.ints(literals), arena.ints(literals)
        self.level, self.is_binary = arena.doubles(literals), arena.flags(literals)
        self.member, self.is_covered = arena.ints(literals), arena.flags(literals)

    def run(self, work: cython.double) -> None:
        last = self.domain.clock.work + work
        with cython.nogil:
            self._measure()
            for literal in range(2 * self.domain.columns):
                if self.is_binary[literal] and INTEGRALITY < self.level[literal] < 1.0 - INTEGRALITY:
                    self._cut_by_bounds(literal)
                    if self.domain.clock.work < last and not self.is_covered[literal]:
                        self._cut_by_clique(literal)

    def _measure(self) -> None:
        column, a, root = self.domain.rows.index, self.domain.rows.value, self.domain.root
        for s in range(2 * self.domain.columns):
            self.level[s] = (-self.pool.point[s >> 1] if s & 1 else self.pool.point[s >> 1]) - root[s]
            self.is_binary[s], self.is_covered[s] = self.domain.is_binary(s >> 1), False
        for i in range(self.domain.count):
            slack = self.domain.limit[i]
            for k in range(self.domain.rows.start[i], self.domain.rows.end[i]):
                slack -= a[k] * root[column[k]]
            self.slack[i] = slack + INTEGRALITY * (1.0 + abs(self.domain.limit[i]))
        self.domain.clock.count(3.0 * self.domain.rows.used)

    def _cut_by_bounds(self, literal: cython.int) -> cython.int:
        root = self.domain.root
        for k in range(self.implications.start[literal], self.implications.end[literal]):
            s = self.implications.index[k]
            rise = self.implications.value[k] - root[s]
            if (
                not self.is_binary[s]
                and 0.0 < rise < INFINITY
                and self.level[s] < rise * (self.level[literal] - INTEGRALITY)
            ):
                self.pool.add_signed(literal, rise)
                self.pool.add_signed(s, -1.0)
                self.pool.offer(rise * root[literal] - root[s])
        return 0

    def _cut_by_clique(self, literal: cython.int) -> cython.int:
        count: cython.int = self._find_conflicts(literal)
        for k in range(count):
            self.candidate[k] = self.found[k]
        self.member[0], size, total = literal, 1, self.level[literal]
        while count:
            best: cython.int = 0
            reach = total
            for k in range(count):
                reach += self.level[self.candidate[k]]
                best = k if self.level[self.candidate[k]] > self.level[self.candidate[best]] else best
            if reach < 1.0 + LEAST_VIOLATION or (size >= LARGEST_CLIQUE and total > 1.0):
                break
            self.member[size] = self.candidate[best]
            total += self.level[self.candidate[best]]
            self._find_conflicts(self.member[size])
            size += 1
            kept: cython.int = 0
            for k in range(count):
                self.candidate[kept] = self.candidate[k]
                kept += self.stamp[self.candidate[k]] == self.stamps
            count = kept
        if total < 1.0 + LEAST_VIOLATION:
            return 0
        limit = 1.0
        for k in range(size):
            self.pool.add_signed(self.member[k], 1.0)
            self.is_covered[self.member[k]] = True
            limit += self.domain.root[self.member[k]]
        return self.pool.offer(limit)

    def _find_conflicts(self, literal: cython.int) -> cython.int:
        """List them in `found`, and stamp them."""
        column, a, span = self.domain.rows.index, self.domain.rows.value, self.domain.span
        self.stamps += 1
        count: cython.int = 0
        for use in range(self.domain.uses.start[literal], self.domain.uses.end[literal]):
            i = self.domain.uses.index[use]
            room, k = self.slack[i] - self.domain.uses.value[use], self.domain.rows.start[i]
            while k < self.domain.rows.end[i] and span[k] > room:
                if a[k] > room and column[k] != literal:
                    count = self._list(column[k], count)
                k += 1
            self.domain.clock.count(3.0 * (k - self.domain.rows.start[i]) + 3.0)
        for k in range(self.implications.start[literal], self.implications.end[literal]):
            count = self._list(self.implications.index[k] ^ 1, count)
        self.domain.clock.count(3.0 * (self.implications.end[literal] - self.implications.start[literal]))
        return count

    def _list(self, literal: cython.int, count: cython.int) -> cython.int:
        if not self.is_binary[literal] or self.stamp[literal] == self.stamps:
            return count
        self.stamp[literal], self.found[count] = self.stamps, literal
        return count + 1
