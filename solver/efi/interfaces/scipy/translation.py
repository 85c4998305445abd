"""What linprog and milp share: SciPy's options, kinds of variables and statuses, in efi's terms."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from efi.analysis.sides import join_barely_crossed
from efi.kernel.errors import InputError
from efi.kernel.tolerances import INFINITE_BOUND
from efi.model.arrays import Floats
from efi.model.options import NAMES
from efi.model.program import LinearProgram
from efi.model.solution import Solution, Status
from efi.model.validation import as_floats

Bounds = tuple[Floats, Floats]
OPTIONS = {
    **{name: name for name in NAMES},
    "maxiter": "iteration_limit",
    "disp": "log",
    "mip_rel_gap": "gap",
    "mip_abs_gap": "absolute_gap",
    "mip_max_nodes": "node_limit",
}
OUTCOMES = {
    Status.optimal: (0, "Optimization terminated successfully."),
    Status.iteration_limit: (1, "Iteration limit reached."),
    Status.time_limit: (1, "Time limit reached."),
    Status.node_limit: (1, "Node limit reached."),
    Status.interrupted: (1, "The solve was interrupted."),
    Status.infeasible: (2, "The problem is infeasible."),
    Status.unbounded: (3, "The problem is unbounded."),
    Status.numerical_trouble: (4, "Numerical difficulties encountered."),
}


def settings_of(options: Mapping[str, Any] | None, warning: type[Warning]) -> dict[str, Any]:
    if not isinstance(options, Mapping | None):
        raise InputError(f"options must be a dictionary, not {type(options).__name__}")
    given = {name: value for name, value in (options or {}).items() if value is not None}
    if ignored := [str(name) for name in given if name not in OPTIONS]:
        warnings.warn(f"efi ignores the options {', '.join(ignored)}", warning, stacklevel=3)
    settings = {OPTIONS[name]: value for name, value in given.items() if name in OPTIONS}
    for name in ("iteration_limit", "node_limit"):
        if isinstance(limit := settings.get(name), float) and limit.is_integer():
            settings[name] = int(limit)  # maxiter=1e4 is common
    return settings


def kinds_of(integrality: Any, columns: int) -> Floats:
    """0 is continuous, 1 integer, 2 semicontinuous and 3 semi-integer."""
    if sparse.issparse(integrality):
        raise InputError("`integrality` must be a dense array.")
    kinds = as_floats(0 if integrality is None else integrality, "integrality").squeeze()
    if kinds.shape not in ((), (columns,)) or not np.isin(kinds, range(4)).all():
        raise InputError("`integrality` must contain integers 0-3 and be broadcastable to `c.shape`.")
    return kinds


def program(cost: Floats, matrix: Any, rows: Bounds, columns: Bounds, kinds: Floats) -> LinearProgram:
    if np.concatenate((rows[0], -rows[1], columns[0], -columns[1])).max() >= INFINITE_BOUND:
        # No value meets such a bound. SciPy calls that infeasible, not bad input, so crossed bounds stand in.
        return LinearProgram(cost, matrix, 0, 0, 1, 0)
    lp = LinearProgram(cost, matrix, *rows, *columns, integer=kinds % 2, semicontinuous=kinds // 2)
    join_barely_crossed((lp.col_lower, lp.col_upper), (lp.row_lower, lp.row_upper))
    return lp


def result_fields(solution: Solution) -> dict[str, Any]:
    """As in SciPy, there are no figures of a search without a point."""
    code, message = OUTCOMES[solution.status]
    figures = {
        "x": solution.x,
        "fun": solution.objective,
        "mip_node_count": solution.nodes,
        "mip_dual_bound": -np.inf if solution.bound is None else solution.bound,
        "mip_gap": np.inf if solution.gap is None else solution.gap,
    }
    figures = dict.fromkeys(figures) if solution.objective is None else figures
    return {"status": code, "success": code == 0, "message": message, **figures}
