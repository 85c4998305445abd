"""The bilinear part of a plant.

A tank is a pool at one site in one period. Each source that can reach it has a share q of it. A draw is a
column x that takes from a tank, to a spec or to another tank. A path is one source's part of one draw:

    v = q * x                                    for each path
    fed x + passed v + opening = q * volume      for each share, where a tank's shares add up to 1

The plant's rows are truly  (matrix - hoped) x + effect (gathered v),  as the LP counts a pool at its best.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from plantmodel.arrays import Floats, Ints

_LEAK = 1e-13  # of each tank, so that what only goes round a loop still has a composition


@dataclass(frozen=True, eq=False)
class Pools:
    balance: Ints  # for each tank, its row
    tank: Ints  # for each share, in the order of the tanks
    source: Ints
    origins: tuple[str, ...]  # for each source, its item. A pool stands for its own opening stock.
    values: Floats  # sources x qualities
    draw_tank: Ints
    draw_column: Ints
    draw_rate: Floats  # what one unit takes from the tank's balance
    path_draw: Ints
    path_share: Ints
    fed: sparse.csr_array  # shares x columns
    passed: sparse.csr_array  # shares x paths
    opening: Floats
    gathered: sparse.csr_array  # adds up the paths that bring one source into one blend
    effect: sparse.csr_array  # rows x those sums
    hoped: sparse.csr_array  # rows x columns
    pooled_rows: Ints  # the specs that rely on a pool

    @property
    def path_column(self) -> Ints:
        return self.draw_column[self.path_draw]

    def by_tank(self, of_shares: Floats) -> Floats:
        return np.bincount(self.tank, of_shares, len(self.balance)).astype(float)

    def normalised(self, weights: Floats) -> Floats:
        """Shares in these proportions, and equal ones in a tank that has none."""
        weights = np.maximum(weights, 0.0) + (self.by_tank(np.maximum(weights, 0.0)) == 0)[self.tank]
        return weights / self.by_tank(weights)[self.tank]

    def paths(self, x: Floats, shares: Floats) -> Floats:
        return shares[self.path_share] * x[self.path_column]

    def contents(self, x: Floats, paths: Floats) -> Floats:
        """How much of each source enters each tank."""
        return self.fed @ x[: self.fed.shape[1]] + self.passed @ paths + self.opening

    def mix(self, x: Floats, if_empty: Floats | None = None) -> tuple[Floats, Floats]:
        """(the shares, each tank's volume), from the flows alone."""
        x, count = np.maximum(x, 0.0), len(self.tank)
        if_empty = self.normalised(np.zeros(count)) if if_empty is None else if_empty
        volume = self.by_tank(self.contents(x, self.paths(x, if_empty)))
        contents, whole = self.contents(x, np.zeros(len(self.path_draw))), volume[self.tank]
        scale = np.divide(1.0, whole, out=np.zeros(count), where=whole > 0)
        shares = np.where(whole > 0, scale * contents, if_empty)
        if self.passed.nnz:
            from scipy.sparse.linalg import spsolve  # slow to import, and few plants come here

            arcs = self.passed.tocoo()
            weights = (1 - _LEAK) * scale[arcs.row] * arcs.data * x[self.path_column[arcs.col]]
            onward = sparse.csc_array((weights, (arcs.row, self.path_share[arcs.col])), (count, count))
            onward.eliminate_zeros()
            has_no_source = self.by_tank(contents)[self.tank] == 0
            shares = spsolve(
                sparse.eye_array(count, format="csc") - onward, shares + _LEAK * has_no_source * if_empty
            )
        return self.normalised(shares), volume


def entries(values: Floats | float, rows: Ints, columns: Ints, height: int, width: int) -> sparse.csr_array:
    return sparse.csr_array((np.broadcast_to(values, len(rows)), (rows, columns)), (height, width))
