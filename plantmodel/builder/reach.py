"""Which nodes of a graph can be reached from some others."""

import numpy as np
from scipy import sparse

Steps = list[tuple[np.ndarray, np.ndarray]]  # tails and heads; a step with -1 at either end is none


def reached(starts: np.ndarray, steps: Steps, size: int) -> np.ndarray:
    from scipy.sparse.csgraph import breadth_first_order  # slow to import, and few plants come here

    steps = [(np.full(starts.shape, size), starts), *steps]
    tails, heads = (np.concatenate([end.ravel() for end in ends]) for ends in zip(*steps, strict=True))
    real = (tails >= 0) & (heads >= 0)
    graph = sparse.csr_matrix((np.ones(real.sum()), (tails[real], heads[real])), shape=(size + 1, size + 1))
    found = np.zeros(size + 1, bool)
    found[breadth_first_order(graph, size, return_predecessors=False)] = True
    return found[:size]
