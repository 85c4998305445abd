"""Feasibility relaxation: the least moves of bounds that make an LP feasible, from its elastic form.

No level lies between bounds that cross, so there the upper one goes to a row of its own.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from efi.analysis.claims import continuous
from efi.analysis.sides import Side, bound_arguments, marked_sides
from efi.api import solve
from efi.kernel.errors import InputError
from efi.kernel.tolerances import LEAST_CHANGE
from efi.model import sums
from efi.model.arrays import OUTWARD, Arrays, Floats
from efi.model.program import LinearProgram, checked_arrays, line_label
from efi.model.solution import Status
from efi.model.validation import as_floats, refuse_any
from efi.transforms.elastic import Elastic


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
    A bound of infinite weight may not move. The objective is ignored, and it is `lp.relaxed()` that
    becomes feasible: whole numbers may need more.
    """
    arrays = checked_arrays(continuous(lp))
    bounds, columns = arrays.bound_table(), arrays.columns
    weights = np.vstack(
        (_weights(col_weights, columns, "col_weights"), _weights(row_weights, arrays.rows, "row_weights"))
    )
    refuse_any(
        ~(weights >= 0).ravel(),
        lambda k: f"the weight of {line_label(lp, k // 2)} is {weights.flat[k]}, but must be 0 or more",
    )
    uncrossed, their_weights = _uncrossed(arrays, weights)
    elastic = Elastic(their_weights)
    form = elastic.apply(uncrossed._replace(cost=np.zeros(columns)))
    program = LinearProgram(form.cost, form.as_matrix(), **bound_arguments(form.bound_table(), form.columns))
    solution = solve(program, time_limit=time_limit)
    if solution.x is None:
        return Relaxation(solution.status)

    x = elastic.to_point @ solution.x
    level, size = (values[:, None] for values in sums.levels(arrays, x))
    changes = level - bounds
    moved = np.isfinite(weights) & (OUTWARD * changes > LEAST_CHANGE * (1 + size))
    relaxed = np.where(moved, level, bounds)
    # Bounds that still cross by a rounding error would be infeasible, so they meet at the firmer one.
    crossed = np.flatnonzero(relaxed[:, 0] > relaxed[:, 1])
    firmer = np.where(moved, -1.0, weights)[crossed].argmax(axis=1)
    relaxed[crossed] = relaxed[crossed, firmer, None]
    # A semicontinuous column keeps its own bounds, not those that were widened to zero, unless they move.
    kept = lp.semicontinuous[:, None] & ~moved[:columns]
    relaxed[:columns][kept] = np.column_stack((lp.col_lower, lp.col_upper))[kept]
    return Relaxation(
        solution.status,
        float(weights[moved] @ np.abs(changes[moved])),
        _listed(moved[columns:], changes[columns:]),
        _listed(moved[:columns], changes[:columns]),
        x,
        lp.replace(**bound_arguments(relaxed, columns)),
    )


def _uncrossed(lp: Arrays, weights: Floats) -> tuple[Arrays, Floats]:
    (lower, upper), matrix = lp.line_bounds(), lp.as_matrix()
    if not (crossed := np.flatnonzero(lower > upper)).size:
        return lp, weights
    copies = sparse.vstack((sparse.eye_array(lp.columns), matrix), format="csr")[crossed]
    lower, upper = np.append(lower, np.full(len(crossed), -np.inf)), np.append(upper, upper[crossed])
    upper[crossed] = np.inf
    longer = lp.with_rows(sparse.vstack((matrix, copies), format="csc"), lp.row_lower, lp.row_upper)
    return longer.with_line_bounds(lower, upper), np.vstack((weights, weights[crossed]))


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
