"""The least relaxation of bounds that makes an LP feasible, from its elastic form.

    minimise weight'e   subject to   row_lower <= A (x + D e) - R e <= row_upper,   e >= 0

with x within its bounds. Each bound that may move has one variable in e, whose column in D (for a
column's bound) or R (for a row's) is a unit vector that points outward. The point sought is x + D e.
So the elastic form has the rows of the LP and no more, unless bounds cross: no level lies between
those, so the upper one goes to a row of its own.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from efi.analysis.sides import OUTWARD, Side, bound_arguments, bound_table, marked_sides
from efi.api import solve
from efi.kernel.errors import InputError
from efi.kernel.tolerances import LEAST_CHANGE
from efi.model import sums
from efi.model.arrays import Floats
from efi.model.program import LinearProgram, checked_arrays, line_label
from efi.model.solution import Status
from efi.model.validation import as_floats, refuse_any


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The bounds that move, as (index, side, change); a lower bound's change is negative.

    The status is optimal, or infeasible if the bounds that may move are not enough, or that of a limit.
    A limit may leave a relaxation that works but is not the least; if not, x is None.
    """

    status: Status
    total: float | None = None  # the sum of weight * |change|
    rows: tuple[tuple[int, Side, float], ...] = ()
    columns: tuple[tuple[int, Side, float], ...] = ()
    x: Floats | None = field(default=None, repr=False)  # a point that meets the relaxed bounds
    lp: LinearProgram | None = field(default=None, repr=False)  # the LP with the relaxed bounds


def relaxation(
    lp: LinearProgram,
    *,
    row_weights: ArrayLike = 1.0,
    col_weights: ArrayLike = 1.0,
    time_limit: float | None = None,
) -> Relaxation:
    """Move bounds outward, at the least sum of weight * |change|, until the LP is feasible.

    Weights are one number, one for each row or column, or a [lower, upper] pair for each.
    A bound of infinite weight may not move. The LP's objective and integrality are ignored.
    """
    arrays = checked_arrays(lp)
    bounds, columns = bound_table(arrays), arrays.columns
    weights = np.vstack(
        (_weights(col_weights, columns, "col_weights"), _weights(row_weights, arrays.rows, "row_weights"))
    )
    refuse_any(
        ~(weights >= 0).ravel(),
        lambda k: f"the weight of {line_label(lp, k // 2)} is {weights.flat[k]}, but must be 0 or more",
    )
    elastic, to_point = _elastic_form(*_uncrossed(lp.matrix, bounds, weights))
    solution = solve(elastic, time_limit=time_limit)
    if solution.x is None:
        return Relaxation(solution.status)

    x = to_point @ solution.x
    level, size = (values[:, None] for values in sums.levels(arrays, x))
    changes = level - bounds
    moved = np.isfinite(weights) & (OUTWARD * changes > LEAST_CHANGE * (1 + size))
    relaxed = np.where(moved, level, bounds)
    # Bounds that still cross by a rounding error would be infeasible, so they meet at the firmer one.
    crossed = np.flatnonzero(relaxed[:, 0] > relaxed[:, 1])
    firmer = np.where(moved, -1.0, weights)[crossed].argmax(axis=1)
    relaxed[crossed] = relaxed[crossed, firmer, None]
    return Relaxation(
        solution.status,
        float(weights[moved] @ np.abs(changes[moved])),
        _listed(moved[columns:], changes[columns:]),
        _listed(moved[:columns], changes[:columns]),
        x,
        lp.replace(**bound_arguments(relaxed, columns)),
    )


def _uncrossed(
    matrix: sparse.csc_array, bounds: Floats, weights: Floats
) -> tuple[sparse.csc_array, Floats, Floats]:
    crossed = np.flatnonzero(bounds[:, 0] > bounds[:, 1])
    if not crossed.size:
        return matrix, bounds, weights
    copies = sparse.vstack((sparse.eye_array(matrix.shape[1]), matrix), format="csr")[crossed]
    split = np.vstack((bounds, bounds[crossed]))
    split[crossed, 1], split[len(bounds) :, 0] = np.inf, -np.inf
    return sparse.vstack((matrix, copies), format="csc"), split, np.vstack((weights, weights[crossed]))


def _elastic_form(
    matrix: sparse.csc_array, bounds: Floats, weights: Floats
) -> tuple[LinearProgram, sparse.csr_array]:
    """The LP in (x, e), and the matrix [I D] that turns its solution into the point."""
    columns = matrix.shape[1]
    line, side = np.nonzero(np.isfinite(bounds) & np.isfinite(weights))
    lines, entries = np.append(np.arange(columns), line), np.append(np.ones(columns), OUTWARD[side])
    shifts = sparse.csr_array((entries, (lines, np.arange(len(lines)))), shape=(len(bounds), len(lines)))
    to_point, to_rows = shifts[:columns], shifts[columns:]
    table = np.vstack((bounds[:columns], np.tile([0.0, np.inf], (len(line), 1)), bounds[columns:]))
    cost = np.append(np.zeros(columns), weights[line, side])
    return LinearProgram(cost, matrix @ to_point - to_rows, **bound_arguments(table, len(lines))), to_point


def _listed(moved: np.ndarray, changes: Floats) -> tuple[tuple[int, Side, float], ...]:
    return tuple(
        (*bound, change) for bound, change in zip(marked_sides(moved), changes[moved].tolist(), strict=True)
    )


def _weights(given: ArrayLike, count: int, name: str) -> Floats:
    weights = as_floats(given, name)
    if weights.shape not in ((), (count,), (count, 2)):
        raise InputError(
            f"{name} has shape {weights.shape}, but must be one number, ({count},) or ({count}, 2)"
        )
    return np.broadcast_to(weights[:, None] if weights.ndim == 1 else weights, (count, 2))
