"""Windows: parts of a large program that lie together, in time or in its matrix.

Fix-and-optimise searches one window again, with the integer columns outside it held at the best point. The
continuous columns are free in a wider window, so the part is small however large the program is.
Relax-and-fix makes a first point: window by window it searches with the later integer columns relaxed, and
fixes what it finds. See Pochet and Wolsey, Production planning by mixed integer programming, 2006.

A window is the columns nearest to one that is drawn at random. Distance is by the stages of `Blocks`, or
along the rows of the matrix, where a long row is a long step. A *sweep* leaves nothing to chance: it takes
every run of stages in turn, with all continuous columns free.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from efi.mip.campaign import Campaign
from efi.mip.program import MIP
from efi.model.arrays import Floats

MARGINS = 3.0, 12.0  # the wider window, against the window
FIXING_ROUNDS = 6
LEAST_STAGES, MADE_STAGES = 4, 16  # with fewer than the first, the rows are cut into the second
WIDENING, STRIDE = 1.25, 0.25  # of a sweep's windows


class Windows:
    """Of the program as given, in which the best point is sure to be feasible."""

    def __init__(self, campaign: Campaign) -> None:
        self.campaign, self.mip, self.random = campaign, campaign.incumbent.given, campaign.random
        self.integers = np.flatnonzero(
            (self.mip.integer != 0) & (self.mip.lp.col_lower < self.mip.lp.col_upper)
        )

    @cached_property
    def _graph(self) -> sparse.csr_array:
        """Columns and then rows."""
        pattern = abs(self.mip.lp.as_matrix().sign())
        return sparse.block_array([[None, pattern.T], [pattern, None]], format="csr")

    def distances(self) -> dict[str, Callable[[int], Floats]]:
        return {"rows": self.along_rows} | (
            {} if self.campaign.stages is None else {"stages": self.along_stages}
        )

    def along_rows(self, column: int | np.ndarray) -> Floats:
        graph, columns = self._graph, self.mip.lp.columns
        step = np.log2(1.0 + np.diff(graph.indptr)) * self.random.uniform(0.2, 1.0, graph.shape[0])
        step[:columns] = 1e-3
        graph.data = step[graph.indices]
        self.campaign.clock.count(100.0 * graph.nnz)
        return dijkstra(graph, indices=column, min_only=True)[:columns]

    def along_stages(self, column: int) -> Floats:
        """Within a stage, and for columns that have none, the rows decide."""
        stages, by_rows = self.campaign.stages, self.along_rows(column)
        assert stages is not None
        by_rows = by_rows.clip(max=by_rows[np.isfinite(by_rows)].max() + 1.0)
        if stages[column] < 0:
            return by_rows
        apart = np.where(stages < 0, 1.0, np.abs(stages - stages[column] - 0.25))
        return apart + 0.5 * by_rows / (1.0 + by_rows.max())

    def around_best(self, distance: Callable[[int], Floats], margin: float, free_share: float) -> MIP:
        rank = np.argsort(np.argsort(distance(int(self.random.choice(self.integers))), kind="stable"))
        reach = np.sort(rank[self.integers])[int(free_share * (len(self.integers) - 1))]
        return self._holding_best(rank <= np.where(self.mip.integer, reach, margin * reach))

    def sweep(self) -> Iterator[MIP]:
        """Every run of stages, the narrow ones first, around whatever point is the best by then."""
        stages, width = self._integer_stages(), 2
        while width <= stages.max():
            for first in range(0, stages.max() + 2 - width, max(int(STRIDE * width), 1)):
                is_free = self.mip.integer == 0
                is_free[self.integers] = (first <= stages) & (stages < first + width)
                yield self._holding_best(is_free)
            width = math.ceil(WIDENING * width)

    def _integer_stages(self) -> np.ndarray:
        """Numbered from 0. If the user gave too few, they go by the distance from one edge of the matrix."""
        if self.campaign.stages is not None:
            labels, stages = np.unique(self.campaign.stages[self.integers], return_inverse=True)
            if len(labels) >= LEAST_STAGES:
                return stages
        from_edge = self.along_rows(int(self.integers[0]))
        distance = self.along_rows(int(np.where(np.isfinite(from_edge), from_edge, 0.0).argmax()))
        rank = np.argsort(np.argsort(distance[self.integers], kind="stable"))
        return rank * min(MADE_STAGES, len(rank)) // len(rank)

    def _holding_best(self, is_free: np.ndarray) -> MIP:
        x, lp = self.campaign.incumbent.x, self.mip.lp
        assert x is not None
        part = self.mip.with_bounds(np.where(is_free, lp.col_lower, x), np.where(is_free, lp.col_upper, x))
        # The held columns meet the rows only to within rounding, which presolve would take for infeasibility.
        level, is_touched = lp.as_matrix() @ x, np.bincount(lp.row, is_free[lp.entry_columns()], lp.rows) > 0
        miss = level - level.clip(lp.row_lower, lp.row_upper)
        lower, upper = np.where(is_touched, [lp.row_lower + miss, lp.row_upper + miss], [[-np.inf], [np.inf]])
        return part._replace(lp=part.lp._replace(row_lower=lower, row_upper=upper))

    def relax_and_fix(self, best_point: Callable[[MIP], Floats | None]) -> Floats | None:
        """Each round looks one window further than it fixes."""
        in_order = self.integers[np.argsort(self._integer_stages(), kind="stable")]
        windows = np.array_split(in_order, 2 * FIXING_ROUNDS)
        lower, upper, x = self.mip.lp.col_lower.copy(), self.mip.lp.col_upper.copy(), None
        for k in range(0, len(windows), 2):
            integer = np.zeros(len(lower), np.int8)
            integer[np.concatenate(windows[: k + 3])] = True
            links = self.mip.links[integer[self.mip.links[:, 0]] != 0]
            x = best_point(self.mip.with_bounds(lower, upper)._replace(integer=integer, links=links))
            if x is None:
                break
            held = np.concatenate(windows[k : k + 2])
            lower[held] = upper[held] = x[held]
        return x
