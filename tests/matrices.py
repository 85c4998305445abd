"""The paper's example matrices, and seeded random ones."""

import numpy as np

CYCLE = np.eye(4) - 0.5 * np.roll(np.eye(4), 1, axis=0)


def arrowhead(size=5):
    matrix = 4 * np.eye(size)
    matrix[0, 1:] = matrix[1:, 0] = 1
    return matrix


def random_regular(seed, size=None):
    """Well conditioned, with zeros on the diagonal, unit columns, and entries of mixed size."""
    rng = np.random.default_rng(seed)
    size = size or int(rng.integers(1, 60))
    while True:
        matrix = rng.normal(size=(size, size)) * (rng.random((size, size)) < rng.uniform(0.5, 5) / size)
        matrix[:, rng.random(size) < rng.uniform(0, 0.4)] = 0
        matrix[rng.permutation(size), np.arange(size)] += rng.choice([-2, -1, 1, 3], size)
        if np.linalg.cond(matrix) < 1e4:
            return matrix


def random_irreducible(seed, size):
    """A full diagonal, and a cycle through all rows: no entry cancels for reasons of pattern."""
    rng = np.random.default_rng(seed)
    pattern = np.eye(size) + np.roll(np.eye(size), 1, axis=0) + (rng.random((size, size)) < 1.5 / size)
    return (pattern > 0) * rng.uniform(1, 2, (size, size))


def random_singular(seed):
    """Small whole numbers, so that the rank is beyond doubt."""
    rng = np.random.default_rng(seed)
    size = int(rng.integers(2, 25))
    matrix = (rng.integers(-2, 3, (size, size)) * (rng.random((size, size)) < 3 / size)).astype(float)
    matrix[:, 0] = matrix[:, 1:] @ (rng.random(size - 1) < 2 / size)
    return matrix[:, rng.permutation(size)]


def replay(matrix, pivots):
    """Dense elimination on given pivots. Yields the live matrix before each step, with the step's pivot."""
    live = np.array(matrix, float)
    for row, column in pivots:
        yield live.copy(), row, column
        live -= np.outer(live[:, column] / live[row, column], live[row])
        live[row] = live[:, column] = 0
