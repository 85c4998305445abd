"""Feasibility jump (Luteberget and Sartor, 2023): a local search for any feasible point, with no LP.

    minimise  sum of weight_i * max(activity_i - limit_i, 0)

A move takes one column to its *jump value*, the best for this sum while the others stay. The columns that are
tried come from a violated row. Where none of them gains, the violated rows grow heavier.
"""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.random_numbers import RandomNumbers
from efi.mip.domain import Domain
from efi.model.arrays import Floats

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import ceil

FEASIBILITY = cython.declare(cython.double, tolerances.FEASIBILITY)
SAMPLES = cython.declare(cython.int, 12)


class Jump:
    """The objective's row has no weight."""

    def __init__(self, domain: Domain, start: Floats) -> None:
        self.arena = arena = Arena()
        self.domain, self.random, self.point = domain, RandomNumbers(), np.array(start)
        self.x = arena.borrow_doubles(self.point)
        self.excess = arena.doubles(domain.count)
        self.weight = arena.doubles(domain.count)
        self.unit = arena.doubles(domain.count)
        self.violated, self.place, self.violations = arena.ints(domain.count), arena.ints(domain.count), 0
        self.key, self.use = arena.doubles(domain.count), arena.ints(domain.count)
        self.step = 0.0
        for i in range(1, domain.count):
            level = -domain.limit[i]
            largest: cython.double = 0.0
            for k in range(domain.rows.start[i], domain.rows.end[i]):
                level += domain.rows.value[k] * self._signed(domain.rows.index[k])
                largest = max(largest, domain.rows.value[k])
            self.weight[i] = self.unit[i] = 1.0 / largest if largest else 1.0
            self.place[i] = -1
            self._shift_row(i, level)

    def run(self, work: cython.double) -> Floats | None:
        last = self.domain.clock.work + work
        with cython.nogil:
            while self.violations and self.domain.clock.work < last:
                self._iterate()
        return None if self.violations else self.point

    def _iterate(self) -> None:
        best, most, step = -1, 0.0, 0.0
        for _ in range(SAMPLES):
            i = self.violated[self._pick(self.violations)]
            length = self.domain.rows.end[i] - self.domain.rows.start[i]
            if length:
                s = self.domain.rows.index[self.domain.rows.start[i] + self._pick(length)] ^ 1
                gain = self._jump(s)
                if gain > most + FEASIBILITY:
                    best, most, step = s, gain, self.step
        if best >= 0:
            self._move(best, step)
        else:
            for k in range(self.violations):
                self.weight[self.violated[k]] += self.unit[self.violated[k]]
        self.domain.clock.count(200.0 + self.violations)

    def _jump(self, s: cython.int) -> cython.double:
        """The gain from raising v_s as far as it helps, which is left in `step`."""
        row, a = self.domain.uses.index, self.domain.uses.value
        room, slope = -self.domain.bound[s ^ 1] - self._signed(s), 0.0
        count: cython.int = 0
        for side in range(2 if room > 0.0 else 0):
            for k in range(self.domain.uses.start[s ^ side], self.domain.uses.end[s ^ side]):
                excess = self.excess[row[k]]
                if excess > 0.0:
                    slope += self.weight[row[k]] * (a[k] if side else -a[k])
                if row[k] and (excess > 0.0) == side:
                    self.key[count], self.use[count] = abs(excess) / a[k], k
                    count += 1
        self.domain.clock.count(20.0 * count + 20.0)
        if slope <= 0.0:
            return 0.0
        if self.domain.is_binary(s >> 1):
            self.step = room
        else:
            sort_by(self.key, self.use, count)
            for n in range(count):
                if slope > 0.0:
                    self.step = self.key[n]
                    slope -= self.weight[row[self.use[n]]] * a[self.use[n]]
            self.step = min(ceil(self.step - FEASIBILITY) if self.domain.whole[s >> 1] else self.step, room)
        gain = 0.0
        for side in range(2):
            for k in range(self.domain.uses.start[s ^ side], self.domain.uses.end[s ^ side]):
                excess, change = self.excess[row[k]], (-a[k] if side else a[k]) * self.step
                gain += self.weight[row[k]] * (max(excess, 0.0) - max(excess + change, 0.0))
        return gain

    def _move(self, s: cython.int, step: cython.double) -> None:
        self.x[s >> 1] += -step if s & 1 else step
        for side in range(2):
            for k in range(self.domain.uses.start[s ^ side], self.domain.uses.end[s ^ side]):
                if self.domain.uses.index[k]:
                    self._shift_row(
                        self.domain.uses.index[k], self.domain.uses.value[k] * (-step if side else step)
                    )

    def _shift_row(self, i: cython.int, change: cython.double) -> None:
        self.excess[i] += change
        is_violated: cython.bint = self.excess[i] > FEASIBILITY
        if is_violated and self.place[i] < 0:
            self.violated[self.violations], self.place[i] = i, self.violations
            self.violations += 1
        elif not is_violated and self.place[i] >= 0:
            self.violations -= 1
            last = self.violated[self.violations]
            self.violated[self.place[i]], self.place[last] = last, self.place[i]
            self.place[i] = -1

    def _signed(self, s: cython.int) -> cython.double:
        return -self.x[s >> 1] if s & 1 else self.x[s >> 1]

    def _pick(self, count: cython.int) -> cython.int:
        return cython.cast(cython.int, self.random.draw() * count)
