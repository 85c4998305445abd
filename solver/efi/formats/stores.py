"""The two growing stores of the MPS reader, which make no Python object for an entry."""

import secrets

import cython
import numpy as np

from efi.formats.line import Line
from efi.formats.source import decode
from efi.kernel.arena import Arena

MAX_NAME_BYTES = cython.declare(cython.Py_ssize_t, 2**31 - 1)  # all names together
HASH_PRIME = cython.declare(cython.longlong, 16777619)
HASH_BITS = cython.declare(cython.longlong, 2**32 - 1)


class NameTable:
    """Numbers names in the order of their arrival: a hash table with linear probing, at most half full.

    Name i is letters[start[i]:start[i + 1] - 1], and a slot holds i + 1, or 0 if it is empty.
    """

    def __init__(self) -> None:
        self.arena = Arena()
        self.pool = bytearray()
        self.count = 0
        self.mask = 255
        self.slots = self.arena.ints(self.mask + 1)
        self.start = self.arena.ints(self.mask + 1)
        self.seed = secrets.randbits(32)  # so that no file can be made to collide

    def holds(self, index: cython.int, line: Line, k: cython.int) -> cython.bint:
        """Whether field k of the line is the name with this index."""
        length, ours, theirs = line.length(k), self.start[index], line.begin[k]
        if length != self.start[index + 1] - ours - 1:
            return False
        for at in range(length):
            if self.letters[ours + at] != line.text[theirs + at]:
                return False
        return True

    def find(self, line: Line, k: cython.int) -> cython.int:
        """The index of the name in field k, or -1."""
        slot = self._first_slot(line.text, line.begin[k], line.end[k])
        while self.slots[slot] and not self.holds(self.slots[slot] - 1, line, k):
            slot = (slot + 1) & self.mask
        return self.slots[slot] - 1

    def add(self, line: Line, k: cython.int) -> cython.int:
        """Give the next index to the name in field k, which must be new."""
        self.pool.extend(line.word(k))
        self.pool.append(ord("\n"))
        self.letters = self.pool
        if len(self.pool) > MAX_NAME_BYTES:
            raise line.fault(f"the names take more than the limit of {MAX_NAME_BYTES:,} bytes")
        self.count += 1
        self.start[self.count] = len(self.pool)
        if 2 * self.count > self.mask:
            self.mask = 2 * self.mask + 1
            self.start = self.arena.resize_ints(self.start, self.mask // 2 + 2)
            self.slots = self.arena.resize_ints(self.slots, self.mask + 1)
            for slot in range(self.mask + 1):
                self.slots[slot] = 0
            for index in range(self.count - 1):
                self._enter(index)
        self._enter(self.count - 1)
        return self.count - 1

    def names(self) -> list[str]:
        return decode(self.pool).split("\n")[: self.count]

    def _first_slot(self, text: cython.p_const_uchar, begin: cython.int, end: cython.int) -> cython.int:
        """The Fowler-Noll-Vo hash, with its high bits folded in."""
        code: cython.longlong = self.seed
        for at in range(begin, end):
            code = ((code ^ text[at]) * HASH_PRIME) & HASH_BITS
        return (code ^ (code >> 16)) & self.mask

    def _enter(self, index: cython.int) -> cython.void:
        slot = self._first_slot(self.letters, self.start[index], self.start[index + 1] - 1)
        while self.slots[slot]:
            slot = (slot + 1) & self.mask
        self.slots[slot] = index + 1


class Entries:
    """Triples of two whole numbers and a value, in arrays that grow in place."""

    def __init__(self) -> None:
        self.arena = Arena()
        self.arrays = (np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))
        self.count = self.capacity = 0

    def add(self, first: cython.int, second: cython.int, value: cython.double) -> cython.int:
        if self.count == self.capacity:
            capacity = self.count + self.count // 4 + 1024
            for array in self.arrays:
                array.resize(capacity, refcheck=False)
            self.first = self.arena.borrow_ints(self.arrays[0])
            self.second = self.arena.borrow_ints(self.arrays[1])
            self.value = self.arena.borrow_doubles(self.arrays[2])
            self.capacity = capacity
        self.first[self.count], self.second[self.count], self.value[self.count] = first, second, value
        self.count += 1
        return 0

    def take(self) -> tuple[np.ndarray, ...]:
        """Hand over the three arrays, and start afresh."""
        taken = tuple([array[: self.count] for array in self.arrays])
        self.__init__()  # type: ignore[misc]
        return taken
