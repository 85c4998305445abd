"""The update of Forrest and Tomlin (1972), written as one more step of the elimination.

Let the leaving column have step p and pivot u, and let the entering column be a. With

    spike = L^-1 a        z = U^-T e_p

the combination u z' of U's rows is zero in every column that stays. So it becomes the row of a new
last step, whose column is the spike and whose pivot is u z'spike = u (B^-1 a)_p. L gains the row -u z'
and U gains a column. Step p is retired by a reciprocal pivot of zero, which spares deleting its row.
Both vectors are halves of solves that the iteration makes anyway.

An update only lengthens the factors and retires a step, so strong branching can take its updates back.
"""

import cython

from efi.inverse.lu.elimination_form import EliminationForm
from efi.inverse.lu.pivot_rule import PivotRule
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.kernel.uncompiled import set_bit


class ForrestTomlin(EliminationForm):
    def __init__(self, size: cython.int, max_age: cython.int, rule: PivotRule) -> None:
        EliminationForm.__init__(self, size, max_age, rule)
        self.spike_index, self.spike = self.arena.ints(size + 1), self.arena.doubles(size + 1)
        self.z_index, self.z = self.arena.ints(size + 1), self.arena.doubles(size + 1)
        self.marked_age, self.marked_work = -1, 0.0
        self.retired, self.retired_step = SparseStore(max_age), self.arena.ints(max_age)  # since the mark

    def invert(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        self.marked_age = -1
        return EliminationForm.invert(self, matrix, basic)

    def ftran_entering(self, vector: Vector) -> None:
        self._solve_lower(vector)
        self.spike_count = self.triangular.pack(self.reciprocal, self.spike_index, self.spike)
        self._solve_upper(vector)

    def btran_leaving(self, position: cython.int, vector: Vector) -> None:
        vector.set_unit(position)
        self._solve_upper_transposed(vector)
        self.z_count = self.triangular.pack(self.reciprocal, self.z_index, self.z)
        self._solve_lower_transposed(vector)

    def update(self, position: cython.int, column: Vector) -> cython.int:
        old, new = self.lu.step_of_column[position], self.size + self.age
        pivot = self.lu.pivot[old]
        for k in range(self.z_count):
            self.z[k] *= -pivot
            set_bit(self.has_multipliers, self.z_index[k])
        _append(self.lower_rows.lines, self.lu.lower, new, self.z_index, self.z, self.z_count, 1.0)
        pivot *= column.value[position]
        _append(
            self.upper_columns.lines,
            self.lu.upper,
            new,
            self.spike_index,
            self.spike,
            self.spike_count,
            1.0 / pivot,
        )
        if self.marked_age >= 0:
            self._keep_column(old)
        self.upper_columns.retire(old)
        self.lu.pivot[new], self.reciprocal[new], self.reciprocal[old] = pivot, 1.0 / pivot, 0.0
        self.lu.row[new], self.lu.column[new] = -1, position
        self.lu.step_of_column[position] = new
        self.age += 1
        self.triangular.length += 1
        self.work += 6.0 * (self.z_count + self.spike_count)
        return 0

    def mark(self) -> None:
        self.marked_age, self.marked_work, self.retired.used = self.age, self.update_work, 0

    def rewind(self) -> cython.bint:
        if self.marked_age < 0:
            return False
        while self.age > self.marked_age:
            self.age -= 1
            self.triangular.length -= 1
            old, new = self.retired_step[self.age], self.size + self.age
            _remove_last(self.lower_rows.lines, self.lu.lower, new)
            _remove_last(self.upper_columns.lines, self.lu.upper, new)
            self.upper_columns.revive(old, self.retired.value, self.retired.start[self.age])
            self.reciprocal[old], self.lu.step_of_column[self.lu.column[new]] = 1.0 / self.lu.pivot[old], old
        self.marked_age, self.update_work = -1, self.marked_work
        return True

    def _keep_column(self, step: cython.int) -> cython.int:
        first, last = self.upper_columns.lines.start[step], self.upper_columns.lines.end[step]
        place = self.retired.open(self.age, last - first)
        self.retired_step[self.age] = step
        for k in range(last - first):
            self.retired.value[place + k] = self.upper_columns.lines.value[first + k]
        return 0


def _remove_last(along: SparseStore, across: SparseStore, step: cython.int) -> None:
    for k in range(along.start[step], along.end[step]):
        across.end[along.index[k]] -= 1
    along.used = along.start[step]


def _append(
    along: SparseStore,
    across: SparseStore,
    step: cython.int,
    index: cython.p_int,
    value: cython.p_double,
    count: cython.int,
    scale: cython.double,
) -> cython.int:
    """Add a last line to a factor, in both of the ways that it is held; `along` holds it scaled."""
    first = along.open(step, count)
    along.end[step] = first + count
    across.open(step, 0)
    for k in range(count):
        i = index[k]
        along.index[first + k], along.value[first + k] = i, scale * value[k]
        if across.end[i] == across.limit[i]:
            across.widen(i, 4)
        place = across.end[i]
        across.index[place], across.value[place], across.end[i] = step, value[k], place + 1
    return 0
