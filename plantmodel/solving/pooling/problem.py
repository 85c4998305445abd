"""A pooling problem as a minimisation, and the one test of whether some flows are a plan.

The LP may have more rows and columns than the plant that the pools were traced in. They come last.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from efi import Basis, LinearProgram
from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.pools.network import Pools, entries

_ON_SPEC = 1e-8  # how far a spec may be missed, as a share of the size of its terms


class Point(NamedTuple):
    """Flows that meet every row but perhaps the specs that rely on a pool, and what follows from them."""

    x: Floats
    shares: Floats
    volume: Floats  # of each tank
    misses: Floats  # of each such spec, as so much of its worst component
    on_spec: bool
    is_whole: bool
    cost: float
    basis: Basis | None = None  # of a linearisation nearby

    @property
    def is_plan(self) -> bool:
        return self.on_spec and self.is_whole


class Unbounded(Exception):
    """A plan has been found, with a ray along which every pool keeps its shares."""

    def __init__(self, x: Floats, ray: Floats | None) -> None:
        self.x, self.ray = x, ray


class Problem:
    def __init__(self, lp: LinearProgram, pools: Pools) -> None:
        self.sense = -1.0 if lp.maximize else 1.0
        self.lp = lp.replace(cost=self.sense * lp.cost, offset=self.sense * lp.offset, maximize=False)
        self.pools = pools
        self.rows, self.columns = lp.matrix.shape
        self.firm = sparse.csr_array(lp.matrix - _padded(pools.hoped, self.rows, self.columns))
        self.firm.eliminate_zeros()
        self.fed = _padded(pools.fed, len(pools.tank), self.columns)
        self.effect = _padded(pools.effect, self.rows, pools.effect.shape[1])
        self.members = entries(
            1.0, pools.tank, np.arange(len(pools.tank)), len(pools.balance), len(pools.tank)
        )

        specs = pools.pooled_rows
        self.side = np.where(np.isfinite(lp.row_lower[specs]), 1.0, -1.0)
        self._terms = sparse.hstack([self.firm[specs], self.effect[specs]], format="csr")
        self._sizes = abs(self._terms)
        widest = self._sizes.max(axis=1).toarray()
        self.widest = np.where(widest > 0, widest, 1.0)  # of the margins in each spec

    def point(self, x: Floats, if_empty: Floats | None = None, basis: Basis | None = None) -> Point:
        """From the flows alone. `if_empty` only says what an empty tank is thought to hold."""
        pools, x = self.pools, x[: self.columns]
        settled = np.where(self.lp.integer, x.round(), 0.0)
        x = np.where(abs(x - settled) <= NOISE, settled, x)
        is_whole = bool((x == settled)[self.lp.integer].all())
        shares, volume = pools.mix(x, if_empty)
        levels = np.append(x, pools.gathered @ pools.paths(x, shares))
        misses = np.maximum(-self.side * (self._terms @ levels), 0.0)
        on_spec = (misses <= _ON_SPEC * (self._sizes @ abs(levels)) + NOISE * self.widest).all()
        cost = float(self.lp.cost @ x + self.lp.offset)
        return Point(x, shares, volume, misses / self.widest, bool(on_spec), is_whole, cost, basis)

    def activity(self, point: Point) -> Floats:
        """Of the LP's rows, with each pool at the quality that it has."""
        return self.firm @ point.x + self.effect @ (
            self.pools.gathered @ self.pools.paths(point.x, point.shares)
        )

    def extended(
        self,
        matrix: sparse.sparray,
        rows: tuple[Floats, Floats],
        columns: tuple[Floats, Floats],
        cost: Floats,
    ) -> LinearProgram:
        """An LP that begins with the plant's rows and columns. `columns` and `cost` cover them all."""
        lp, (lower, upper) = self.lp, rows
        return LinearProgram(
            cost,
            matrix,
            np.append(lp.row_lower, lower),
            np.append(lp.row_upper, upper),
            *columns,
            offset=lp.offset,
            integer=np.append(lp.integer, np.zeros(len(cost) - self.columns, bool))
            if lp.is_discrete
            else None,
        )


def _padded(matrix: sparse.csr_array, height: int, width: int) -> sparse.csr_array:
    matrix = matrix.copy()
    matrix.resize(height, width)
    return matrix
