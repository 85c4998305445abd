"""Goods that can take many ways, between sites and through stores, and even go round in a circle.

An arc is a column that takes an amount from one balance and gives just as much to another. Seen one row at a
time, the same goods count once for each way, and what goes round has no limit. But the least plan sends
nothing round, so what an arc carries has entered its network by then, and leaves it from then on.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from plantmodel.tables.resolving.indexing import group

_SAME = 1e-12  # two amounts that differ by this share are one, worked out in two ways


class Balances(NamedTuple):
    """For each row of an LP."""

    to_amount: np.ndarray  # what makes an amount of a balance; 0 for any other row
    period: np.ndarray


class Networks:
    """A stage is the balances of one network in one period, or in all if some arc leads back in time."""

    def __init__(self, balances: Balances, matrix: sparse.csc_array, movable: np.ndarray) -> None:
        from scipy.sparse.csgraph import connected_components  # slow to import, and few plants come here

        amounts = sparse.csc_array(sparse.diags_array(balances.to_amount) @ matrix)
        amounts.eliminate_zeros()
        arcs = np.flatnonzero((np.diff(amounts.indptr) == 2) & movable)
        one, other = (amounts.data[amounts.indptr[arcs] + k] for k in (0, 1))
        whole = abs(one + other) <= _SAME * abs(one)
        self.arcs, self.size = arcs[whole], abs(one[whole])  # with the amount that one unit of each moves
        first, gives = amounts.indptr[self.arcs], one[whole] > 0
        head, tail = amounts.indices[first + ~gives], amounts.indices[first + gives]
        graph = sparse.csr_matrix((np.ones(len(head)), (tail, head)), (matrix.shape[0],) * 2)
        network, period = connected_components(graph, directed=False)[1], balances.period

        self._rows = np.union1d(head, tail)
        timeless = np.isin(network, network[head[period[head] < period[tail]]])
        self._stage, rows = group(network[self._rows], np.where(timeless, 0, period)[self._rows])
        self._network, self._of_arc = network[self._rows[rows]], network[head]

    def totals(self, own: np.ndarray, carried: np.ndarray, *, onwards: bool) -> np.ndarray:
        """For each row: `own` over its stage and the later or earlier ones, and what all arcs must carry."""
        order = slice(None, None, -1 if onwards else 1)
        sums, network = np.bincount(self._stage, own[self._rows])[order], self._network[order]
        # Sums over 2, 4, 8 ... stages. One running sum over all networks would lose the small ones' digits.
        reach = 1
        while (together := network[reach:] == network[:-reach]).any():
            sums[reach:] += np.where(together, sums[:-reach], 0)
            reach *= 2
        stuck = np.bincount(self._of_arc, carried * self.size, len(own))[self._network]
        totals = np.full(len(own), np.inf)
        totals[self._rows] = (sums[order] + stuck)[self._stage]
        return totals
