"""The LP of one step of distributive recursion.

Each tank is taken to have the shares q. What enters it beyond those is an error e, which its draws take in
the proportions b:

    e = fed x + passed v + opening - q * volume      the errors of a tank add up to 0
    v = q * x + b * e

With b = x / volume at a point, this is the tangent there. It is exact wherever e = 0, and wherever the draws
keep the proportions b. Each spec that relies on a pool may be missed, at a penalty.
"""

import numpy as np
from scipy import sparse

from efi import LinearProgram
from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.pools.network import entries
from plantmodel.solving.pooling.problem import Point, Problem


class Linearisation:
    """The columns are the plant's, the errors, the volumes and the misses."""

    def __init__(self, problem: Problem) -> None:
        self.problem, pools = problem, problem.pools
        shares, tanks, specs = len(pools.tank), len(pools.balance), len(pools.pooled_rows)
        missing = entries(
            problem.side * problem.widest, pools.pooled_rows, np.arange(specs), problem.rows, specs
        )
        self._steady = sparse.block_array(
            [
                [problem.firm, None, sparse.csr_array((problem.rows, tanks)), missing],
                [problem.fed, -sparse.eye_array(shares), None, None],
                [None, problem.members, None, None],
            ],
            format="csc",
        )
        paths = len(pools.path_draw)
        self._through = sparse.vstack(
            [problem.effect @ pools.gathered, pools.passed, sparse.csr_array((tanks, paths))], format="csc"
        )
        self._sizes = abs(self._through)
        self._path_rows = np.tile(np.arange(paths), 2)
        self._path_columns = np.append(pools.path_column, problem.columns + pools.path_share)
        self.errors, self.misses = slice(problem.columns, problem.columns + shares), slice(-specs, None)

    def proportions(self, point: Point, if_empty: Floats | float = 0.0) -> Floats:
        pools = self.problem.pools
        volume = point.volume[pools.draw_tank]
        drawn = np.maximum(point.x[pools.draw_column], 0.0)
        return np.where(volume > NOISE, drawn / np.maximum(volume, NOISE), if_empty)

    def at(
        self,
        shares: Floats,
        proportions: Floats | None = None,
        errors: Floats | float = 0.0,
        penalties: Floats | None = None,
        bounds: tuple[Floats, Floats] | None = None,
    ) -> LinearProgram:
        """With the shares alone it is a restriction: each of its points is a plan.

        `errors` bounds their size. Without `penalties` no spec may be missed. `bounds` are those of x.
        """
        problem, pools = self.problem, self.problem.pools
        count, tanks, specs = len(shares), len(pools.balance), len(pools.pooled_rows)
        proportions = np.zeros(len(pools.draw_tank)) if proportions is None else proportions
        shares = pools.normalised(shares * (shares > NOISE))
        weights = np.append(shares[pools.path_share], proportions[pools.path_draw])
        used, (height, width) = np.flatnonzero(weights > NOISE), self._steady.shape
        at = self._path_rows[used], self._path_columns[used]
        paths = sparse.csc_array((weights[used], at), (len(pools.path_draw), width))
        # A pool that is just on spec has a margin of rounding error, which efi would hold against it.
        through = self._through @ paths
        through = through.multiply(abs(through) > NOISE * (self._sizes @ paths))
        at = problem.rows + np.arange(count), problem.columns + count + pools.tank
        matrix = self._steady + through + sparse.csc_array((-shares, at), (height, width))

        lower, upper = bounds or (problem.lp.col_lower, problem.lp.col_upper)
        errors, free, none = np.broadcast_to(errors, count), np.full(tanks, np.inf), np.zeros(specs)
        equal = np.append(-pools.opening, np.zeros(tanks))
        columns = (
            np.concatenate([lower, -errors, -free, none]),
            np.concatenate([upper, errors, free, none if penalties is None else none + np.inf]),
        )
        cost = np.concatenate(
            [problem.lp.cost, np.zeros(count + tanks), none if penalties is None else penalties]
        )
        return problem.extended(matrix, (equal, equal), columns, cost)
