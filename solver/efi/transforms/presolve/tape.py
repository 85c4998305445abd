"""The record of what presolve did. Postsolve takes the steps last to first, and reads each as written.

A step is a run of numbers: where the step before it starts, its kind, the variable that it concerns,
and then whatever its reduction needs. A double holds any index exactly.
"""

import cython

from efi.kernel.arena import Arena
from efi.transforms.presolve.lines import Lines

DROPPED_ROW, FORCING_ROW, TIGHT_ROW, MOVED_BOUNDS = 0, 1, 2, 3
FIXED_COLUMN, FORCING_COLUMN, MERGED_COLUMN, ELIMINATION = 4, 5, 6, 7


class Tape:
    def __init__(self) -> None:
        self.arena = Arena()
        self.length = 0
        self.capacity = 256
        self.numbers = self.arena.doubles(self.capacity)
        self.latest = 0

    def begin(self, kind: cython.int, variable: cython.int) -> cython.int:
        self.put(self.latest)
        self.latest = self.length - 1
        self.put(kind)
        return self.put(variable)

    def put(self, number: cython.double) -> cython.int:
        if self.length == self.capacity:
            self.numbers = self.arena.resize_doubles(self.numbers, 2 * self.capacity)
            self.capacity *= 2
        self.numbers[self.length] = number
        self.length += 1
        return 0

    def put_line(self, lines: Lines, across: Lines, line: cython.int) -> cython.int:
        """A variable and a coefficient for each entry."""
        for k in range(lines.start[line], lines.start[line] + lines.count[line]):
            self.put(across.first_variable + lines.index[k])
            self.put(lines.value[k])
        return 0


class Step:
    """A reader of the tape, which starts past its end."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.start = tape.length
        self.body = tape.length

    def go_back(self) -> cython.bint:
        if self.start == 0:
            return False
        self.end = self.start
        if self.end == self.tape.length:
            self.start = self.tape.latest
        else:
            self.start = cython.cast(cython.Py_ssize_t, self.tape.numbers[self.end])
        self.cursor = self.start + 1
        self.kind = self.take_int()
        self.variable = self.take_int()
        self.body = self.cursor
        return True

    def take(self) -> cython.double:
        self.cursor += 1
        return self.tape.numbers[self.cursor - 1]

    def take_int(self) -> cython.int:
        return cython.cast(cython.int, self.take())

    def has_more(self) -> cython.bint:
        return self.cursor < self.end

    def rewind(self) -> cython.void:
        self.cursor = self.body
