"""Choosing the leaving variable by the two passes of Harris (1973).

With room[i] the distance from basic variable i to the bound that it moves towards, at rate |a[i]|:

    reach = min (room + tolerance) / |a|;     among those with room / |a| <= reach, take the largest |a|
"""

import cython

from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.simplex.state import State


class PrimalRatioTest:
    """After `choose`: the `position` and the length of the `step`, or -1 and the whole span."""

    def __init__(self, state: State) -> None:
        self.arena = Arena()
        self.state = state
        self.blocking, self.room = self.arena.ints(state.rows), self.arena.doubles(state.rows)

    def choose(
        self,
        column: Vector,
        direction: cython.double,
        span: cython.double,
        least_pivot: cython.double,
        tolerance: cython.double,
    ) -> None:
        """The entering variable rises (direction 1) or falls (-1), by at most `span`."""
        value, lower, upper = self.state.basic_value, self.state.basic_lower, self.state.basic_upper
        index, a = column.index, column.value
        reach: cython.double = span
        count = 0
        for k in range(column.count):
            i = index[k]
            rate = abs(a[i])
            room = value[i] - lower[i] if direction * a[i] > 0.0 else upper[i] - value[i]
            if room < reach * rate and rate > least_pivot:
                self.blocking[count], self.room[count] = i, max(room, 0.0)
                reach = min(reach, (self.room[count] + tolerance) / rate)
                count += 1
        self.position, self.step = -1, span
        largest: cython.double = 0.0
        for k in range(count if reach < span else 0):
            rate = abs(a[self.blocking[k]])
            if rate > largest and self.room[k] / rate <= reach:
                self.position, self.step, largest = self.blocking[k], self.room[k] / rate, rate
        self.state.work = self.state.work + 6.0 * column.count
