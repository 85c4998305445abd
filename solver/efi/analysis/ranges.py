"""Ranging: the values that one cost or one bound can take, all else held, with the basis still optimal.

Over a cost's range x stays the same. Over a bound's range the duals and reduced costs stay the same,
so the objective moves at that rate. At a degenerate optimum they may hold further, with another basis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from efi.analysis.claims import claimed, claimed_tails, continuous, require_solution
from efi.analysis.ratios import Ratios
from efi.analysis.sides import NO_BOUND
from efi.analysis.tails import refined_solution
from efi.kernel.errors import InputError
from efi.kernel.tolerances import STALE_BASIS
from efi.model import certificates
from efi.model.arrays import Arrays, Floats, Ints
from efi.model.basis import Basis, BasisStatus, checked_basis
from efi.model.program import LinearProgram, checked_arrays
from efi.model.result import Result
from efi.model.solution import Solution, Status
from efi.model.validation import refuse_any
from efi.simplex.simplex import Simplex
from efi.simplex.state import State

_BATCH_SECONDS, _LARGEST_BATCH = 0.1, 4096


@dataclass(frozen=True, eq=False)
class Ranging:
    """A line of [lowest, highest] values for each of `rows` in `rhs`, and of `columns` in `cost` and `bound`.

    A row or column has two bounds, and the range is that of the one on which it rests. Equal bounds move
    together. If it rests on neither, the range is that of the nearer: (-inf, level] or [level, inf).
    """

    rows: Ints
    rhs: Floats
    columns: Ints
    cost: Floats
    bound: Floats
    note: str = ""  # says so if the integers were fixed


def ranging(
    lp: LinearProgram, solution: Solution, *, rows: ArrayLike | None = None, columns: ArrayLike | None = None
) -> Ranging:
    """Ranges at an optimal solution's basis, for the rows and columns given by index or mask, or for all.

    After a search they are those of `lp.fixed(x)` at its best point, and other whole numbers may be better
    well within them.
    """
    arrays, note = checked_arrays(continuous(lp)), ""
    _require_optimum(solution)
    if solution._searched:
        arrays = checked_arrays(lp.fixed(claimed(solution, "x", arrays.columns)))
        note = "ranges are those of the LP with the integers fixed"
    rows, columns = _chosen(rows, arrays.rows, "rows"), _chosen(columns, arrays.columns, "columns")
    simplex = _at_optimum(arrays, solution)
    scaling, state = simplex.scaling, simplex.engine.state
    ratios, units = Ratios(state), scaling.units

    bounds = arrays.bound_table() / units[:, None]

    def bound_ranges(variables: Ints) -> Floats:
        return _bound_ranges(state, ratios, bounds, variables) * units[variables, None] + 0.0

    shifts = _each(ratios.cost_shifts, columns) / (scaling.cost_scale * units[columns, None])
    cost = lp.cost[columns, None] + (-shifts[:, ::-1] if lp.maximize else shifts)
    return Ranging(
        rows, bound_ranges(arrays.columns + rows), columns, cost + 0.0, bound_ranges(columns), note
    )


def _bound_ranges(state: State, ratios: Ratios, bounds: Floats, variables: Ints) -> Floats:
    (lower, upper), level, status = bounds[variables].T, state.values[variables], state.statuses[variables]
    level, fixed = np.clip(level, lower, upper), lower == upper
    ranges = np.tile(NO_BOUND, (len(variables), 1))

    # A slack bound can come as far as the level.
    at_lower, at_upper = status == BasisStatus.AT_LOWER, status == BasisStatus.AT_UPPER
    active = at_lower | at_upper
    nearer_upper = ~active & np.isfinite(upper) & (upper - level <= level - lower)
    nearer_lower = ~active & np.isfinite(lower) & (fixed | ~nearer_upper)
    ranges[nearer_upper, 0], ranges[nearer_lower, 1] = level[nearer_upper], level[nearer_lower]

    # An active bound takes its variable along, but cannot pass the other bound.
    ranges[active] = level[active, None] + _each(ratios.value_shifts, variables[active])
    np.maximum(ranges[:, 0], lower, out=ranges[:, 0], where=at_upper & ~fixed)
    np.minimum(ranges[:, 1], upper, out=ranges[:, 1], where=at_lower & ~fixed)
    return ranges


def _each(shifts: Callable[[Ints], Floats], variables: Ints) -> Floats:
    """In batches that grow while they are quick. Ctrl-C is heard between two of them."""
    found, done, size = np.empty((len(variables), 2)), 0, 1
    while done < len(variables):
        started = perf_counter()
        found[done : done + size] = shifts(variables[done : done + size])
        done += size
        size = min(4 * size, _LARGEST_BATCH) if perf_counter() - started < _BATCH_SECONDS else size // 2 + 1
    return found


def _at_optimum(lp: Arrays, solution: Solution) -> Simplex:
    """With refined values and prices, since a penalty or a far bound leaves the plain ones few digits."""
    with np.errstate(all="ignore"):
        simplex, point = refined_solution(lp, _basis(solution, lp))
        if not _is_optimal(lp, point.optimum(), solution):
            stale = "is not optimal for this LP: solve the LP as it is now"
            singular = "is not optimal for this LP, or too nearly singular for ranging in double precision"
            raise InputError(
                f"the solution's basis {singular if simplex.engine.reinversion.repairs else stale}"
            )
    simplex.engine.state.adopt(point.x.value, point.prices.value)
    return simplex


def _is_optimal(lp: Arrays, vertex: Result, solution: Solution) -> bool:
    x, tails, feasibility = vertex.x, vertex.tails, STALE_BASIS
    if tails and solution._tails and solution._tails.widened and solution.residuals:
        # The basis belongs to bounds that were moved, and only the solution's own point does too.
        x, feasibility = claimed(solution, "x", lp.columns), max(STALE_BASIS, solution.residuals.primal)
        own = claimed_tails(solution, x, vertex.duals)
        tails = own and own._replace(duals=tails.duals)
    return certificates.proves_optimal(
        certificates.audit(lp, x, vertex.duals, tails), feasibility, STALE_BASIS
    )


def _require_optimum(solution: Solution) -> None:
    """Whatever ended a search, a point with prices is an optimum of its fixed LP."""
    require_solution(solution)
    if solution.status != Status.optimal and not (solution._searched and solution.duals is not None):
        raise InputError(f"ranging needs an optimal solution, but the status is {solution.status}")


def _basis(solution: Solution, lp: Arrays) -> Basis:
    if solution.basis is None:
        raise InputError("ranging needs a solution with a basis, as efi.solve gives")
    return checked_basis(solution.basis, lp.rows, lp.columns)


def _chosen(choice: ArrayLike | None, count: int, name: str) -> Ints:
    wanted = f"{name} must be a list of indices, or a mask with one entry for each of {count} {name}"
    try:
        indices = np.arange(count) if choice is None else np.atleast_1d(choice)
    except ValueError:
        raise InputError(wanted) from None
    if indices.dtype == bool and indices.shape == (count,):
        indices = np.flatnonzero(indices)
    if indices.ndim != 1 or (indices.size and indices.dtype.kind not in "iu"):
        raise InputError(wanted)
    outside = (indices < 0) | (indices >= count)
    refuse_any(outside, lambda k: f"{name} holds the index {indices[k]}, but the LP has {count} {name}")
    return indices.astype(np.int32)
