"""Updates of the inverse for a method that solves in one direction only, at the cost of what they touch.

A push of a value needs only its column of the tableau, and a push of a price only its row. Those are short,
while the other of the two, which Forrest and Tomlin's update would need, is often dense. But a pivot changes
every later solve v by a multiple of the vector that is known anyway:

    v -= (test'v) / pivot * change

For columns, with a entering at position p, test = e_p and change = B^-1 a - e_p: the paper's elementary
matrix. For rows other than p, test = a and change = B^-T e_p. Each index lists the updates that test it, so a
solve visits only those that it may feel.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.kernel.uncompiled import lowest_bit, set_bit

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)


class OneSidedUpdates:
    def __init__(self, size: cython.int, capacity: cython.int) -> None:
        self.arena = Arena()
        self.tests, self.changes, self.readers = (
            SparseStore(capacity),
            SparseStore(capacity),
            SparseStore(size),
        )
        self.pending = self.arena.bits(capacity)
        self.count = 0

    def clear(self) -> None:
        for k in range(self.tests.used):
            i = self.tests.index[k]
            self.readers.start[i] = self.readers.end[i] = self.readers.limit[i] = 0
        self.count = self.tests.used = self.changes.used = self.readers.used = 0

    def append(self, test: Vector, change: Vector, pivot: cython.double) -> cython.int:
        first = self.tests.open(self.count, test.count)
        for k in range(test.count):
            i = test.index[k]
            self.tests.index[first + k], self.tests.value[first + k] = i, test.value[i] / pivot
            if self.readers.end[i] == self.readers.limit[i]:
                self.readers.widen(i, 1)
            self.readers.index[self.readers.end[i]] = self.count
            self.readers.end[i] = self.readers.end[i] + 1
        self.tests.close(self.count, first + test.count)
        first = self.changes.open(self.count, change.count)
        for k in range(change.count):
            i = change.index[k]
            self.changes.index[first + k], self.changes.value[first + k] = i, change.value[i]
        self.changes.close(self.count, first + change.count)
        self.count += 1
        return 0

    def apply(self, vector: Vector) -> cython.double:
        """Return the work."""
        work = self.count / 64.0
        for k in range(vector.count if self.count else 0):
            work += self._alert(vector.index[k], -1)
        for word in range((self.count + 63) >> 6):
            while self.pending[word]:
                update = 64 * word + lowest_bit(self.pending[word])
                self.pending[word] &= self.pending[word] - 1
                factor: cython.double = 0.0
                for k in range(self.tests.start[update], self.tests.end[update]):
                    factor += self.tests.value[k] * vector.value[self.tests.index[k]]
                work += 4 + self.tests.end[update] - self.tests.start[update]
                if abs(factor) > NEGLIGIBLE:
                    listed = vector.count
                    vector.add_line(self.changes, update, -factor)
                    work += self.changes.end[update] - self.changes.start[update]
                    for k in range(listed, vector.count):
                        work += self._alert(vector.index[k], update)
        count: cython.int = 0
        for k in range(vector.count):  # or what has cancelled would spread from update to update
            i = vector.index[k]
            vector.index[count] = i
            count += abs(vector.value[i]) > NEGLIGIBLE
            vector.value[i] = vector.value[i] if abs(vector.value[i]) > NEGLIGIBLE else 0.0
        vector.count = count
        return work

    def _alert(self, i: cython.int, after: cython.int) -> cython.int:
        for k in range(self.readers.start[i], self.readers.end[i]):
            if self.readers.index[k] > after:
                set_bit(self.pending, self.readers.index[k])
        return self.readers.end[i] - self.readers.start[i]
