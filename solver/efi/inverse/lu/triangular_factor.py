"""A triangular factor with ones on its diagonal, laid out for solves that go from the last step to the first.

    x[index[k]] -= value[k] * x[owner[k]]     for each entry k, from the last to the first

Line s holds what step s subtracts, and the lines follow each other without gaps. So a solve in which most
steps are nonzero needs no loop over lines: one loop over the entries does, with no branch to mispredict.
That pays where lines are short. The long lines of the last steps are still taken one by one.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
LONG_LINE = cython.declare(cython.int, 16)


class TriangularFactor:
    """Steps below `short_steps` are those whose entries have an owner."""

    def __init__(self, steps: cython.int) -> None:
        self.arena = Arena()
        self.lines = SparseStore(steps)
        self.owner = self.arena.ints(0)
        self.capacity = self.short_steps = 0

    def take(self, across: SparseStore, size: cython.int, scale: cython.p_double) -> cython.int:
        """Become the transpose of a factor, with line s multiplied by scale[s]."""
        self.lines.transpose(across, size, size)
        if self.lines.used > self.capacity:
            self.owner = self.arena.resize_ints(self.owner, self.lines.capacity)
            self.capacity = self.lines.capacity
        start, end, value, owner = self.lines.start, self.lines.end, self.lines.value, self.owner
        for step in range(size):
            for k in range(start[step], end[step]):
                value[k] *= scale[step]
                owner[k] = step
        # The long lines begin where those above exceed that length by the most.
        self.short_steps = size
        excess: cython.longlong = 0
        greatest: cython.longlong = 0
        for step in range(size - 1, -1, -1):
            excess += end[step] - start[step] - LONG_LINE
            if excess > greatest:
                self.short_steps, greatest = step, excess
        return 0

    def retire(self, step: cython.int) -> None:
        for k in range(self.lines.start[step], self.lines.end[step]):
            self.lines.value[k] = 0.0
        self.lines.end[step] = self.lines.start[step]

    def revive(self, step: cython.int, values: cython.p_double, first: cython.int) -> None:
        """Undo `retire`, given the values that the line had."""
        start = self.lines.start[step]
        self.lines.end[step] = self.lines.limit[step]
        for k in range(self.lines.end[step] - start):
            self.lines.value[start + k] = values[first + k]

    def take_long_steps(self, x: cython.p_double, last: cython.int, first: cython.int) -> cython.longlong:
        """Those from last - 1 down to first. Return the entries touched."""
        start, end, index, value = self.lines.start, self.lines.end, self.lines.index, self.lines.value
        work: cython.longlong = 0
        for step in range(last - 1, first - 1, -1):
            factor = x[step]
            if abs(factor) > NEGLIGIBLE:
                for k in range(start[step], end[step]):
                    x[index[k]] -= factor * value[k]
                work += end[step] - start[step]
        return work

    def take_short_steps(self, x: cython.p_double, last: cython.int) -> cython.longlong:
        """Those from last - 1 down to zero. Return the entries touched."""
        index, value, owner = self.lines.index, self.lines.value, self.owner
        entries: cython.Py_ssize_t = self.lines.limit[last - 1] if last else 0
        for k in range(entries - 1, -1, -1):
            x[index[k]] -= value[k] * x[owner[k]]
        return entries
