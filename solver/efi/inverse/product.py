"""The product form of the inverse (Dantzig, 1954): elementary matrices and nothing else.

    B^-1 = (the updates) P D E_k ... E_1

A reinversion brings in the columns of B one at a time, each solved through the E's before it. Only a column
with an entry in an earlier pivot's row can fill, so row singletons come first, and column singletons last
and in reverse. The unit columns among those make up the diagonal D, and P moves each pivot's row to its
position. The columns between take the pivots of Markowitz's rule, so that a comparison with the elimination
form is between the forms alone: where that holds a column of U, this holds the column of U^-1.
"""

import cython

from efi.inverse.elementary import ElementaryMatrices
from efi.inverse.form import Inverse
from efi.inverse.lu.elimination import Elimination
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.markowitz import Markowitz
from efi.kernel import tolerances
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.kernel.uncompiled import bits_above, lowest_bit, set_bit

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)


class Product(Inverse):
    def __init__(self, size: cython.int, max_age: cython.int) -> None:
        Inverse.__init__(self, size, max_age)
        self.factors, self.updates = ElementaryMatrices(size), ElementaryMatrices(max_age)
        self.elimination, self.lu = Elimination(size, Markowitz()), LUFactors(size)
        self.column, self.watch = Vector(size), self.elimination.rule.watch
        self.position_of_row, self.row_of_position = self.arena.ints(size), self.arena.ints(size)
        self.factor_of_row = self.arena.ints(size)  # -1 while the row has no E
        self.needed = self.arena.bits(size)  # the E's that the column in hand must still pass through
        self.scale = self.arena.doubles(size)  # D, by rows

    def invert(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        self.age, self.update_work = 0, 0.0
        self.factors.clear()
        self.updates.clear()
        self.elimination.rule.threshold = self.threshold
        missing = self.elimination.run(matrix, basic, self.lu)
        self.work += self.lu.work
        if missing:
            self.list_unpivoted(self.lu.step_of_row, self.spare_rows)
            return self.list_unpivoted(self.lu.step_of_column, self.dependent)
        row, position = self.lu.row, self.lu.column
        for step in range(self.size):
            self.position_of_row[row[step]], self.row_of_position[position[step]] = position[step], row[step]
            self.factor_of_row[row[step]], self.scale[row[step]] = -1, 1.0
        singletons: cython.int = 0
        while singletons < self.size and self.lu.lower.end[singletons] == self.lu.lower.start[singletons]:
            singletons += 1
        for step in range(singletons, self.size):
            self._bring_in(matrix, basic[position[step]], step)
        for step in range(singletons - 1, -1, -1):
            line = basic[position[step]]
            if matrix.end[line] - matrix.start[line] == 1:
                self.scale[row[step]] = 1.0 / self.lu.pivot[step]
            else:
                self._bring_in(matrix, line, step)
        self.nonzeros = self.factors.etas.used + self.size - self.factors.count
        return 0

    def ftran(self, vector: Vector) -> None:
        self.work += self.factors.apply(vector)
        self._move(vector, self.position_of_row, False)
        work = self.updates.apply(vector)
        self.work += work
        self.update_work += work

    def btran(self, vector: Vector) -> None:
        work = self.updates.apply_transposed(vector)
        self._move(vector, self.row_of_position, True)
        self.work += work + self.factors.apply_transposed(vector)
        self.update_work += work

    def update(self, position: cython.int, column: Vector) -> cython.int:
        self.age += 1
        self.work += column.count
        return self.updates.append(position, column)

    def _bring_in(self, matrix: SparseStore, line: cython.int, step: cython.int) -> cython.int:
        """Passing over every E for every column would take time in m^2, so bits mark the ones that act."""
        row, value, needed = self.lu.row[step], self.column.value, self.needed
        work = self.work
        self.column.clear()
        self._add(matrix, line, 1.0)
        words = self.factors.count // 64 + 1
        for word in range(words):
            pending = needed[word]
            while pending:
                bit = lowest_bit(pending)
                i = self.factors.position[64 * word + bit]
                factor, value[i] = value[i], CANCELLED
                if abs(factor) > NEGLIGIBLE:
                    self._add(self.factors.etas, 64 * word + bit, factor)
                pending = bits_above(needed[word], bit)
        for word in range(words):
            needed[word] = 0
        if value[row] == 0.0:
            self.column.index[self.column.count] = row
            self.column.count += 1
        value[row] = self.lu.pivot[step]  # the same but for rounding, and known to be acceptable
        self.factor_of_row[row] = self.factors.count
        self.work += 3 * self.column.count + words
        self.watch.count(self.work - work)
        return self.factors.append(row, self.column)

    def _add(self, lines: SparseStore, line: cython.int, factor: cython.double) -> None:
        known = self.column.count
        self.column.add_line(lines, line, factor)
        for k in range(known, self.column.count):
            if self.factor_of_row[self.column.index[k]] >= 0:
                set_bit(self.needed, self.factor_of_row[self.column.index[k]])
        self.work += lines.end[line] - lines.start[line]

    def _move(self, vector: Vector, place: cython.p_int, to_rows: cython.bint) -> None:
        """Apply P D, or its transpose."""
        self.column.copy(vector)
        vector.clear()
        for k in range(self.column.count):
            i = self.column.index[k]
            entry = self.column.value[i] * self.scale[place[i] if to_rows else i]
            if abs(entry) > NEGLIGIBLE:
                vector.index[vector.count], vector.value[place[i]] = place[i], entry
                vector.count += 1
        self.work += 3 * self.column.count
