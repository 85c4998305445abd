"""efi behind the arguments and the result of scipy.optimize.milp.

minimise c'x   subject to   b_l <= A x <= b_u,   lower <= x <= upper,   and the integrality of x

Messages about bad input are worded as SciPy's, for programs that look for them.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult

from efi.api import solve
from efi.interfaces.scipy.translation import kinds_of, program, result_fields, settings_of
from efi.kernel.errors import InputError
from efi.model.arrays import Floats
from efi.model.validation import as_floats, as_matrix


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> OptimizeResult:
    """As scipy.optimize.milp.

    `options` takes disp, presolve, time_limit, node_limit, mip_rel_gap and efi's own.
    Others are ignored with a warning.
    """
    if sparse.issparse(c):
        raise InputError("`c` must be a dense array.")
    cost = np.atleast_1d(as_floats(c, "c"))
    if cost.ndim != 1 or not cost.size or not np.isfinite(cost).all():
        raise InputError("`c` must be a one-dimensional array of finite numbers with at least one element.")
    kinds, columns = kinds_of(integrality, len(cost)), _bounds(bounds, len(cost))
    matrix, rows = _rows(constraints, len(cost))
    settings = settings_of(options, RuntimeWarning)
    return OptimizeResult(result_fields(solve(program(cost, matrix, rows, columns, kinds), **settings)))


def _bounds(bounds: Any, columns: int) -> tuple[Floats, Floats]:
    try:
        if not isinstance(bounds, Bounds):
            bounds = Bounds(0, np.inf) if bounds is None else Bounds(*bounds)
    except TypeError:
        raise InputError(
            "`bounds` must be convertible into an instance of `scipy.optimize.Bounds`."
        ) from None
    except ValueError as error:
        raise InputError(f"cannot use `bounds`: {error}") from None
    try:
        lower, upper = (
            np.broadcast_to(as_floats(side, "bounds"), columns) for side in (bounds.lb, bounds.ub)
        )
    except ValueError:
        wanted = "must contain reals and be broadcastable to `c.shape`"
        raise InputError(f"`bounds.lb` and `bounds.ub` {wanted}.") from None
    return lower, upper


def _rows(constraints: Any, columns: int) -> tuple[sparse.csc_array, tuple[Floats, Floats]]:
    try:
        parts = _listed(constraints) or [LinearConstraint(np.empty((0, columns)))]
        matrix = sparse.vstack([as_matrix(part.A, "A") for part in parts], format="csc")
    except (TypeError, ValueError) as error:
        raise InputError(
            "`constraints` (or each element within `constraints`) must be convertible into an instance of "
            f"`scipy.optimize.LinearConstraint`: {error}"
        ) from None
    if matrix.shape[1] != columns:
        raise InputError("The shape of `A` must be (len(b_l), len(c)).")
    return matrix, (np.concatenate([part.lb for part in parts]), np.concatenate([part.ub for part in parts]))


def _listed(constraints: Any) -> list[LinearConstraint]:
    """One LinearConstraint, its three arguments, or a sequence of either."""
    if isinstance(constraints, LinearConstraint):
        return [constraints]
    parts = [] if constraints is None else list(constraints)
    if len(parts) == 3:
        with suppress(TypeError, ValueError):
            return [LinearConstraint(*parts)]
    return [part if isinstance(part, LinearConstraint) else LinearConstraint(*part) for part in parts]
