"""efi behind the arguments and the result of scipy.optimize.linprog.

minimise c'x   subject to   A_ub x <= b_ub,   A_eq x = b_eq,   lower <= x <= upper
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning

from efi.api import solve
from efi.interfaces.scipy.translation import kinds_of, program, result_fields, settings_of
from efi.kernel.errors import InputError
from efi.kernel.tolerances import FEASIBILITY
from efi.model import certificates
from efi.model.arrays import Floats
from efi.model.basis import Basis, BasisStatus
from efi.model.control import Control
from efi.model.options import Options, SimplexMethod
from efi.model.program import LinearProgram, checked_arrays
from efi.model.result import unsolved
from efi.model.solution import Solution, Status
from efi.model.validation import as_floats, as_matrix, refuse_any
from efi.simplex.simplex import scaled_simplex

# SciPy's names are taken so that calls need no change. Each runs efi's own simplex method.
METHODS = {
    **{name: name for name in get_args(SimplexMethod)},
    **dict.fromkeys(("highs", "highs-ipm", "interior-point", "simplex", "revised simplex"), "auto"),
    "highs-ds": "dual",
}
STRETCH_DIVISOR = 10  # between two calls of a callback lie 1 + (iterations so far) // this


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: Callable[[OptimizeResult], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult:
    """As scipy.optimize.linprog, marginals included.

    `options` takes maxiter, time_limit, disp, presolve, mip_rel_gap, mip_max_nodes and efi's own;
    others are ignored with a warning.
    `callback` gets the basic solution at lengthening intervals, and then the final result.
    `x0` suggests the starting basis and need not be feasible.
    With `integrality`, the search starts from `x0`, the callback gets only the final result,
    and the marginals are those of the LP with the integers fixed.
    """
    cost = _vector(c, "c")
    if not cost.size:
        raise InputError("c must have at least one entry")
    kinds = kinds_of(integrality, len(cost))
    A_ub, b_ub = _constraints(A_ub, b_ub, len(cost), "ub")
    A_eq, b_eq = _constraints(A_eq, b_eq, len(cost), "eq")
    lower, upper = _bounds(bounds, len(cost))
    if not isinstance(method, str) or method.lower() not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    settings: dict[str, Any] = {"method": METHODS[method.lower()], **settings_of(options, OptimizeWarning)}
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {callback!r}")
    rows = np.append(np.full(len(b_ub), -np.inf), b_eq), np.append(b_ub, b_eq)
    lp = program(cost, sparse.vstack((A_ub, A_eq), format="csc"), rows, (lower, upper), kinds)
    start = None if x0 is None else _vector(x0, "x0")
    basis = None if start is None else _basis_near(lp, start)
    if callback is None or lp.is_discrete:
        solution = solve(lp, basis=basis, start=start, **settings)
    else:
        solution = _solve_in_view(
            lp, basis, settings, lambda x, nit: callback(_progress(lp, len(b_ub), x, nit))
        )
    result = _result(lp, solution, len(b_ub))
    if callback is not None:
        callback(OptimizeResult(result, phase=2, complete=True))
    return result


def _vector(values: Any, name: str) -> Floats:
    vector = np.atleast_1d(as_floats(values, name).squeeze())
    if vector.ndim != 1:
        raise InputError(f"{name} must have one dimension, but has shape {vector.shape}")
    refuse_any(~np.isfinite(vector), lambda k: f"{name}[{k}] is {vector[k]}, but must be finite")
    return vector


def _constraints(matrix: Any, rhs: Any, columns: int, kind: str) -> tuple[sparse.csc_array, Floats]:
    matrix = as_matrix(np.empty((0, columns)) if matrix is None else matrix, f"A_{kind}")
    rhs = _vector([] if rhs is None else rhs, f"b_{kind}")
    if matrix.shape != (len(rhs), columns):
        needed = f"b_{kind} and c call for {(len(rhs), columns)}"
        raise InputError(f"A_{kind} has shape {matrix.shape}, but {needed}")
    refuse_any(
        ~np.isfinite(matrix.data), lambda k: f"row {matrix.indices[k]} of A_{kind} holds {matrix.data[k]}"
    )
    return matrix, rhs


def _bounds(bounds: Any, columns: int) -> tuple[Floats, Floats]:
    if isinstance(bounds, Bounds):
        bounds = np.column_stack((bounds.lb, bounds.ub))
    pairs = np.atleast_2d(as_floats([] if bounds is None else bounds, "bounds"))
    if not pairs.size:
        pairs = np.array([[0.0, np.inf]])
    if pairs.shape not in ((columns, 2), (1, 2), (2, 1)):
        raise InputError(
            f"bounds has shape {pairs.shape}, but must be one (min, max) pair or {columns} of them"
        )
    pairs = pairs.reshape(-1, 2)  # None has become NaN, and SciPy takes both for no bound
    lower, upper = np.broadcast_to(np.where(np.isnan(pairs), [-np.inf, np.inf], pairs), (columns, 2)).T
    return lower, upper


def _solve_in_view(
    lp: LinearProgram, basis: Basis | None, settings: dict[str, Any], show: Callable[[Floats, int], object]
) -> Solution:
    """Stop at intervals to show the basic solution. They lengthen, because each new start has its cost."""
    arrays, whole = checked_arrays(lp), Control.start(Options(**settings))
    done = whole.totals
    while True:
        stretch: dict[str, Any] = {
            "iteration_limit": int(min(1 + done.iterations // STRETCH_DIVISOR, whole.iterations_left)),
            "time_limit": max(whole.seconds_left, 0.0),
            "presolve": False,
        }
        solution = solve(lp, basis=basis, **settings | stretch)
        done.iterations += solution.iterations
        if solution.status != Status.iteration_limit or whole.iterations_left <= 0:
            return replace(solution, iterations=done.iterations)
        basis = solution.basis
        standstill = Control.start(Options(iteration_limit=0))
        show(scaled_simplex(arrays, unsolved(arrays, basis), standstill, "primal").x, done.iterations)


def _progress(lp: LinearProgram, inequalities: int, x: Floats, iterations: int) -> OptimizeResult:
    slack, con, *_ = _residuals(lp, inequalities, x)
    return OptimizeResult(
        x=x,
        fun=float(lp.cost @ x),
        slack=slack,
        con=con,
        status=0,
        success=False,
        message="",
        nit=iterations,
        phase=2 if certificates.is_feasible(checked_arrays(lp), x) else 1,
        complete=False,
    )


def _residuals(lp: LinearProgram, inequalities: int, x: Floats) -> list[Any]:
    """Of the inequalities, the equations, the lower bounds and the upper bounds."""
    return [*np.split(lp.row_upper - lp.matrix @ x, [inequalities]), x - lp.col_lower, lp.col_upper - x]


def _basis_near(lp: LinearProgram, x: Floats) -> Basis:
    """Whatever lies strictly between its bounds is basic. The solver mends the count and the rank."""
    if x.shape != lp.cost.shape:
        raise InputError(f"x0 has {len(x)} entries, but c has {len(lp.cost)}")

    def statuses(level: Floats, lower: Floats, upper: Floats) -> np.ndarray:
        near = FEASIBILITY * (1 + np.abs(level))
        resting = [level <= lower + near, level >= upper - near]
        return np.select(resting, [BasisStatus.AT_LOWER, BasisStatus.AT_UPPER], BasisStatus.BASIC)

    return Basis(statuses(x, lp.col_lower, lp.col_upper), statuses(lp.matrix @ x, lp.row_lower, lp.row_upper))


def _result(lp: LinearProgram, solution: Solution, inequalities: int) -> OptimizeResult:
    x = None if solution.objective is None else solution.x
    residuals: list[Any] = [None] * 4 if x is None else _residuals(lp, inequalities, x)
    marginals: list[Any] = [None] * 4
    if solution.duals is not None and solution.reduced_costs is not None:
        prices = solution.reduced_costs
        marginals = [*np.split(solution.duals, [inequalities]), np.maximum(prices, 0), np.minimum(prices, 0)]
    parts = zip(("ineqlin", "eqlin", "lower", "upper"), residuals, marginals, strict=True)
    return OptimizeResult(
        {name: OptimizeResult(residual=residual, marginals=marginal) for name, residual, marginal in parts},
        **result_fields(solution),
        slack=residuals[0],
        con=residuals[1],
        nit=solution.iterations,
        crossover_nit=0,
    )
