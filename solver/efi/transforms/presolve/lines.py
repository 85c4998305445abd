"""The rows of a changing matrix, or its columns, with their bounds and the queues of those that changed.

Line i holds value[k] at index[k], for start[i] <= k < start[i] + count[i], in no order.
Throughout presolve a *side* is -1 for a lower bound and +1 for an upper bound.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena

INF = float("inf")
ROUNDING = cython.declare(cython.double, tolerances.PRESOLVE_ROUNDING)
NEGLIGIBLE = cython.declare(cython.double, tolerances.PRESOLVE_NEGLIGIBLE)
# Each change pays for reading this many entries again, so a long line is not read once for every entry.
ENTRIES_PER_CHANGE = cython.declare(cython.int, 16)


def sign(number: cython.double) -> cython.int:
    return 1 if number > 0 else -1


def allowance(size: cython.double) -> cython.double:
    """The difference that is put down to rounding, in a result made from terms of this size."""
    return min(ROUNDING * abs(size), NEGLIGIBLE)


def net(number: cython.double, change: cython.double) -> cython.double:
    """The sum, or exactly zero if the two cancel."""
    total = number + change
    return 0.0 if abs(total) <= allowance(change) else total


class Queue:
    """First in, first out, with no item held twice."""

    def __init__(self, arena: Arena, size: cython.int) -> None:
        self.items = arena.ints(size)
        self.holds = arena.flags(size)
        self.size = size
        self.head = 0
        self.length = 0

    def push(self, item: cython.int) -> cython.void:
        if not self.holds[item]:
            self.holds[item] = True
            behind = self.size - self.head
            self.items[self.head + self.length if self.length < behind else self.length - behind] = item
            self.length += 1

    def pop(self) -> cython.int:
        item = self.items[self.head]
        self.holds[item] = False
        self.head = self.head + 1 if self.head + 1 < self.size else 0
        self.length -= 1
        return item


class Lines:
    def __init__(self, size: cython.int, first_variable: cython.int) -> None:
        self.arena = arena = Arena()
        self.size = size
        self.remaining = size
        self.first_variable = first_variable  # postsolve numbers the columns and then the rows
        self.start = arena.ints(size)
        self.count = arena.ints(size)
        self.room = arena.ints(size)
        self.lower = arena.doubles(size)
        self.upper = arena.doubles(size)
        self.alive = arena.flags(size)

        self.used = 0
        self.capacity = 0
        self.index = arena.ints(0)
        self.value = arena.doubles(0)
        self.twin = arena.ints(0)  # how far into the crossing line the same entry stands

        self.changes = arena.ints(size)  # since the line was last read
        self.urgent = Queue(arena, size)
        self.deferred = Queue(arena, size)

    def lay_out(self) -> cython.int:
        """Give every line the room that it has asked for."""
        total: cython.Py_ssize_t = 0
        for line in range(self.size):
            self.start[line] = total
            self.alive[line] = True
            total += self.room[line]
        return self._claim(total)

    def extend(self, line: cython.int) -> cython.int:
        """Lengthen the line by one entry, and return its place. The entry arrays may move."""
        count = self.count[line]
        if count == self.room[line]:
            old, new = self.start[line], self._claim(count + count // 2 + 2)
            for k in range(count):
                self.index[new + k] = self.index[old + k]
                self.value[new + k] = self.value[old + k]
                self.twin[new + k] = self.twin[old + k]
            self.start[line] = new
            self.room[line] = self.used - new
        self.count[line] += 1
        return self.start[line] + count

    def _claim(self, length: cython.Py_ssize_t) -> cython.int:
        first = self.used
        if first + length > self.capacity:
            capacity = first + length + (first + length) // 4
            self.index = self.arena.resize_ints(self.index, capacity)
            self.value = self.arena.resize_doubles(self.value, capacity)
            self.twin = self.arena.resize_ints(self.twin, capacity)
            self.capacity = capacity
        self.used += length
        return first

    def touch(self, line: cython.int) -> cython.void:
        self.changes[line] += 1
        if self.is_due(line):
            self.urgent.push(line)
        else:
            self.deferred.push(line)

    def is_due(self, line: cython.int) -> cython.bint:
        return self.changes[line] > self.count[line] // ENTRIES_PER_CHANGE

    def bound(self, line: cython.int, side: cython.int) -> cython.double:
        return self.upper[line] if side > 0 else self.lower[line]

    def is_open(self, line: cython.int, side: cython.int) -> cython.bint:
        return abs(self.bound(line, side)) == INF

    def is_fixed(self, line: cython.int) -> cython.bint:
        """For a row: is it an equation?"""
        return self.lower[line] == self.upper[line]

    def largest(self, line: cython.int) -> cython.double:
        largest: cython.double = 0.0
        for k in range(self.start[line], self.start[line] + self.count[line]):
            largest = max(largest, abs(self.value[k]))
        return largest
