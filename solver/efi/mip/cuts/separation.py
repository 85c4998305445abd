"""A round of cuts: run the separators at the LP's optimum, choose from the pool, and change the LP's rows.

A cut that has been slack for some solves in a row leaves the LP, and goes back to the pool.
"""

import numpy as np
from scipy import sparse

from efi.kernel.random_numbers import RandomNumbers
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.aggregation import Aggregation
from efi.mip.cuts.echelons import Echelons
from efi.mip.cuts.gomory import separate_gomory
from efi.mip.cuts.implications import Implications
from efi.mip.cuts.knapsack import Knapsack
from efi.mip.cuts.paths import Path
from efi.mip.cuts.pool import CutPool
from efi.mip.cuts.vertex import Vertex
from efi.mip.relaxation import Relaxation
from efi.model.arrays import Floats
from efi.model.basis import BASIC

PASSES, LEAST_WORK = 300.0, 3e6  # of each separator, in a full round


class Separation:
    def __init__(self, lp: Relaxation, implications: SparseStore) -> None:
        self.lp, self.model, self.implications = lp, lp.simplex.lp, implications
        self.pool = CutPool(lp.domain, 4000 + 4 * self.model.rows)
        self.by_implications, self.random = Implications(self.pool, implications), RandomNumbers()

    def separate(self, effort: float) -> tuple[sparse.csr_array, Floats]:
        """The cuts to add. `effort` is the share of a full round."""
        lp, model, work = self.lp, self.model, effort * (PASSES * self.model.pass_work + LEAST_WORK)
        self.pool.points[:] = lp.values[: model.columns]
        self.by_implications.run(work)
        knapsack = Knapsack(Vertex(lp.simplex.lp, lp.values, lp.domain, self.implications), self.pool)
        row, path = Vector(len(lp.values)), Path(knapsack)
        Echelons(path, row, self.random).run(work)
        Aggregation(path, row, self.random).run(work)
        separate_gomory(lp, knapsack, row, work)
        return self.pool.select(
            int(effort * (200 + model.rows // 2)), int(effort * (5000 + len(model.value)))
        )

    def exchange(self, cuts: sparse.csr_array, limits: Floats, patience: int) -> bool:
        """Add these, and let go of those that have been slack for so long. False if nothing changes."""
        simplex, idle, first = self.lp.simplex, self.lp.idle_counts, self.model.rows
        is_slack = simplex.engine.state.statuses[self.model.columns :] == BASIC
        old = first + np.flatnonzero((is_slack & (idle >= patience))[first:])
        if not len(old) and not len(limits):
            return False
        if len(old):
            self.pool.take_back(*self.cuts(old))
        simplex.replace_rows(old, cuts, np.full(len(limits), -np.inf), limits)
        self.lp.attach(simplex, np.append(np.delete(idle, old), np.zeros(len(limits), np.int32)))
        return True

    def drop_slack_cuts(self) -> bool:
        return self.exchange(sparse.csr_array((0, self.model.columns)), np.empty(0), 0)

    def cuts(self, rows: np.ndarray) -> tuple[sparse.csr_array, Floats]:
        lp = self.lp.simplex.lp
        return lp.as_matrix().tocsr()[rows], lp.row_upper[rows]
