"""Sparse Gaussian elimination: singletons, then the pivots that a rule chooses, then a dense finish.

A singular matrix is a result, not an error: the tables end early, and the rows and columns that
have no step are the ones to replace.
"""

import cython

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.dense_finish import DenseFinish
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule
from efi.inverse.lu.singletons import Singletons
from efi.kernel.sparse_store import SparseStore

# The live matrix is finished densely from this density on, unless it is too small to matter.
DENSE_SHARE = cython.declare(cython.double, 0.5)
DENSE_ORDER = cython.declare(cython.int, 16)


class Elimination:
    def __init__(self, size: cython.int, rule: PivotRule, pattern_only: cython.bint = False) -> None:
        self.rule = rule
        self.singletons = Singletons(size)
        self.active = ActiveMatrix(size, pattern_only)
        self.dense_finish = DenseFinish(size)

    def run(self, matrix: SparseStore, chosen: cython.p_int, lu: LUFactors) -> cython.int:
        """Eliminate the matrix whose column c is line chosen[c]; return its order less its rank."""
        lu.clear()
        if self.rule.takes_singletons_first:
            self.singletons.eliminate(matrix, chosen, lu)
        if lu.steps == lu.size:
            return 0
        self.active.load(matrix, chosen, lu)
        may_finish_densely = self.rule.finishes_densely and not self.active.pattern_only
        while self.active.remaining:
            order = self.active.remaining
            if (
                may_finish_densely
                and order >= DENSE_ORDER
                and self.active.entries >= DENSE_SHARE * order * order
            ):
                self.dense_finish.eliminate(self.active, lu, self.rule.watch)
                break
            work = self.active.work
            if not self.rule.choose(self.active, lu):
                break
            self.active.eliminate(self.rule.row, self.rule.column, lu)
            self.rule.watch.count(self.active.work - work)
        lu.work += self.active.work
        return lu.size - lu.steps
