"""The live part of a matrix under elimination, and one step on it.

    a[i, j] -= a[i, c] / a[r, c] * a[r, j]     for the live i and j, with the pivot at (r, c)

Values are held by columns and the pattern also by rows. Both are listed by their counts, so that
a pivot rule meets the short ones first (Suhl and Suhl, 1990).
"""

import cython

from efi.inverse.lu.factors import LUFactors
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)


class CountLists:
    """A ring of lines for each count. It starts and ends at the node size + count."""

    def __init__(self, size: cython.int) -> None:
        self.arena = Arena()
        self.size = size
        self.next = self.arena.ints(2 * size + 1)
        self.previous = self.arena.ints(2 * size + 1)

    def clear(self, longest: cython.int) -> None:
        for head in range(self.size, self.size + longest + 1):
            self.next[head] = self.previous[head] = head

    def add(self, line: cython.int, count: cython.int) -> None:
        head = self.size + count
        first = self.next[head]
        self.next[line], self.previous[line] = first, head
        self.next[head] = self.previous[first] = line

    def remove(self, line: cython.int) -> None:
        after, before = self.next[line], self.previous[line]
        self.next[before], self.previous[after] = after, before


class ActiveMatrix:
    """With `pattern_only` there is no arithmetic: every entry, fill included, is one and never cancels."""

    def __init__(self, size: cython.int, pattern_only: cython.bint = False) -> None:
        self.arena = Arena()
        self.size = size
        self.pattern_only = pattern_only
        self.columns, self.rows = SparseStore(size), SparseStore(size)
        self.columns_by_count, self.rows_by_count = CountLists(size), CountLists(size)
        self.largest = self.arena.doubles(size)  # in each column
        self.place = self.arena.ints(size)  # of a row among the multipliers, from 1; otherwise 0
        self.met = self.arena.flags(size + 1)  # by that place: the column in hand has an entry there

    def load(self, matrix: SparseStore, chosen: cython.p_int, lu: LUFactors) -> cython.int:
        """Take the rows and columns that have no step yet. Column c is line chosen[c] of the matrix."""
        step_of_row, row_end = lu.step_of_row, self.rows.end
        self.remaining = self.size - lu.steps
        self.columns.used = self.entries = 0
        self.columns_by_count.clear(self.remaining)
        self.rows_by_count.clear(self.remaining)
        for i in range(self.size):
            row_end[i] = 0 if step_of_row[i] >= 0 else 4
        for c in range(self.size):
            if lu.step_of_column[c] >= 0:
                continue
            first, last = matrix.start[chosen[c]], matrix.end[chosen[c]]
            end = self.columns.open(c, last - first + 4)
            index, value = self.columns.index, self.columns.value
            largest: cython.double = 0.0
            for k in range(first, last):
                i = matrix.index[k]
                if step_of_row[i] < 0:
                    index[end], value[end] = i, 1.0 if self.pattern_only else matrix.value[k]
                    largest = max(largest, abs(value[end]))
                    row_end[i] += 1
                    end += 1
            self.columns.end[c], self.largest[c] = end, largest
            self.columns_by_count.add(c, end - self.columns.start[c])
            self.entries += end - self.columns.start[c]
        self.rows.lay_out(self.size, 0)
        for c in range(self.size):
            if lu.step_of_column[c] < 0:
                for k in range(self.columns.start[c], self.columns.end[c]):
                    i = self.columns.index[k]
                    self.rows.index[row_end[i]] = c
                    row_end[i] += 1
        for i in range(self.size):
            if step_of_row[i] < 0:
                self.rows_by_count.add(i, row_end[i] - self.rows.start[i])
        self.work = 4.0 * self.entries + 2.0 * self.size
        return 0

    def find(self, row: cython.int, column: cython.int) -> cython.int:
        """Where `columns` holds this entry, or -1."""
        index = self.columns.index
        for k in range(self.columns.start[column], self.columns.end[column]):
            if index[k] == row:
                return k
        return -1

    def eliminate(self, row: cython.int, column: cython.int, lu: LUFactors) -> cython.int:
        below = self.columns.end[column] - self.columns.start[column] - 1
        beside = self.rows.end[row] - self.rows.start[row] - 1
        step = lu.add_step(row, column, self.columns.value[self.find(row, column)], below, beside)
        self.columns_by_count.remove(column)
        self.rows_by_count.remove(row)
        self._take_multipliers(step, lu)
        for k in range(beside):
            c = self.rows.index[self.rows.start[row] + k]
            if self.columns.limit[c] - self.columns.end[c] < below - 1:
                self.columns.widen(c, below)
            place = lu.upper.start[step] + k
            lu.upper.index[place], lu.upper.value[place] = c, self._update_column(c, step, lu)
            self.columns_by_count.remove(c)
            self.columns_by_count.add(c, self.columns.end[c] - self.columns.start[c])
        lu.upper.close(step, lu.upper.start[step] + beside)
        for k in range(lu.lower.start[step], lu.lower.end[step]):
            i = lu.lower.index[k]
            self.place[i] = 0
            self.rows_by_count.remove(i)
            self.rows_by_count.add(i, self.rows.end[i] - self.rows.start[i])
        self.entries -= below + 1
        self.remaining -= 1
        self.work += 10.0 * (below + beside + 2)
        return 0

    def _take_multipliers(self, step: cython.int, lu: LUFactors) -> cython.int:
        """Move the pivot column into the lower table, and give its rows room for their fill."""
        row, column, pivot = lu.row[step], lu.column[step], lu.pivot[step]
        beside = self.rows.end[row] - self.rows.start[row] - 1
        first = lu.lower.start[step]
        count = 0
        for k in range(self.columns.start[column], self.columns.end[column]):
            i = self.columns.index[k]
            self._unlist(i, column)
            if i != row:
                lu.lower.index[first + count] = i
                lu.lower.value[first + count] = self.columns.value[k] / pivot
                count += 1
                self.place[i] = count
                if self.rows.limit[i] - self.rows.end[i] < beside:
                    self.rows.widen(i, beside)
        lu.lower.end[step] = first + count
        return 0

    def _update_column(self, column: cython.int, step: cython.int, lu: LUFactors) -> cython.double:
        """Subtract the multiples of the column's entry in the pivot row; remove that entry and return it."""
        index, value, place, met = self.columns.index, self.columns.value, self.place, self.met
        multiplier_row, multiplier = lu.lower.index, lu.lower.value
        before, count = lu.lower.start[step] - 1, lu.lower.end[step] - lu.lower.start[step]
        start, end = self.columns.start[column], self.columns.end[column] - 1
        k = self.find(lu.row[step], column)
        entry = value[k]
        index[k], value[k] = index[end], value[end]
        factor = 0.0 if self.pattern_only else entry
        largest: cython.double = 0.0
        k = start
        while k < end:
            p = place[index[k]]
            if p:
                met[p] = True
                value[k] -= multiplier[before + p] * factor
                if abs(value[k]) < NEGLIGIBLE:
                    self._unlist(index[k], column)
                    end -= 1
                    index[k], value[k] = index[end], value[end]
                    continue
            largest = max(largest, abs(value[k]))
            k += 1
        row_index, row_end = self.rows.index, self.rows.end
        for p in range(1, count + 1):
            if met[p]:
                met[p] = False
                continue
            i = multiplier_row[before + p]
            index[end], value[end] = i, 1.0 if self.pattern_only else -multiplier[before + p] * entry
            largest = max(largest, abs(value[end]))
            end += 1
            row_index[row_end[i]] = column
            row_end[i] += 1
        self.entries += end - self.columns.end[column]
        self.work += 2 * (end - start) + count
        self.columns.end[column], self.largest[column] = end, largest
        return entry

    def _unlist(self, row: cython.int, column: cython.int) -> None:
        index, k, last = self.rows.index, self.rows.start[row], self.rows.end[row] - 1
        while index[k] != column:
            k += 1
        index[k], self.rows.end[row] = index[last], last
