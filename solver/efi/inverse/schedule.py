"""When to reinvert, or refactorize as it is called today.

The time since a reinversion is t = alpha + beta I + gamma I^2, and t / I is least at I = sqrt(alpha / gamma):
just when gamma I^2, what the updates have added to the solves, has grown to alpha. The default counts
both sides in entries touched instead of seconds, so that runs repeat exactly.
"""

from collections.abc import Sequence

import cython
import numpy as np

from efi.inverse.form import Inverse
from efi.kernel.arena import Arena


class Schedule:
    """`plan`: None for that rule, a fixed interval, or ascending iteration numbers and then the rule."""

    def __init__(self, plan: int | Sequence[int] | None) -> None:
        longest = 2**31 - 1
        points = [min(k, longest) for k in plan] if isinstance(plan, Sequence) else []
        self.arena = Arena()
        self.interval = 0 if plan is None or isinstance(plan, Sequence) else min(plan, longest)
        self.point = self.arena.borrow_ints(np.array(points, np.int32))
        self.points, self.next_point = len(points), 0
        self.alpha = 0.0

    def note_reinversion(self, work: cython.double, iterations: cython.longlong) -> None:
        self.alpha = work
        while self.next_point < self.points and self.point[self.next_point] <= iterations:
            self.next_point += 1

    def is_due(self, inverse: Inverse, iterations: cython.longlong) -> cython.bint:
        if inverse.age >= inverse.max_age:
            return True
        if self.interval:
            return inverse.age >= self.interval
        if self.next_point < self.points:
            return iterations >= self.point[self.next_point]
        return inverse.update_work >= self.alpha
