"""What blas.pxd gives to compiled kernels, for kernels that run uncompiled."""

import numpy as np

from efi.model.arrays import Floats


def add_column(rows: int, a: Floats, column: int, factor: float, y: Floats, place: int) -> None:
    """Y[:, place] += factor * A[:, column]"""
    _matrix(y, rows, place + 1)[:, place] += factor * _matrix(a, rows, column + 1)[:, column]


def multiply(transposed: bool, order: int, a: Floats, x: Floats, y: Floats) -> None:
    """y = A x, or A' x"""
    matrix = _matrix(a, order, order)
    y[:order] = (matrix.T if transposed else matrix) @ x[:order]


def add_outer(rows: int, columns: int, x: Floats, y: Floats, a: Floats) -> None:
    """A += x y'"""
    _matrix(a, rows, columns)[:] += np.outer(x[:rows], y[:columns])


def add_product(order: int, width: int, x: Floats, y: Floats, a: Floats) -> None:
    """A += X Y'"""
    _matrix(a, order, order)[:] += _matrix(x, order, width) @ _matrix(y, order, width).T


def _matrix(entries: Floats, rows: int, columns: int) -> Floats:
    return entries[: rows * columns].reshape(columns, rows).T
