"""A basis: which columns and rows are basic, and at which bound each of the others rests."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from efi.kernel.errors import InputError
from efi.model.arrays import Flags


class BasisStatus(IntEnum):
    """For a row, the status is that of its activity: AT_UPPER means that A x equals row_upper."""

    BASIC = 0
    AT_LOWER = 1
    AT_UPPER = 2
    AT_ZERO = 3  # nonbasic with no bound to rest on, or only far ones


BASIC, AT_LOWER, AT_UPPER, AT_ZERO = map(int, BasisStatus)  # codes.pxd repeats the numbers for the kernels


@dataclass(frozen=True, eq=False)
class Basis:
    """One BasisStatus for each column and each row.

    As a start, any statuses will do: the solver repairs a basis that is singular or of the wrong size.
    """

    col_status: Flags
    row_status: Flags

    def __post_init__(self) -> None:
        for name in ("col_status", "row_status"):
            status = np.asarray(getattr(self, name))
            if status.ndim != 1 or (
                status.size and (status.dtype.kind not in "iu" or np.count_nonzero(status >> 2))
            ):
                raise InputError(f"{name} must be a list of BasisStatus values (0 to 3)")
            object.__setattr__(self, name, status.astype(np.int8))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Basis)
            and np.array_equal(self.col_status, other.col_status)
            and np.array_equal(self.row_status, other.row_status)
        )

    def mapped(self, rows: ArrayLike, columns: ArrayLike) -> "Basis":
        """The basis for a changed LP, from the old index of each of its rows and columns.

        -1 marks a new row, which is basic, or a new column, which is not.
        """
        return Basis(
            _picked(self.col_status, columns, "columns", BasisStatus.AT_LOWER),
            _picked(self.row_status, rows, "rows", BasisStatus.BASIC),
        )


def _picked(statuses: Flags, indices: ArrayLike, name: str, newcomer: BasisStatus) -> Flags:
    at, last = np.asarray(indices), len(statuses) - 1
    if at.ndim != 1 or (at.size and not (at.dtype.kind in "iu" and -1 <= at.min() <= at.max() <= last)):
        raise InputError(f"{name} must be a list of whole numbers from -1 to {last}")
    return np.append(statuses, np.int8(newcomer))[at.astype(np.intp)]


def old_indices(old: Sequence[Hashable], new: Sequence[Hashable]) -> np.ndarray:
    """Where each new key stood among the old, or -1."""
    if old == new:
        return np.arange(len(new))
    index = {key: k for k, key in enumerate(old)}
    return np.array([index.get(key, -1) for key in new], np.intp)


def checked_basis(basis: object, rows: int, columns: int) -> Basis:
    if not isinstance(basis, Basis):
        raise InputError(f"basis must be an efi.Basis, not {type(basis).__name__}")
    if (shape := (len(basis.row_status), len(basis.col_status))) != (rows, columns):
        raise InputError(
            f"the basis is for {shape[0]} rows and {shape[1]} columns, but the LP has {rows} and {columns}"
        )
    return basis
