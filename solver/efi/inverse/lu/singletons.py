"""Pivots with (rho - 1)(sigma - 1) = 0: the only live entry of a column, or of a row.

They change no other entry, so they need neither a threshold test nor a working copy of the matrix.
Taking a column singleton can only make more column singletons, and likewise for rows, so one pass
of each kind finds them all. In a simplex basis that is usually most of the matrix.
"""

import cython

from efi.inverse.lu.factors import LUFactors
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore

SINGULAR_PIVOT = cython.declare(cython.double, tolerances.SINGULAR_PIVOT)


class Singletons:
    """Column c of the square matrix is line chosen[c] of `matrix`."""

    def __init__(self, size: cython.int) -> None:
        self.arena = Arena()
        self.rows = SparseStore(size)
        self.live = self.arena.ints(size)  # live entries of each column, and later of each row
        self.queue = self.arena.ints(size + 1)

    def eliminate(self, matrix: SparseStore, chosen: cython.p_int, lu: LUFactors) -> cython.int:
        self._copy_by_rows(matrix, chosen, lu.size)
        self._take_columns(matrix, chosen, lu)
        self._take_rows(matrix, chosen, lu)
        lu.work += 4.0 * self.rows.used + 8.0 * lu.size
        return 0

    def _copy_by_rows(self, matrix: SparseStore, chosen: cython.p_int, size: cython.int) -> cython.int:
        end, row_of, entry = self.rows.end, matrix.index, matrix.value
        for i in range(size):
            end[i] = 0
        for c in range(size):
            first, last = matrix.start[chosen[c]], matrix.end[chosen[c]]
            self.live[c] = last - first
            for k in range(first, last):
                end[row_of[k]] += 1
        self.rows.lay_out(size, 0)
        index, value = self.rows.index, self.rows.value
        for c in range(size):
            for k in range(matrix.start[chosen[c]], matrix.end[chosen[c]]):
                place = end[row_of[k]]
                end[row_of[k]] = place + 1
                index[place], value[place] = c, entry[k]
        return 0

    def _take_columns(self, matrix: SparseStore, chosen: cython.p_int, lu: LUFactors) -> cython.int:
        live, queue, step_of_row = self.live, self.queue, lu.step_of_row
        start, end, column_of, entry = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        head: cython.int = 0
        tail: cython.int = 0
        place: cython.int
        for c in range(lu.size):
            queue[tail] = c
            tail += live[c] == 1
        while head < tail:
            column = queue[head]
            head += 1
            if live[column] != 1:
                continue
            place = matrix.start[chosen[column]]
            while step_of_row[matrix.index[place]] >= 0:
                place += 1
            row, pivot = matrix.index[place], matrix.value[place]
            if abs(pivot) < SINGULAR_PIVOT:
                continue
            step = lu.add_step(row, column, pivot, 0, end[row] - start[row])
            index, value, place = lu.upper.index, lu.upper.value, lu.upper.start[step]
            for k in range(start[row], end[row]):
                c = column_of[k]
                index[place], value[place] = c, entry[k]
                place += c != column
                live[c] -= 1
                queue[tail] = c
                tail += live[c] == 1
            lu.upper.close(step, place)
        return 0

    def _take_rows(self, matrix: SparseStore, chosen: cython.p_int, lu: LUFactors) -> cython.int:
        live, queue, step_of_row = self.live, self.queue, lu.step_of_row
        start, end, row_of, entry = self.rows.start, self.rows.end, matrix.index, matrix.value
        head: cython.int = 0
        tail: cython.int = 0
        place: cython.int
        for i in range(lu.size):
            live[i] = end[i] - start[i] if step_of_row[i] < 0 else 0
            queue[tail] = i
            tail += live[i] == 1
        while head < tail:
            row = queue[head]
            head += 1
            if live[row] != 1:
                continue
            place = start[row]
            while lu.step_of_column[self.rows.index[place]] >= 0:
                place += 1
            column, pivot = self.rows.index[place], self.rows.value[place]
            if abs(pivot) < SINGULAR_PIVOT:
                continue
            first, last = matrix.start[chosen[column]], matrix.end[chosen[column]]
            step = lu.add_step(row, column, pivot, last - first, 0)
            index, value, place = lu.lower.index, lu.lower.value, lu.lower.start[step]
            for k in range(first, last):
                i = row_of[k]
                index[place], value[place] = i, entry[k] / pivot
                place += step_of_row[i] < 0
                live[i] -= 1
                queue[tail] = i
                tail += live[i] == 1
            lu.lower.close(step, place)
        return 0
