"""Reduced-cost fixing. If an LP with optimum z has v_s at its bound with reduced cost d > 0, a point below
the cutoff has

    v_s <= bound + (cutoff - z) / d.

The root's figures hold everywhere, so the best of them are kept, and used again as the cutoff falls.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.mip.domain import Domain
from efi.mip.relaxation import Relaxation

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, floor

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)


class ReducedCostFixing:
    def __init__(self, lp: Relaxation) -> None:
        self.arena = arena = Arena()
        self.lp = lp
        self.domain: Domain = lp.domain
        self.cost, self.base = arena.doubles(2 * lp.columns), arena.doubles(2 * lp.columns)
        self.optimum = arena.doubles(2 * lp.columns)
        self.applied_cutoff = INFINITY

    def tighten_node(self) -> cython.int:
        """Straight after an optimal solve."""
        room = self.domain.cutoff - self.lp.objective
        for k in range(self.lp.integers if room < INFINITY else 0):
            s = self._priced_side(self.lp.steered[k])
            if s >= 0:
                self._cap(s, self.domain.bound[s], room / abs(self.lp.reduced_cost(s >> 1)))
        return 0

    def remember_root(self) -> None:
        for k in range(self.lp.integers):
            s = self._priced_side(self.lp.steered[k])
            if s < 0:
                continue
            cost: cython.double = abs(self.lp.reduced_cost(s >> 1))
            if not self.cost[s] or self.lp.objective + cost > self.optimum[s] + self.cost[s]:
                self.cost[s], self.base[s], self.optimum[s] = cost, self.domain.bound[s], self.lp.objective
        self.applied_cutoff = INFINITY

    def tighten_root(self) -> cython.bint:
        """The domain must stand at the root. False if no point below the cutoff is left."""
        if self.domain.cutoff < self.applied_cutoff:
            self.applied_cutoff = self.domain.cutoff
            self.domain.set_cutoff(self.applied_cutoff)
            for s in range(2 * self.lp.columns):
                if self.cost[s]:
                    self._cap(s, self.base[s], (self.applied_cutoff - self.optimum[s]) / self.cost[s])
        if not self.domain.propagate():
            self.applied_cutoff = INFINITY
            return False
        self.domain.commit()
        return True

    def _priced_side(self, j: cython.int) -> cython.int:
        move = self.lp.state.move[j]
        if move * self.lp.state.reduced_cost[j] > self.lp.state.dual_tolerance:
            return 2 * j + (move < 0)
        return -1

    def _cap(self, s: cython.int, base: cython.double, steps: cython.double) -> cython.int:
        if base + steps < min(-self.domain.bound[s ^ 1], self.lp.far):
            self.domain.tighten(s ^ 1, -floor(base + steps + INTEGRALITY))
        return 0
