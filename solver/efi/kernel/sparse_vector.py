"""A sparse vector: all its values in place, and a list of where they may be nonzero.

value[i] is zero unless i is among index[:count], and no listed value is exactly zero.
"""

from __future__ import annotations

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore

CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)
CANCELLED_SUM = cython.declare(cython.double, tolerances.CANCELLED_SUM)


class Vector:
    def __init__(self, size: cython.int) -> None:
        self.arena = Arena()
        self.size = size
        self.count = 0
        self.usual_count = 0.0  # after a solve; a vector is kept for one purpose
        self.index = self.arena.ints(size + 1)  # loops without branches write one place ahead
        self.value = self.arena.doubles(size)

    def clear(self) -> None:
        index, value = self.index, self.value
        if 8 * self.count > self.size:
            for i in range(self.size):
                value[i] = 0.0
        else:
            for k in range(self.count):
                value[index[k]] = 0.0
        self.count = 0

    def set_unit(self, position: cython.int) -> None:
        self.clear()
        self.index[0], self.value[position], self.count = position, 1.0, 1

    def copy(self, other: Vector) -> None:
        self.clear()
        index, value, other_index, other_value = self.index, self.value, other.index, other.value
        for k in range(other.count):
            i = other_index[k]
            index[k], value[i] = i, other_value[i]
        self.count = other.count

    def add(self, i: cython.int, change: cython.double) -> None:
        """What is left of two terms that cancel is only rounding, and is marked as that."""
        self.index[self.count] = i
        self.count += self.value[i] == 0.0
        total = self.value[i] + change
        self.value[i] = total if abs(total) > CANCELLED_SUM * abs(change) else CANCELLED

    def add_line(self, lines: SparseStore, line: cython.int, factor: cython.double) -> None:
        index, value = self.index, self.value
        count: cython.int = self.count
        line_index, line_value = lines.index, lines.value
        for k in range(lines.start[line], lines.end[line]):
            i = line_index[k]
            index[count] = i
            count += value[i] == 0.0
            total = value[i] + factor * line_value[k]
            value[i] = total if total != 0.0 else CANCELLED
        self.count = count

    def reindex(self) -> None:
        """List the nonzeros after `value` was written directly."""
        index, value = self.index, self.value
        count: cython.int = 0
        for i in range(self.size):
            index[count] = i
            count += value[i] != 0.0
        self.count = count

    def squared_norm(self) -> cython.double:
        index, value = self.index, self.value
        total = 0.0
        for k in range(self.count):
            total += value[index[k]] * value[index[k]]
        return total
