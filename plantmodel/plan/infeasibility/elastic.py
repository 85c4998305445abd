"""The least moves of bounds with whole numbers or pools, which `efi.relaxation` cannot take."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

import efi
from efi import LinearProgram, Options, Relaxation, Status
from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.pools.network import Pools
from plantmodel.solving.side_solves import solve_or_stop

_NODES, _GAP = 200, 1e-3  # of a search with pools, which need not prove the last digits


def whole_relaxation(
    lp: LinearProgram, row_weights: Floats, col_weights: Floats, seconds: float
) -> Relaxation:
    """As `efi.relaxation`, in whole numbers. Rows beyond those with weights may not move."""
    row_weights = _for_all_rows(lp, row_weights)
    search = solve_or_stop(_elastic(lp, row_weights, col_weights), time_limit=seconds)
    if search.x is None:
        return Relaxation(search.status)
    fixed = lp.fixed(search.x[: len(lp.cost)])
    least = efi.relaxation(fixed, row_weights=row_weights, col_weights=col_weights, time_limit=seconds)
    return replace(least, status=search.status) if least.status == Status.optimal else least


def pooled_relaxation(
    lp: LinearProgram, pools: Pools, row_weights: Floats, col_weights: Floats, seconds: float
) -> Relaxation:
    """Likewise with every pool well mixed. None of a pool can be conjured, as it would have no quality."""
    from plantmodel.solving.pooling.solutions import solve_pooled

    row_weights = _for_all_rows(lp, row_weights)
    row_weights[pools.balance, 0] = np.inf
    options = Options(time_limit=seconds, node_limit=_NODES, gap=_GAP)
    search = solve_pooled(_elastic(lp, row_weights, col_weights), pools, options)
    if search.x is None:
        return Relaxation(search.status)
    x, misses = np.split(search.x, [len(lp.cost)])
    moved, weights = _movable(row_weights, col_weights)
    rows: list[Any] = []
    columns: list[Any] = []
    for (line, side), miss in zip(np.argwhere(np.isfinite(weights)).tolist(), misses.tolist(), strict=True):
        change = ("upper", miss) if side else ("lower", -miss)
        if miss > NOISE and line < len(row_weights):
            rows.append((line, *change))
        elif miss > NOISE:
            columns.append((int(moved[line - len(row_weights)]), *change))
    return Relaxation(search.status, search.objective, tuple(rows), tuple(columns), x)


def _for_all_rows(lp: LinearProgram, row_weights: Floats) -> Floats:
    return np.vstack([row_weights, np.full((len(lp.row_lower) - len(row_weights), 2), np.inf)])


def _movable(row_weights: Floats, col_weights: Floats) -> tuple[np.ndarray, Floats]:
    """The columns with a bound that may move, and the weights of all rows and then of those columns."""
    moved = np.flatnonzero(np.isfinite(col_weights).any(axis=1))
    return moved, np.vstack([row_weights, col_weights[moved]])


def _elastic(lp: LinearProgram, row_weights: Floats, col_weights: Floats) -> LinearProgram:
    """Each bound that may move gets a column that misses it. A column's own bounds move to a row for that."""
    loose, (moved, weights) = np.isfinite(col_weights), _movable(row_weights, col_weights)
    matrix = sparse.vstack([lp.matrix, sparse.eye_array(len(lp.cost), format="csr")[moved]])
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
