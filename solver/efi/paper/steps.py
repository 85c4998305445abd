"""What the steps of an elimination cost, whether an agenda foretells them or a factorization took them.

With rho and sigma the live counts of each pivot's row and column, itself included,

    nonzeros = sum(rho) + sum(sigma) - steps          multiplications and divisions = sum(rho * sigma)
"""

import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from efi.inverse.adapter import read_steps
from efi.inverse.lu.factors import LUFactors
from efi.kernel.errors import InputError
from efi.model.arrays import Ints
from efi.model.validation import MAX_SIZE, as_matrix, refuse_any
from efi.model.validity import is_canonical

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def as_square(matrix: Any) -> sparse.csc_array:
    """A checked copy."""
    square = _quick_copy(matrix)
    if square is not None:
        return square
    square = as_matrix(matrix)
    if square.shape[0] != square.shape[1]:
        raise InputError(f"matrix must be square, but has shape {square.shape}")
    refuse_any(~np.isfinite(square.data), lambda k: f"matrix holds {square.data[k]} at {place(square, k)}")
    return square


def _quick_copy(matrix: Any) -> sparse.csc_array | None:
    """Of a matrix that needs no conversion. SciPy's own checks take longer than a small elimination."""
    if not isinstance(matrix, sparse.csc_array | sparse.csc_matrix) or len(matrix.data) > MAX_SIZE:
        return None
    arrays = matrix.data.copy(), matrix.indices.copy(), matrix.indptr.copy()
    size = matrix.shape[0]
    if matrix.shape[1] != size or not is_canonical(*arrays[::-1], size, size):
        return None
    square = copy.copy(matrix) if isinstance(matrix, sparse.csc_array) else sparse.csc_array(matrix)
    square.data, square.indices, square.indptr = arrays
    return square


def place(matrix: sparse.csc_array, entry: int) -> str:
    return f"row {matrix.indices[entry]}, column {np.searchsorted(matrix.indptr, entry, 'right') - 1}"


class Steps:
    """Rows, columns and steps count from 0; what is printed or drawn counts from 1, as the paper does."""

    def __init__(self, matrix: sparse.csc_array, lu: LUFactors, numbered_by_steps: bool) -> None:
        self._matrix, self._lu, self._numbered_by_steps = matrix, lu, numbered_by_steps
        self.shape: tuple[int, int] = matrix.shape

    @cached_property
    def pivots(self) -> Ints:
        """The row and the column of each step's pivot."""
        pivots = read_steps(self._lu)[0]
        pivots.flags.writeable = False
        return pivots

    @property
    def rho(self) -> np.ndarray:
        return np.diff(self._upper.indptr).astype(np.int64) + 1

    @property
    def sigma(self) -> np.ndarray:
        return np.diff(self._lower.indptr).astype(np.int64) + 1

    @property
    def nnz(self) -> int:
        """The nonzeros of the elimination form."""
        return int(self.rho.sum() + self.sigma.sum()) - len(self.pivots)

    @property
    def operations(self) -> int:
        """The multiplications and divisions that make the form."""
        return int(self.rho @ self.sigma)

    @property
    def fill(self) -> sparse.csc_array:
        """True where the matrix is zero and the form is not."""
        rows, columns = self.pivots.T
        lower, upper = self._lower.tocoo(), self._upper.tocoo()
        row = np.concatenate((rows, lower.col, rows[upper.row]))
        column = np.concatenate((columns, columns[lower.row], upper.col))
        return sparse.csc_array((np.ones(len(row), bool), (row, column)), self.shape) > (self._matrix != 0)

    def plot(self, axes: "Axes | None" = None) -> "Figure":
        """A picture like the paper's Table 2: the entries, the fill and the numbered pivots."""
        from efi.paper.picture import draw

        return draw(self._matrix, self.fill, self.pivots, self.rho, self.sigma, axes)

    @cached_property
    def _lower(self) -> sparse.csr_array:
        return self._by_steps(self._lu.lower, self.pivots[:, 0])

    @cached_property
    def _upper(self) -> sparse.csr_array:
        return self._by_steps(self._lu.upper, self.pivots[:, 1])

    def _by_steps(self, lines: Any, name_of_step: Ints) -> sparse.csr_array:
        """One of the tables, with a row for each step and the matrix's own numbers across."""
        values, indices, starts = lines.to_arrays(len(self.pivots))
        if self._numbered_by_steps:
            indices = name_of_step[indices]
        return sparse.csr_array((values, indices, starts), (len(self.pivots), self.shape[0])).sorted_indices()
