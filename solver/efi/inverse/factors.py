"""The elimination form of the inverse.

    B^-1 = B_1 ... B_m P R_(m-1) ... R_1

Applying the R's is a solve with L, and applying the B's a solve with U. Both factors are numbered by
steps, and held by rows as well as by columns, so that a solve in either direction skips the zeros.
"""

from __future__ import annotations

import cython

from efi.inverse.elimination import Elimination
from efi.inverse.form import Inverse
from efi.inverse.lines import Lines
from efi.inverse.pivot_rule import PivotRule
from efi.inverse.sweep import Sweep
from efi.inverse.tables import Tables
from efi.inverse.triangle import Triangle
from efi.inverse.vector import Vector

if not cython.compiled:
    from efi.uncompiled import set_bit


class Factors(Inverse):
    """The form without its updates, which subclasses add."""

    def __init__(self, size: cython.int, max_age: cython.int, rule: PivotRule) -> None:
        Inverse.__init__(self, size, max_age)
        steps, self.watch = size + max_age, rule.watch
        self.elimination = Elimination(size, rule)
        self.tables = Tables(size, max_age)
        self.lower_rows, self.upper_columns = Triangle(steps), Triangle(steps)
        self.sweep = Sweep(size, max_age)
        self.reciprocal = self.arena.doubles(steps + 64)  # of each pivot
        self.ones = self.arena.doubles(steps)
        self.has_multipliers = self.arena.bits(steps)
        self.every_step = self.arena.bits(steps)
        for step in range(steps):
            set_bit(self.every_step, step)
            self.ones[step] = 1.0

    def invert(self, matrix: Lines, basic: cython.p_int) -> cython.int:
        size = self.size
        self.elimination.rule.threshold = self.threshold
        missing = self.elimination.run(matrix, basic, self.tables)
        self.age, self.update_work, self.sweep.length = 0, 0.0, size
        self.nonzeros = self.tables.lower.used + self.tables.upper.used + self.tables.steps
        self.work += self.tables.work + 4.0 * self.nonzeros + 4.0 * size
        if missing:
            self.list_unpivoted(self.tables.step_of_row, self.spare_rows)
            return self.list_unpivoted(self.tables.step_of_column, self.dependent)
        index, step_of = self.tables.lower.index, self.tables.step_of_row
        for k in range(self.tables.lower.used):
            index[k] = step_of[index[k]]
        index, step_of = self.tables.upper.index, self.tables.step_of_column
        for k in range(self.tables.upper.used):
            index[k] = step_of[index[k]]
        for word in range((size + self.max_age) // 64 + 1):
            self.has_multipliers[word] = 0
        for step in range(size):
            self.reciprocal[step] = 1.0 / self.tables.pivot[step]
            if self.tables.lower.end[step] > self.tables.lower.start[step]:
                set_bit(self.has_multipliers, step)
        self.lower_rows.take(self.tables.lower, size, self.ones)
        self.upper_columns.take(self.tables.upper, size, self.reciprocal)
        return 0

    def solve(self, vector: Vector) -> None:
        self._solve_lower(vector)
        self._solve_upper(vector)

    def solve_transposed(self, vector: Vector) -> None:
        self._solve_upper_transposed(vector)
        self._solve_lower_transposed(vector)

    def _solve_lower(self, vector: Vector) -> None:
        self.sweep.load(vector, self.tables.step_of_row)
        self.sweep.ascend(self.tables.lower, self.has_multipliers, self.reciprocal, False)

    def _solve_upper(self, vector: Vector) -> None:
        self.sweep.descend(
            self.upper_columns, self.reciprocal, self.tables.column, self.tables.step_of_column, vector
        )
        self.work += self.sweep.work
        self.update_work += self.sweep.late_work

    def _solve_upper_transposed(self, vector: Vector) -> None:
        self.sweep.load(vector, self.tables.step_of_column)
        self.sweep.ascend(self.tables.upper, self.every_step, self.reciprocal, True)

    def _solve_lower_transposed(self, vector: Vector) -> None:
        self.sweep.descend(self.lower_rows, self.ones, self.tables.row, self.tables.step_of_row, vector)
        self.work += self.sweep.work
        self.update_work += self.sweep.late_work
