"""A sparse matrix held by rows and by columns, in which an entry comes or goes in constant time.

Its one piece of algebra is a step of Gaussian elimination with an equation i and a pivot a_ij:

    row r  -=  (a_rj / a_ij) row i,   bounds included, for every other row r of column j.
"""

import cython

from efi.transforms.presolve.lines import Lines

if not cython.compiled:
    from efi.transforms.presolve.lines import net


class Matrix:
    def __init__(self, rows: cython.int, columns: cython.int) -> None:
        self.rows = Lines(rows, columns)
        self.columns = Lines(columns, 0)
        self.place = self.columns.arena.ints(columns)
        self.nonzeros = 0
        self.work = 0  # entries read so far: a clock that is the same on every run

    def load(self, start: cython.p_int, row: cython.p_int, value: cython.p_double) -> cython.int:
        """Take in a whole matrix, given by columns."""
        row_room, row_count = self.rows.room, self.rows.count
        self.nonzeros = start[self.columns.size]
        for j in range(self.columns.size):
            self.columns.room[j] = self.columns.count[j] = start[j + 1] - start[j]
        for k in range(self.nonzeros):
            row_room[row[k]] += 1
        self.rows.lay_out()
        self.columns.lay_out()
        for j in range(self.columns.size):
            for k in range(start[j], start[j + 1]):
                i = row[k]
                row_count[i] += 1
                self._link(i, j, value[k], self.rows.start[i] + row_count[i] - 1, k)
        return 0

    def insert(self, i: cython.int, j: cython.int, value: cython.double) -> cython.int:
        self._link(i, j, value, self.rows.extend(i), self.columns.extend(j))
        self.nonzeros += 1
        return 0

    def remove_row(self, i: cython.int) -> cython.void:
        self._remove(self.rows, self.columns, i)

    def remove_column(self, j: cython.int) -> cython.void:
        self._remove(self.columns, self.rows, j)

    def shift_row(self, i: cython.int, change: cython.double) -> cython.void:
        if change != 0:
            self.rows.lower[i] = net(self.rows.lower[i], change)
            self.rows.upper[i] = net(self.rows.upper[i], change)

    def eliminate(self, i: cython.int, j: cython.int, pivot: cython.double) -> cython.int:
        """Leave column j with no entry but the pivot."""
        while self.columns.count[j] > 1:
            first = self.columns.start[j]
            offset = 1 if self.columns.index[first] == i else 0
            target, multiple = self.columns.index[first + offset], -self.columns.value[first + offset] / pivot
            self._delete(j, offset)
            self._add_row(target, i, multiple, j)
            self.shift_row(target, multiple * self.rows.lower[i])
            self.rows.touch(target)
        return 0

    def count_fill(self, i: cython.int, j: cython.int) -> cython.int:
        """The entries that eliminate(i, j) would create."""
        fill: cython.int = 0
        for p in range(self.columns.start[j], self.columns.start[j] + self.columns.count[j]):
            if self.columns.index[p] != i:
                self._locate(self.columns.index[p], i)
                for k in range(self.rows.start[i], self.rows.start[i] + self.rows.count[i]):
                    fill += self.place[self.rows.index[k]] < 0
        return fill

    def _link(
        self, i: cython.int, j: cython.int, value: cython.double, in_row: cython.int, in_column: cython.int
    ) -> cython.void:
        self.rows.index[in_row] = j
        self.rows.value[in_row] = value
        self.rows.twin[in_row] = in_column - self.columns.start[j]
        self.columns.index[in_column] = i
        self.columns.value[in_column] = value
        self.columns.twin[in_column] = in_row - self.rows.start[i]

    def _add_row(
        self, target: cython.int, source: cython.int, multiple: cython.double, skipped: cython.int
    ) -> cython.int:
        self._locate(target, source)
        for k in range(self.rows.start[source], self.rows.start[source] + self.rows.count[source]):
            j, change = self.rows.index[k], multiple * self.rows.value[k]
            if j == skipped or change == 0:
                continue
            if self.place[j] < 0:
                self.insert(target, j, change)
            else:
                p = self.columns.start[j] + self.place[j]
                value = net(self.columns.value[p], change)
                self.columns.value[p] = value
                self.rows.value[self.rows.start[target] + self.columns.twin[p]] = value
                if value == 0:
                    self._delete(j, self.place[j])
        return 0

    def _locate(self, target: cython.int, source: cython.int) -> cython.void:
        """For each column j of the source row: place[j] = how far into j the target row stands, or -1."""
        index, place, start, count = self.rows.index, self.place, self.columns.start, self.columns.count
        first, last = self.rows.start[source], self.rows.start[source] + self.rows.count[source]
        through_columns: cython.longlong = 0
        for k in range(first, last):
            # Where a long column crosses a long row, the place from last time is likely to be right.
            j = index[k]
            if not (0 <= place[j] < count[j] and self.columns.index[start[j] + place[j]] == target):
                place[j] = -1
                through_columns += count[j]
        self.work += last - first + min(through_columns, self.rows.count[target])
        if self.rows.count[target] <= through_columns:
            for k in range(self.rows.start[target], self.rows.start[target] + self.rows.count[target]):
                place[index[k]] = self.rows.twin[k]
            return
        for k in range(first, last):
            j = index[k]
            for offset in range(count[j] if place[j] < 0 else 0):
                if self.columns.index[start[j] + offset] == target:
                    place[j] = offset
                    break

    def _remove(self, lines: Lines, across: Lines, line: cython.int) -> cython.void:
        for k in range(lines.start[line], lines.start[line] + lines.count[line]):
            _detach(across, lines, lines.index[k], lines.twin[k])
            across.touch(lines.index[k])
        self.nonzeros -= lines.count[line]
        lines.count[line] = 0
        lines.alive[line] = False
        lines.remaining -= 1

    def _delete(self, j: cython.int, offset: cython.int) -> cython.void:
        p = self.columns.start[j] + offset
        _detach(self.rows, self.columns, self.columns.index[p], self.columns.twin[p])
        _detach(self.columns, self.rows, j, offset)
        self.nonzeros -= 1


def _detach(lines: Lines, across: Lines, line: cython.int, offset: cython.int) -> cython.void:
    """Take an entry out of one of its two lines: the last entry of that line fills the gap."""
    lines.count[line] -= 1
    gap, last = lines.start[line] + offset, lines.start[line] + lines.count[line]
    if gap != last:
        lines.index[gap] = lines.index[last]
        lines.value[gap] = lines.value[last]
        lines.twin[gap] = lines.twin[last]
        across.twin[across.start[lines.index[gap]] + lines.twin[gap]] = offset
