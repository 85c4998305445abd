"""Goods that can go round in a circle: between sites, or through a cyclic store.

An arc is a column that takes an amount from one balance and gives just as much to another. A pool is a set of
balances that all reach each other by arcs. Seen one row at a time, what goes round a pool has no limit.
But the least plan sends nothing round, so what an arc carries enters the pool somewhere, and leaves it.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

_SAME = 1e-12  # two amounts that differ by this share are one, worked out in two ways


class Pools(NamedTuple):
    of_row: np.ndarray  # a number for each row; one that is in no pool has a number to itself
    arcs: np.ndarray  # the columns that move goods within a pool
    of_arc: np.ndarray
    size: np.ndarray  # the amount that one unit of each arc moves


class Network(NamedTuple):
    to_amount: np.ndarray  # what makes an amount of each balance; 0 for any other row

    def pools(self, matrix: sparse.csc_array, movable: np.ndarray) -> Pools:
        from scipy.sparse.csgraph import connected_components  # slow to import, and few plants come here

        amounts = sparse.csc_array(sparse.diags_array(self.to_amount) @ matrix)
        amounts.eliminate_zeros()
        arcs = np.flatnonzero((np.diff(amounts.indptr) == 2) & movable)
        first = amounts.indptr[arcs]
        one, other = amounts.data[first], amounts.data[first + 1]
        head, tail = amounts.indices[first + (one < 0)], amounts.indices[first + (one > 0)]
        whole = abs(one + other) <= _SAME * abs(one)
        graph = sparse.csr_matrix((np.ones(whole.sum()), (tail[whole], head[whole])), (matrix.shape[0],) * 2)
        pool = connected_components(graph, connection="strong")[1]
        within = whole & (pool[head] == pool[tail])
        return Pools(pool, arcs[within], pool[head[within]], abs(one[within]))
