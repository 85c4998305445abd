"""The explicit inverse: H = B^-1 in full, multiplied out at every change of basis.

    H = E H,    which adds the outer product of E's column eta and H's pivot row

That touches all m^2 entries, zero or not. To invert, start from H = I and bring in the columns of B, each
on its largest entry in a free row (Gauss-Jordan). Unit columns cost nothing. The others come a panel at a
time, whose elementary matrices reach H in one matrix product.
"""

import cython

from efi.inverse.form import Inverse
from efi.kernel import tolerances
from efi.kernel.errors import InputError
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.inverse.blas_uncompiled import add_column, add_outer, add_product, multiply

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
SINGULAR_PIVOT = cython.declare(cython.double, tolerances.SINGULAR_PIVOT)
PANEL = cython.declare(cython.int, 48)
SPARSE_SHARE = cython.declare(cython.double, 0.25)  # a fuller vector is multiplied by all of H at once
MOST_GIB = 2


class Explicit(Inverse):
    """entries[j * order + i] is H[i, j]."""

    def __init__(self, size: cython.int, max_age: cython.int) -> None:
        gib = 8.0 * size * size / 2.0**30
        if gib > MOST_GIB:
            raise InputError(
                f"the explicit inverse of {size:,} rows would need {gib:,.2f} GiB of memory; the limit is "
                f"{MOST_GIB} GiB, so use inverse='elimination'"
            )
        Inverse.__init__(self, size, max_age)
        self.order = size
        self.entries = self.arena.doubles(self.order * size)
        self.panel, self.panel_rows = self.arena.doubles(PANEL * size), self.arena.doubles(PANEL * size)
        self.eta, self.spare = self.arena.doubles(size), self.arena.doubles(size)
        self.waiting, self.position_of_row = self.arena.ints(size), self.arena.ints(size)

    def invert(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        m, entries = self.order, self.entries
        self.age = self.missing = 0
        self.nonzeros = m * m
        waiting = self._take_unit_columns(matrix, basic)
        first: cython.int = 0
        while first < waiting:
            self._take_panel(matrix, basic, first, min(PANEL, waiting - first))
            first += PANEL
            self.watch.count(1.0 * PANEL * m * m)
        if self.missing:
            return self.list_unpivoted(self.position_of_row, self.spare_rows)
        for j in range(m):  # rows into the order of the positions
            for i in range(m):
                self.spare[self.position_of_row[i]] = entries[j * m + i]
            for i in range(m):
                entries[j * m + i] = self.spare[i]
        self.work += 3.0 * m * m
        return 0

    def ftran(self, vector: Vector) -> None:
        if vector.count > SPARSE_SHARE * self.size:
            multiply(False, self.size, self.entries, vector.value, self.spare)
            self.work += self.order * self.order
        else:
            for i in range(self.size):
                self.spare[i] = 0.0
            for k in range(vector.count):
                j = vector.index[k]
                add_column(self.size, self.entries, j, vector.value[j], self.spare, 0)
            self.work += self.order * vector.count
        self._return(vector)

    def btran(self, vector: Vector) -> None:
        m, entries, index, value = self.order, self.entries, vector.index, vector.value
        if vector.count > SPARSE_SHARE * self.size:
            multiply(True, self.size, entries, value, self.spare)
            self.work += m * m
        else:
            for j in range(m):
                total = 0.0
                for k in range(vector.count):
                    total += value[index[k]] * entries[j * m + index[k]]
                self.spare[j] = total
            self.work += m * vector.count
        self._return(vector)

    def update(self, position: cython.int, column: Vector) -> cython.int:
        self._set_eta(column.value, 0, position)
        self._apply_eta(self.entries, self.size, position)
        self.age += 1
        return 0

    def _take_unit_columns(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        """Set H to their inverse, with I for the rest. List the other columns, and return how many."""
        m = self.order
        for cell in range(m * m):
            self.entries[cell] = 0.0
        for i in range(m):
            self.entries[i * m + i], self.position_of_row[i] = 1.0, -1
        waiting: cython.int = 0
        for position in range(m):
            k = matrix.start[basic[position]]
            if matrix.end[basic[position]] == k + 1 and abs(matrix.value[k]) >= SINGULAR_PIVOT:
                row = matrix.index[k]
                if self.position_of_row[row] < 0:
                    self.entries[row * m + row], self.position_of_row[row] = 1.0 / matrix.value[k], position
                    continue
            self.waiting[waiting] = position
            waiting += 1
        return waiting

    def _take_panel(
        self, matrix: SparseStore, basic: cython.p_int, first: cython.int, width: cython.int
    ) -> None:
        """Once taken, a column of the panel holds its pivot row's column of E_width ... E_1."""
        m, panel, panel_rows, entries = self.order, self.panel, self.panel_rows, self.entries
        for cell in range(m * width):
            panel[cell] = panel_rows[cell] = 0.0
        for t in range(width):
            column = basic[self.waiting[first + t]]
            for k in range(matrix.start[column], matrix.end[column]):
                add_column(self.size, entries, matrix.index[k], matrix.value[k], panel, t)
                self.work += m
        for t in range(width):
            row = self._largest_free_row(t)
            if row < 0:
                self.dependent[self.missing] = self.waiting[first + t]
                self.missing += 1
                continue
            self.position_of_row[row] = self.waiting[first + t]
            self._set_eta(panel, t * m, row)
            self._apply_eta(panel, width, row)
            for i in range(m):
                panel[t * m + i] = self.eta[i]
                panel_rows[t * m + i], entries[i * m + row] = entries[i * m + row], 0.0
        add_product(self.size, width, panel, panel_rows, entries)
        self.work += 1.0 * m * m * width

    def _largest_free_row(self, column: cython.Py_ssize_t) -> cython.int:
        row: cython.int = -1
        largest: cython.double = SINGULAR_PIVOT
        for i in range(self.size):
            if self.position_of_row[i] < 0 and abs(self.panel[column * self.order + i]) >= largest:
                row, largest = i, abs(self.panel[column * self.order + i])
        return row

    def _set_eta(self, column: cython.p_double, offset: cython.Py_ssize_t, row: cython.int) -> None:
        reciprocal = 1.0 / column[offset + row]
        for i in range(self.size):
            self.eta[i] = -column[offset + i] * reciprocal if abs(column[offset + i]) > NEGLIGIBLE else 0.0
        self.eta[row] = reciprocal

    def _apply_eta(self, block: cython.p_double, width: cython.int, row: cython.int) -> None:
        for j in range(width):
            entry = block[j * self.order + row]
            self.spare[j], block[j * self.order + row] = entry if abs(entry) > NEGLIGIBLE else 0.0, 0.0
        add_outer(self.size, width, self.eta, self.spare, block)
        self.work += self.order * (width + 2)

    def _return(self, vector: Vector) -> None:
        for i in range(self.size):
            vector.value[i] = self.spare[i] if abs(self.spare[i]) > NEGLIGIBLE else 0.0
        vector.reindex()
        self.work += 2 * self.size
