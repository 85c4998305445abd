"""Sparse Gaussian elimination: singletons, then the pivots that a rule chooses, then a dense finish.

A singular matrix is a result, not an error: the tables end early, and the rows and columns that
have no step are the ones to replace.
"""

from __future__ import annotations

import cython

from efi.inverse.active import ActiveMatrix
from efi.inverse.dense_finish import DenseFinish
from efi.inverse.lines import Lines
from efi.inverse.pivot_rule import PivotRule
from efi.inverse.singletons import Singletons
from efi.inverse.tables import Tables

# The live matrix is finished densely from this density on, unless it is too small to matter.
DENSE_SHARE = cython.declare(cython.double, 0.5)
DENSE_ORDER = cython.declare(cython.int, 16)


class Elimination:
    def __init__(self, size: cython.int, rule: PivotRule, pattern_only: cython.bint = False) -> None:
        self.rule = rule
        self.singletons = Singletons(size)
        self.active = ActiveMatrix(size, pattern_only)
        self.dense_finish = DenseFinish(size)

    def run(self, matrix: Lines, chosen: cython.p_int, tables: Tables) -> cython.int:
        """Eliminate the matrix whose column c is line chosen[c]; return its order less its rank."""
        tables.clear()
        if self.rule.takes_singletons_first:
            self.singletons.eliminate(matrix, chosen, tables)
        if tables.steps == tables.size:
            return 0
        self.active.load(matrix, chosen, tables)
        may_finish_densely = self.rule.finishes_densely and not self.active.pattern_only
        while self.active.remaining:
            order = self.active.remaining
            if (
                may_finish_densely
                and order >= DENSE_ORDER
                and self.active.entries >= DENSE_SHARE * order * order
            ):
                self.dense_finish.eliminate(self.active, tables, self.rule.watch)
                break
            work = self.active.work
            if not self.rule.choose(self.active, tables):
                break
            self.active.eliminate(self.rule.row, self.rule.column, tables)
            self.rule.watch.count(self.active.work - work)
        tables.work += self.active.work
        return tables.size - tables.steps
