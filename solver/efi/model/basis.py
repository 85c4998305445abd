"""A basis: which columns and rows are basic, and at which bound each of the others rests."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from efi.kernel.errors import InputError
from efi.model.arrays import Flags


class BasisStatus(IntEnum):
    """For a row, the status is that of its activity: AT_UPPER means that A x equals row_upper."""

    BASIC = 0
    AT_LOWER = 1
    AT_UPPER = 2
    AT_ZERO = 3  # nonbasic with no bound to rest on, or only far ones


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


def checked_basis(basis: object, rows: int, columns: int) -> Basis:
    if not isinstance(basis, Basis):
        raise InputError(f"basis must be an efi.Basis, not {type(basis).__name__}")
    if (shape := (len(basis.row_status), len(basis.col_status))) != (rows, columns):
        raise InputError(
            f"the basis is for {shape[0]} rows and {shape[1]} columns, but the LP has {rows} and {columns}"
        )
    return basis
