"""The paper's update: one elementary matrix for each change of basis.

If position p takes a column whose solve is a, the new inverse is E B^-1, where E is the identity
but for its column p:

    eta[p] = 1 / a[p],      eta[i] = -a[i] / a[p]
"""

import cython

from efi.inverse.lu.elimination_form import EliminationForm
from efi.inverse.lu.pivot_rule import PivotRule
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)


class ElementaryMatrices:
    """The product E_count ... E_1. Applying it returns the work done."""

    def __init__(self, capacity: cython.int) -> None:
        self.arena = Arena()
        self.position = self.arena.ints(capacity)
        self.etas = SparseStore(capacity)
        self.clear()

    def clear(self) -> None:
        self.count = self.etas.used = 0

    def append(self, position: cython.int, column: Vector) -> cython.int:
        end = self.etas.open(self.count, column.count)
        reciprocal = 1.0 / column.value[position]
        for k in range(column.count):
            i = column.index[k]
            if i == position or abs(column.value[i]) > NEGLIGIBLE:
                self.etas.index[end] = i
                self.etas.value[end] = reciprocal if i == position else -column.value[i] * reciprocal
                end += 1
        self.etas.close(self.count, end)
        self.position[self.count] = position
        self.count += 1
        return 0

    def apply(self, vector: Vector) -> cython.double:
        value = vector.value
        work = 1.0 * self.count
        for e in range(self.count):
            factor = value[self.position[e]]
            if abs(factor) > NEGLIGIBLE:
                value[self.position[e]] = CANCELLED
                vector.add_line(self.etas, e, factor)
                work += self.etas.end[e] - self.etas.start[e]
        return work

    def apply_transposed(self, vector: Vector) -> cython.double:
        value, index, eta = vector.value, self.etas.index, self.etas.value
        for e in range(self.count - 1, -1, -1):
            total = 0.0
            for k in range(self.etas.start[e], self.etas.end[e]):
                total += eta[k] * value[index[k]]
            p = self.position[e]
            if value[p] != 0.0:
                value[p] = total if abs(total) > NEGLIGIBLE else CANCELLED
            elif abs(total) > NEGLIGIBLE:
                value[p], vector.index[vector.count] = total, p
                vector.count += 1
        return self.count + self.etas.used


class ElementaryUpdates(EliminationForm):
    """The elimination form at each reinversion, with elementary matrices after it."""

    def __init__(self, size: cython.int, max_age: cython.int, rule: PivotRule) -> None:
        EliminationForm.__init__(self, size, max_age, rule)
        self.updates = ElementaryMatrices(max_age)

    def invert(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        self.updates.clear()
        return EliminationForm.invert(self, matrix, basic)

    def ftran(self, vector: Vector) -> None:
        EliminationForm.ftran(self, vector)
        self._count(self.updates.apply(vector))

    def btran(self, vector: Vector) -> None:
        self._count(self.updates.apply_transposed(vector))
        EliminationForm.btran(self, vector)

    def update(self, position: cython.int, column: Vector) -> cython.int:
        self.age += 1
        self.work += column.count
        return self.updates.append(position, column)

    def _count(self, work: cython.double) -> None:
        self.work += work
        self.update_work += work
