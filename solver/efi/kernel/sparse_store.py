"""A sparse store: the rows, or the columns, of a matrix that can grow.

Line i holds value[k] at index[k] for start[i] <= k < end[i], and has room up to limit[i].
A line that outgrows its room moves to the end of the store with twice as much, so the gaps left
behind never add up to more than the room in use.
"""

from __future__ import annotations

import cython
import numpy as np

from efi.kernel.arena import Arena


class SparseStore:
    """reserve, open, widen and lay_out may move `index` and `value`: read those pointers afterwards."""

    def __init__(self, count: cython.int, capacity: cython.int = 0) -> None:
        self.arena = Arena()
        self.start = self.arena.ints(count)
        self.end = self.arena.ints(count)
        self.limit = self.arena.ints(count)
        self.index = self.arena.ints(capacity)
        self.value = self.arena.doubles(capacity)
        self.capacity = capacity
        self.used = 0

    def reserve(self, entries: cython.Py_ssize_t) -> cython.int:
        needed = self.used + entries
        if needed > self.capacity:
            needed += needed // 2
            self.index = self.arena.resize_ints(self.index, needed)
            self.value = self.arena.resize_doubles(self.value, needed)
            self.capacity = needed
        return 0

    def open(self, line: cython.int, room: cython.int) -> cython.int:
        """Begin an empty line at the end of the store, and return its start."""
        assert room >= 0 and self.used <= self.capacity
        self.reserve(room)
        self.start[line] = self.end[line] = self.used
        self.used += room
        self.limit[line] = self.used
        return self.start[line]

    def close(self, line: cython.int, end: cython.int) -> None:
        """End the line opened last, and give back the room that it did not need."""
        self.end[line] = self.limit[line] = self.used = end

    def widen(self, line: cython.int, room: cython.int) -> cython.int:
        """Move a line to where it has room for at least so many more entries."""
        old, length = self.start[line], self.end[line] - self.start[line]
        new = self.open(line, 2 * length + room + 2)
        index, value = self.index, self.value
        for k in range(length):
            index[new + k], value[new + k] = index[old + k], value[old + k]
        self.end[line] = new + length
        return 0

    def lay_out(self, count: cython.int, spare: cython.int) -> cython.int:
        """Start afresh with empty lines. On entry end[i] is the room that line i needs."""
        start, end, limit = self.start, self.end, self.limit
        total: cython.Py_ssize_t = 0
        for line in range(count):
            room = end[line] + spare
            start[line] = end[line] = total
            total += room
            limit[line] = total
        self.used = 0
        self.reserve(total)
        self.used = total
        return 0

    def transpose(self, other: SparseStore, other_count: cython.int, count: cython.int) -> cython.int:
        """Become the transpose of the other, whose lines must fill its store without gaps."""
        end, other_index, other_value = self.end, other.index, other.value
        for line in range(count):
            end[line] = 0
        for k in range(other.used):
            end[other_index[k]] += 1
        self.lay_out(count, 0)
        index, value = self.index, self.value
        for line in range(other_count):
            for k in range(other.start[line], other.end[line]):
                place = end[other_index[k]]
                end[other_index[k]] = place + 1
                index[place], value[place] = line, other_value[k]
        return 0

    def to_arrays(self, count: cython.int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(value, index, start) of the first lines, as SciPy's compressed matrices take them."""
        arena = Arena()
        starts = np.zeros(count + 1, np.int32)
        start = arena.borrow_ints(starts)
        for line in range(count):
            start[line + 1] = start[line] + self.end[line] - self.start[line]
        indices, values = np.empty(start[count], np.int32), np.empty(start[count])
        index, value = arena.borrow_ints(indices), arena.borrow_doubles(values)
        for line in range(count):
            for k in range(self.end[line] - self.start[line]):
                index[start[line] + k] = self.index[self.start[line] + k]
                value[start[line] + k] = self.value[self.start[line] + k]
        return values, indices, starts


def from_arrays(
    values: np.ndarray, indices: np.ndarray, starts: np.ndarray, extra: cython.int = 0
) -> SparseStore:
    """A copy of a checked compressed matrix, with room for extra lines of one entry each."""
    arena = Arena()
    value, index, start = arena.borrow_doubles(values), arena.borrow_ints(indices), arena.borrow_ints(starts)
    count: cython.int = len(starts) - 1
    lines = SparseStore(count + extra, start[count] + extra)
    for line in range(count):
        lines.start[line] = start[line]
        lines.close(line, start[line + 1])
    for k in range(start[count]):
        lines.index[k], lines.value[k] = index[k], value[k]
    return lines
