"""The decisions with which bounds need to move least. `efi.relaxation` then says how far."""

from dataclasses import replace

import numpy as np
from scipy import sparse

import efi
from efi import LinearProgram, Relaxation, Status
from plantmodel.arrays import Floats
from plantmodel.solving.side_solves import solve_or_stop


def whole_relaxation(
    lp: LinearProgram, row_weights: Floats, col_weights: Floats, seconds: float
) -> Relaxation:
    """As `efi.relaxation`, in whole numbers. Rows beyond those with weights may not move."""
    firm = np.full((len(lp.row_lower) - len(row_weights), 2), np.inf)
    row_weights = np.vstack([row_weights, firm])
    search = solve_or_stop(_elastic(lp, row_weights, col_weights), time_limit=seconds)
    if search.x is None:
        return Relaxation(search.status)
    fixed = lp.fixed(search.x[: len(lp.cost)])
    least = efi.relaxation(fixed, row_weights=row_weights, col_weights=col_weights, time_limit=seconds)
    return replace(least, status=search.status) if least.status == Status.optimal else least


def _elastic(lp: LinearProgram, row_weights: Floats, col_weights: Floats) -> LinearProgram:
    """Each bound that may move gets a column that misses it. A column's own bounds move to a row for that."""
    loose = np.isfinite(col_weights)
    moved = np.flatnonzero(loose.any(axis=1))
    matrix = sparse.vstack([lp.matrix, sparse.eye_array(len(lp.cost), format="csr")[moved]])
    weights = np.vstack([row_weights, col_weights[moved]])
    row, side = np.nonzero(np.isfinite(weights))
    count = len(row)
    misses = sparse.csc_array((1.0 - 2 * side, (row, np.arange(count))), shape=(len(weights), count))
    return LinearProgram(
        np.append(np.zeros(len(lp.cost)), weights[row, side]),
        sparse.hstack([matrix, misses]),
        np.append(lp.row_lower, lp.col_lower[moved]),
        np.append(lp.row_upper, lp.col_upper[moved]),
        np.append(np.where(loose[:, 0], -np.inf, lp.col_lower), np.zeros(count)),
        np.append(np.where(loose[:, 1], np.inf, lp.col_upper), np.full(count, np.inf)),
        integer=np.append(lp.integer, np.zeros(count, bool)),
    )
