"""The elimination form of the inverse.

    B^-1 = B_1 ... B_m P R_(m-1) ... R_1

Applying the R's is a solve with L, and applying the B's a solve with U. Both factors are numbered by
steps, and held by rows as well as by columns, so that a solve in either direction skips the zeros.
"""

import cython

from efi.inverse.form import Inverse
from efi.inverse.lu.elimination import Elimination
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule
from efi.inverse.lu.triangular_factor import TriangularFactor
from efi.inverse.lu.triangular_solve import TriangularSolve
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.kernel.uncompiled import set_bit


class EliminationForm(Inverse):
    """The form without its updates, which subclasses add."""

    def __init__(self, size: cython.int, max_age: cython.int, rule: PivotRule) -> None:
        Inverse.__init__(self, size, max_age)
        steps, self.watch = size + max_age, rule.watch
        self.elimination = Elimination(size, rule)
        self.lu = LUFactors(size, max_age)
        self.lower_rows, self.upper_columns = TriangularFactor(steps), TriangularFactor(steps)
        self.triangular = TriangularSolve(size, max_age)
        self.reciprocal = self.arena.doubles(steps + 64)  # of each pivot
        self.ones = self.arena.doubles(steps)
        self.has_multipliers = self.arena.bits(steps)
        self.every_step = self.arena.bits(steps)
        for step in range(steps):
            set_bit(self.every_step, step)
            self.ones[step] = 1.0

    def invert(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        size = self.size
        self.elimination.rule.threshold = self.threshold
        missing = self.elimination.run(matrix, basic, self.lu)
        self.age, self.update_work, self.triangular.length = 0, 0.0, size
        self.nonzeros = self.lu.lower.used + self.lu.upper.used + self.lu.steps
        self.work += self.lu.work + 4.0 * self.nonzeros + 4.0 * size
        if missing:
            self.list_unpivoted(self.lu.step_of_row, self.spare_rows)
            return self.list_unpivoted(self.lu.step_of_column, self.dependent)
        index, step_of = self.lu.lower.index, self.lu.step_of_row
        for k in range(self.lu.lower.used):
            index[k] = step_of[index[k]]
        index, step_of = self.lu.upper.index, self.lu.step_of_column
        for k in range(self.lu.upper.used):
            index[k] = step_of[index[k]]
        for word in range((size + self.max_age) // 64 + 1):
            self.has_multipliers[word] = 0
        for step in range(size):
            self.reciprocal[step] = 1.0 / self.lu.pivot[step]
            if self.lu.lower.end[step] > self.lu.lower.start[step]:
                set_bit(self.has_multipliers, step)
        self.lower_rows.take(self.lu.lower, size, self.ones)
        self.upper_columns.take(self.lu.upper, size, self.reciprocal)
        return 0

    def ftran(self, vector: Vector) -> None:
        self._solve_lower(vector)
        self._solve_upper(vector)

    def btran(self, vector: Vector) -> None:
        self._solve_upper_transposed(vector)
        self._solve_lower_transposed(vector)

    def _solve_lower(self, vector: Vector) -> None:
        self.triangular.load(vector, self.lu.step_of_row)
        self.triangular.ascend(self.lu.lower, self.has_multipliers, self.reciprocal, False)

    def _solve_upper(self, vector: Vector) -> None:
        self.triangular.descend(
            self.upper_columns, self.reciprocal, self.lu.column, self.lu.step_of_column, vector
        )
        self.work += self.triangular.work
        self.update_work += self.triangular.late_work

    def _solve_upper_transposed(self, vector: Vector) -> None:
        self.triangular.load(vector, self.lu.step_of_column)
        self.triangular.ascend(self.lu.upper, self.every_step, self.reciprocal, True)

    def _solve_lower_transposed(self, vector: Vector) -> None:
        self.triangular.descend(self.lower_rows, self.ones, self.lu.row, self.lu.step_of_row, vector)
        self.work += self.triangular.work
        self.update_work += self.triangular.late_work
