"""The graph of a bare matrix: a node for each row and each column, and an edge for each nonzero.

Its connected components are independent LPs. The layers of a breadth-first search are a staircase, since a
column meets only rows of the layers on either side of it.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

# A line is dense if it has this many times the root of the other dimension, as in minimum degree orderings.
DENSE_LINE = 10


def components(matrix: sparse.csc_array) -> np.ndarray:
    """The rows and the columns of each independent part, most rows first. Empty lines belong to none."""
    graph = _graph(matrix)
    count, part = csgraph.connected_components(graph, directed=False)
    used = np.diff(graph.indptr) > 0
    rows, columns = (
        np.bincount(part[lines][used[lines]], minlength=count)
        for lines in (slice(matrix.shape[0]), slice(matrix.shape[0], None))
    )
    return np.column_stack((rows, columns))[np.lexsort((-columns, -rows))][: np.count_nonzero(rows)]


def find_stages(matrix: sparse.csc_array) -> tuple[np.ndarray, np.ndarray]:
    """The stage of each row and each column. Dense lines would join all stages, so they get -1."""
    rows, columns = matrix.shape
    if not matrix.nnz:
        return np.zeros(rows, int), np.zeros(columns, int)
    graph = _graph(matrix)
    dense = np.diff(graph.indptr) > DENSE_LINE * np.sqrt(np.repeat([columns, rows], [rows, columns]))
    keep = sparse.diags_array(1.0 - dense)
    graph = sparse.csr_array(keep @ graph @ keep)
    graph.eliminate_zeros()
    part = csgraph.connected_components(graph, directed=False)[1][:rows]
    distance = -np.arange(rows, dtype=float)
    for _ in range(3):  # each search starts where the last one ended, which finds a long way through
        order = np.lexsort((-distance[:rows], part))
        farthest = order[np.unique(part[order], return_index=True)[1]]
        distance = csgraph.dijkstra(graph, indices=farthest, unweighted=True, min_only=True)
    stage = np.where(dense, -1, np.nan_to_num(distance, posinf=0).astype(int) // 2)
    return stage[:rows], stage[rows:]


def _graph(matrix: sparse.csc_array) -> sparse.csr_array:
    pattern = sparse.csc_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape)
    return sparse.block_array([[None, pattern], [pattern.T, None]], format="csr")
