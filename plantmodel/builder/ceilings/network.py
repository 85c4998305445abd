"""Goods that can take many ways, between sites and through stores, and even go round in a circle.

An arc is a column that takes an amount from one balance of an item and gives just as much to another. Seen
one row at a time, the same goods count once for each way, and what goes round has no limit. But the least
plan sends nothing round, so what an arc carries has entered its network by then, and leaves it from then on.
Only so much can pass between periods, so with `own` for what enters, or for what leaves,

    total of a stage  =  its own  +  min(total of the stage beside it, ceilings of the arcs between them)
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from efi import LinearProgram
from plantmodel.tables.resolving.indexing import group, spread

_SAME = 1e-12  # two amounts that differ by this share are one, worked out in two ways


class Balances(NamedTuple):
    """For each row of an LP."""

    to_amount: np.ndarray  # what makes an amount of a balance; 0 for any other row
    item: np.ndarray
    period: np.ndarray
    mixed: np.ndarray  # a pool's balance, or a spec that relies on a pool

    def cuttable(self, lp: LinearProgram) -> np.ndarray:
        """The columns that can be cut back at no cost. One that changes a pool's quality cannot."""
        return (lp.cost >= 0) & (abs(lp.matrix).T @ self.mixed == 0)


class Networks:
    """A stage is the balances of one network in one period, or in all if some arc leads back in time."""

    def __init__(self, balances: Balances, matrix: sparse.csc_array, movable: np.ndarray) -> None:
        from scipy.sparse.csgraph import connected_components  # slow to import, and few plants come here

        amounts = sparse.csc_array(sparse.diags_array(balances.to_amount) @ matrix)
        amounts.eliminate_zeros()
        arcs = np.flatnonzero((np.diff(amounts.indptr) == 2) & movable)
        ends = amounts.indptr[arcs] + np.array([[0], [1]])
        one, other = amounts.data[ends]
        whole = (abs(one + other) <= _SAME * abs(one)) & np.equal(*balances.item[amounts.indices[ends]])
        self.arcs, self.size = arcs[whole], abs(one[whole])  # with the amount that one unit of each moves
        first, gives = amounts.indptr[self.arcs], one[whole] > 0
        head, tail = amounts.indices[first + ~gives], amounts.indices[first + gives]
        graph = sparse.csr_matrix((np.ones(len(head)), (tail, head)), (matrix.shape[0],) * 2)
        network, period = connected_components(graph, directed=False)[1], balances.period

        self._rows = np.union1d(head, tail)
        timeless = np.isin(network, network[head[period[head] < period[tail]]])
        self._stage, rows = group(network[self._rows], np.where(timeless, 0, period)[self._rows])
        self._network, self._of_arc = network[self._rows[rows]], network[head]
        start, end = (self._stage[np.searchsorted(self._rows, each)] for each in (tail, head))
        self._crossing, onward = spread(end - start, "stores and lanes")  # each arc, once for each stage left
        self._left = start[self._crossing] + onward

    def totals(
        self, own: np.ndarray, carried: np.ndarray, ceiling: np.ndarray, *, onwards: bool
    ) -> np.ndarray:
        """For each row: its stage's total, with the later or earlier ones, and what all arcs must carry."""
        sums = np.bincount(self._stage, own[self._rows])
        passing = np.bincount(self._left, (ceiling * self.size)[self._crossing], len(sums))
        order = slice(None, None, -1 if onwards else 1)
        sums, passing = sums[order], (passing if onwards else np.roll(passing, 1))[order]
        most, network = sums + passing, self._network[order]
        # Over 2, 4, 8 ... stages. One running sum over all networks would lose the small ones' digits.
        reach = 1
        while (together := network[reach:] == network[:-reach]).any():
            most[reach:] = np.minimum(most[reach:], np.where(together, most[:-reach] + sums[reach:], np.inf))
            sums[reach:] += np.where(together, sums[:-reach], 0)
            reach *= 2
        stuck = np.bincount(self._of_arc, carried * self.size, len(own))[self._network]
        totals = np.full(len(own), np.inf)
        totals[self._rows] = (most[order] + stuck)[self._stage]
        return totals
