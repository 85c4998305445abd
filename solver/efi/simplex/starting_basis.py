"""Statuses to start from: for the columns, then the rows, with exactly as many basic as there are rows."""

import numpy as np

from efi.model.arrays import Arrays, Flags
from efi.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis


def slack_basis(lp: Arrays) -> Flags:
    """Every row basic, and each column at its bound nearer to zero."""
    statuses = np.full(lp.columns + lp.rows, BASIC, np.int8)
    statuses[: lp.columns] = np.where(np.abs(lp.col_upper) < np.abs(lp.col_lower), AT_UPPER, AT_LOWER)
    return statuses


def starting_statuses(lp: Arrays, basis: Basis | None) -> Flags:
    """Make a basis's count right with rows if there are too few, or without the last columns if too many.

    The choice matters little: where it makes the basis singular, the first inversion repairs it.
    """
    if basis is None:
        return slack_basis(lp)
    statuses = np.concatenate((basis.col_status, basis.row_status))
    surplus = np.count_nonzero(statuses == BASIC) - lp.rows
    if surplus > 0:
        statuses[np.flatnonzero(basis.col_status == BASIC)[-surplus:]] = AT_LOWER
    elif surplus < 0:
        statuses[lp.columns + np.flatnonzero(basis.row_status != BASIC)[surplus:]] = BASIC
    return statuses
