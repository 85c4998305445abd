"""Carrying a basis over to a changed LP. A new row starts basic and a new column nonbasic."""

import numpy as np

from efi.model.arrays import Flags
from efi.model.basis import Basis, BasisStatus
from efi.model.program import LinearProgram

Names = tuple[str, ...] | None


def mapped_basis(basis: Basis, row_names: Names, col_names: Names, lp: LinearProgram) -> Basis:
    rows, columns = lp.matrix.shape
    return Basis(
        _matched(basis.col_status, col_names, lp.col_names, columns, BasisStatus.AT_LOWER),
        _matched(basis.row_status, row_names, lp.row_names, rows, BasisStatus.BASIC),
    )


def _matched(statuses: Flags, old_names: Names, names: Names, count: int, default: int) -> Flags:
    if old_names and names and old_names != names:
        known = dict(zip(old_names, statuses.tolist(), strict=True))
        return np.array([known.get(name, default) for name in names], np.int8)
    return np.concatenate((statuses[:count], np.full(max(count - len(statuses), 0), default, np.int8)))
