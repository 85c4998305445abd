"""The entries of one sign in the sides of the rows, as propagation.py writes them."""

import numpy as np
from scipy import sparse

from plantmodel.builder.ceilings.network import Networks


class Entries:
    """The givers or the takers of all sides, column by column."""

    def __init__(
        self, signed: sparse.csc_array, row_of_side: np.ndarray, is_balance: np.ndarray, networks: Networks
    ) -> None:
        self.matrix = sparse.csc_array(signed.maximum(0))
        self.matrix.eliminate_zeros()
        self.side, self.size = self.matrix.indices.astype(np.intp), self.matrix.data
        self.row, counts = row_of_side[self.side], np.diff(self.matrix.indptr)
        self.column = np.repeat(np.arange(len(counts)), counts)
        self.moves = is_balance[self.side] & np.isin(self.column, networks.arcs)  # the two ends of an arc

    def by_side(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.side, self.size * values, self.matrix.shape[0])

    def largest(self, values: np.ndarray) -> np.ndarray:
        """For each column, and 0 at least."""
        return largest_by(self.column, values, self.matrix.shape[1])


def largest_by(number: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    found = np.zeros(count)
    np.maximum.at(found, number, values)
    return found
