"""Probing: set a binary column each way in turn, and propagate (Savelsbergh, 1994).

    one way fails                    the column is fixed the other way
    both ways raise a bound          the weaker of the two holds everywhere
    both ways fix another column     that one is tied to this by an equation
    one way raises a bound           an implication, which serves the cuts

A *literal* is a binary signed column, and is true at its upper bound.
"""

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.mip.domain import Domain
from efi.model.arrays import Ints

MOST_IDLE_PROBES = cython.declare(cython.int, 1000)  # in a row, that fix and tie nothing
KEPT_PER_ENTRY, LEAST_KEPT = cython.declare(cython.int, 4), cython.declare(cython.int, 100_000)


class Probing:
    """Line L of `implications` has the bounds that literal L brings.

    Column k is at[2k] if column tie[k] is at its lower bound, and at[2k + 1] if that is at its upper.
    """

    def __init__(self, domain: Domain) -> None:
        self.arena = arena = Arena()
        self.domain, self.implications = domain, SparseStore(2 * domain.columns)
        self.ties, self.tied_values = np.full(domain.columns, -1, np.int32), np.zeros(2 * domain.columns)
        self.tie, self.at = arena.borrow_ints(self.ties), arena.borrow_doubles(self.tied_values)
        self.found = SparseStore(2)  # by each of the two ways
        self.stamp, self.stamps = arena.ints(2 * domain.columns), 0
        self.other = arena.doubles(2 * domain.columns)
        self.gains = 0

    def run(self, order: Ints, work: cython.double) -> bool:
        """Probe these columns for so much work. False if the program proves infeasible."""
        column, last = self.arena.borrow_ints(order), self.domain.clock.work + work
        count: cython.int = len(order)
        idle: cython.int = 0
        with cython.nogil:
            for k in range(count):
                if self.domain.clock.work > last or idle > MOST_IDLE_PROBES or self.domain.is_empty:
                    break
                if self.domain.is_binary(column[k]) and self.tie[column[k]] < 0:
                    before = self.gains
                    self._probe(column[k])
                    idle = idle + 1 if self.gains == before else 0
        return not self.domain.is_empty

    def _probe(self, j: cython.int) -> cython.int:
        self.found.used = 0
        for way in range(2):
            if not self._try(2 * j + 1 - way, way):
                self.gains += 1
                self.domain.tighten(2 * j + way, self.domain.root[2 * j + way] + 1.0)
                return self._settle()
        self._compare()
        for way in range(2):
            self._keep(2 * j + 1 - way, way)
        return self._settle()

    def _try(self, literal: cython.int, way: cython.int) -> cython.bint:
        self.domain.tighten(literal, self.domain.root[literal] + 1.0)
        holds: cython.bint = self.domain.propagate()
        place = self.found.open(way, self.domain.length)
        self.stamps += 1
        for k in range(1, self.domain.length if holds else 0):
            s = self.domain.trail[k]
            if self.stamp[s] != self.stamps:
                self.stamp[s] = self.stamps
                self.found.index[place] = s
                self.found.value[place] = self.domain.bound[s]
                place += 1
        self.found.close(way, place)
        if way and holds:
            self._tie(literal >> 1)
        self.domain.undo(0)
        return holds

    def _tie(self, j: cython.int) -> None:
        """While the domain stands at the second way."""
        root, bound = self.domain.root, self.domain.bound
        for k in range(self.found.start[0], self.found.end[0]):
            s, column = self.found.index[k], self.found.index[k] >> 1
            is_opposite: cython.bint = self.found.value[k] == -root[s ^ 1] and bound[s ^ 1] == -root[s]
            if is_opposite and self.tie[column] < 0:
                self.tie[column], self.at[2 * column + 1] = j, bound[2 * column]
                self.at[2 * column] = -self.found.value[k] if s & 1 else self.found.value[k]
                self.gains += 1

    def _compare(self) -> cython.int:
        self.stamps += 1
        for k in range(self.found.start[0], self.found.end[0]):
            self.stamp[self.found.index[k]] = self.stamps
            self.other[self.found.index[k]] = self.found.value[k]
        for k in range(self.found.start[1], self.found.end[1]):
            s = self.found.index[k]
            if self.stamp[s] == self.stamps:
                self.domain.tighten(s, min(self.other[s], self.found.value[k]))
                self.gains += self.domain.whole[s >> 1]
        return 0

    def _keep(self, literal: cython.int, way: cython.int) -> cython.int:
        if (
            self.implications.used
            > KEPT_PER_ENTRY * cython.cast(cython.double, self.domain.rows.used) + LEAST_KEPT
        ):
            return 0
        place = self.implications.open(literal, self.found.end[way] - self.found.start[way])
        for k in range(self.found.start[way], self.found.end[way]):
            s, value = self.found.index[k], self.found.value[k]
            if value > self.domain.bound[s]:
                self.implications.index[place], self.implications.value[place] = s, value
                place += 1
        self.implications.close(literal, place)
        return 0

    def _settle(self) -> cython.int:
        self.domain.propagate()
        self.domain.commit()
        return 0
