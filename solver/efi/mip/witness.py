"""A test mode: every reduction, cut and fixing is held against a point that is known to be the only optimum.

Presolve may drop optima as long as one is left, hence the only one. Heuristics stay off, so that the tree has
to find the point, and it stops after each node to be checked.
"""

import numpy as np
from scipy import sparse

from efi.driver.pipeline import run_pipeline
from efi.kernel.tolerances import INTEGRALITY
from efi.mip.incumbent import Incumbent
from efi.mip.presolving import Presolved
from efi.mip.tree import Tree
from efi.model.arrays import Floats
from efi.model.control import Control
from efi.model.options import DEFAULTS
from efi.model.outcomes import OPTIMAL
from efi.model.result import unsolved


class Witness:
    """Of `x`, only the integer columns are read. `objective` is the minimisation's, without its offset."""

    def __init__(self, x: Floats, objective: float) -> None:
        self.given, self.objective = x, objective
        self.slack = INTEGRALITY * (1 + abs(objective))
        self.checks = dict.fromkeys(("presolves", "cuts", "bounds", "nodes"), 0)

    def is_wanted(self, incumbent: Incumbent) -> bool:
        """Once the optimum has been found, it may be cut off."""
        return incumbent.objective > self.objective + self.slack

    def check_presolve(self, presolved: Presolved | None) -> None:
        self._require(presolved is not None, "presolves")
        assert presolved
        mip, lp = presolved.mip, presolved.mip.lp
        held = self.given[mip.origin]
        lower = np.where(mip.integer, np.maximum(held, lp.col_lower), lp.col_lower)
        upper = np.where(mip.integer, np.minimum(held, lp.col_upper), lp.col_upper)
        fixed = mip.with_bounds(lower, upper).lp
        result = run_pipeline(fixed, unsolved(fixed), Control.start(DEFAULTS))
        self.x, self.level = result.x, self.objective - mip.offset
        self._require(
            result.outcome == OPTIMAL and abs(float(lp.cost @ self.x) - self.level) <= self.slack, "presolves"
        )
        self.x = np.where(mip.integer, held, result.x)
        self.check_bounds(*presolved.domain.root_box())

    def check_bounds(self, lower: Floats, upper: Floats) -> None:
        self._require(
            (np.maximum(lower - self.x, self.x - upper) <= INTEGRALITY * (1 + abs(self.x))).all(), "bounds"
        )

    def check_cuts(self, cuts: sparse.csr_array, limits: Floats) -> None:
        holds = cuts @ self.x - limits <= INTEGRALITY * (abs(cuts) @ (1 + abs(self.x)))
        self._require(holds.all(), "cuts", len(limits))

    def check_tree(self, tree: Tree) -> None:
        self._require(min(tree.bound_of_node_with(self.x), tree.dropped) <= self.level + self.slack, "nodes")

    def _require(self, holds: bool | np.bool_, kind: str, count: int = 1) -> None:
        if not holds:
            raise AssertionError(f"one of the {kind} has lost the optimum, after {self.checks}")
        self.checks[kind] += count
