"""The shape of a basis: its block triangular form, and the fill of its inverse under each pivot rule.

A matching of rows to columns gives a diagonal without zeros. The strong components of that matrix's graph
are its irreducible blocks (Dulmage and Mendelsohn). Blocks of order one need no elimination, and the
largest block is the core.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import efi

Rule = Literal["markowitz", "min-fill", "diagonal"]
RULE_SECONDS = 2.0  # for each rule: min-fill is slow on a large core, and diagonal pivots may fill it


class Fill(NamedTuple):
    nonzeros: int
    operations: int


@dataclass(frozen=True, eq=False)
class BasisShape:
    matrix: sparse.csc_array  # with no zero on its diagonal
    block: np.ndarray  # of each row and column; sorted by it, the matrix is block lower triangular
    fill: dict[str, Fill | None]  # None where a rule ran out of time

    @property
    def block_sizes(self) -> np.ndarray:
        return np.bincount(self.block)

    @property
    def core(self) -> int:
        return int(self.block_sizes.max(initial=0))


def basis_matrix(lp: efi.LinearProgram, basis: efi.Basis) -> sparse.csc_array:
    """The basic columns, and a unit column for each basic row."""
    slacks = sparse.eye_array(lp.matrix.shape[0], format="csc")[:, basis.row_status == efi.BasisStatus.BASIC]
    return sparse.hstack((lp.matrix[:, basis.col_status == efi.BasisStatus.BASIC], slacks), format="csc")


def find_shape(basis: sparse.csc_array) -> BasisShape:
    matrix = basis[:, csgraph.maximum_bipartite_matching(basis.tocsr(), perm_type="column")]
    matrix.sort_indices()
    # SciPy numbers a component after all those that it leads to.
    block = csgraph.connected_components(matrix.tocsr(), connection="strong")[1]
    return BasisShape(matrix, block, {rule: _fill(matrix, rule) for rule in get_args(Rule)})


def _fill(matrix: sparse.csc_array, rule: Rule) -> Fill | None:
    try:
        form = efi.factorize(matrix, pivoting=rule, time_limit=RULE_SECONDS)
    except TimeoutError:
        return None
    return Fill(form.nnz, form.operations)
