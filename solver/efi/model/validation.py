"""Turns what users pass into arrays that the kernels can trust, or says what is wrong and where."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np
from scipy import sparse

from efi.kernel.errors import InputError
from efi.model.arrays import Floats

# Kernels index with 32-bit integers, and the factors need room beyond the matrix itself.
MAX_SIZE = 2**29


class NotNumbersError(InputError, TypeError):
    """SciPy raises TypeError for such data, so code written for it catches this too."""


def as_floats(values: Any, name: str) -> Floats:
    """A new array of real numbers."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("it holds complex numbers")
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise NotNumbersError(f"{name} must hold real numbers: {error}") from None


def as_vector(values: Any, length: int, name: str, each: str) -> Floats:
    """A new vector of the given length; one number stands for all entries."""
    vector = as_floats(values, name)
    if vector.ndim == 0:
        return np.full(length, vector)
    if vector.shape != (length,):
        raise InputError(f"{name} has shape {vector.shape}, but needs one entry for each of {length} {each}s")
    return vector


def as_matrix(matrix: Any, name: str = "matrix") -> sparse.csc_array:
    """A new matrix by columns, with sorted 32-bit indices, duplicates summed and zeros dropped."""
    if not sparse.issparse(matrix):
        matrix = as_floats(matrix, name)
    if matrix.ndim != 2:
        raise InputError(f"{name} must have two dimensions, not {matrix.ndim}")
    if matrix.dtype.kind not in "biuf":
        raise NotNumbersError(f"{name} must hold real numbers, not {matrix.dtype}")
    if sum(matrix.shape) > MAX_SIZE or (sparse.issparse(matrix) and matrix.nnz > MAX_SIZE):
        raise InputError(f"{name} is too large: the limit is {MAX_SIZE:,} rows plus columns, or nonzeros")
    if sparse.issparse(matrix):
        check_indices(matrix, name)
    # Copied by hand, since SciPy's constructor costs more than solving a small LP.
    result = copy(matrix) if type(matrix) is sparse.csc_array else sparse.csc_array(matrix)
    result.data = np.array(result.data, np.float64)
    result.indices, result.indptr = np.array(result.indices, np.int32), np.array(result.indptr, np.int32)
    result.has_canonical_format = result.has_sorted_indices = False
    result.sum_duplicates()
    result.eliminate_zeros()
    return result


def check_indices(matrix: Any, name: str) -> None:
    """SciPy does not check the index arrays that a sparse matrix is built from, and then trusts them."""
    if matrix.format == "coo":
        sound = all(
            len(index) == len(matrix.data) and _within(index, size)
            for index, size in zip((matrix.row, matrix.col), matrix.shape, strict=True)
        )
    elif matrix.format in ("csc", "csr", "bsr"):
        shape = np.floor_divide(matrix.shape, matrix.blocksize) if matrix.format == "bsr" else matrix.shape
        lines, size = shape[::-1] if matrix.format == "csc" else shape
        start = matrix.indptr
        sound = (
            len(start) == lines + 1
            and start[0] == 0
            and start[-1] <= len(matrix.indices) == len(matrix.data)
            and (start[1:] >= start[:-1]).all()
            and _within(matrix.indices[: start[-1]], size)
        )
    else:
        sound = True
    if not sound:
        raise InputError(f"{name} has index arrays that do not fit its shape {matrix.shape}")


def refuse_any(faulty: np.ndarray, describe: Callable[[int], str]) -> None:
    """Raise for the first faulty entry."""
    if np.count_nonzero(faulty):
        raise InputError(describe(int(faulty.argmax())))


def _within(index: np.ndarray, size: int) -> bool:
    return index.size == 0 or bool(index.min() >= 0 and index.max() < size)
