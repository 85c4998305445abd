"""The figures of one solve, as plain values that JSON can hold."""

import math
from typing import Any

from efi import LinearProgram, Solution


def summarise(
    lp: LinearProgram,
    solution: Solution,
    solver: str,
    build_seconds: float,
    relaxed: bool = False,
    time_limit: float | None = None,
    pools: int = 0,
) -> dict[str, Any]:
    """A figure that the solver does not report is 0."""
    rows, columns = lp.matrix.shape
    statistics = solution.statistics
    figures = {
        "status": str(solution.status),
        "objective": None if solution.objective is None else float(solution.objective),
        "sense": "maximise" if lp.maximize else "minimise",
        "solver": solver,
        "rows": int(rows),
        "columns": int(columns),
        "nonzeros": int(lp.matrix.nnz),
        "density": float(lp.matrix.nnz / max(rows * columns, 1)),
        "iterations": int(solution.iterations),
        "reinversions": int(statistics.reinversions),
        "basis_nonzeros": int(statistics.basis_nonzeros),
        "inverse_nonzeros": int(statistics.inverse_nonzeros),
        "build_seconds": float(build_seconds),
        "solve_seconds": float(statistics.seconds),
        "seconds_per_iteration": float(statistics.seconds_per_iteration),
        "message": solution.message,
    }
    if not (lp.is_discrete or pools):
        return figures
    search = {"bound": solution.bound, "gap": solution.gap, "time_limit": time_limit}
    return {
        **figures,
        **decision_counts(lp),
        **({"pools": pools} if pools else {}),
        "relaxed": relaxed,
        "nodes": int(solution.nodes),
        **{name: None if x is None or math.isinf(x) else float(x) for name, x in search.items()},
    }


def decision_counts(lp: LinearProgram) -> dict[str, int]:
    yes_or_no = lp.integer & (lp.col_lower >= 0) & (lp.col_upper <= 1)
    return {
        "yes_or_no": int(yes_or_no.sum()),
        "whole_numbers": int((lp.integer & ~yes_or_no).sum()),
        "semicontinuous": int(lp.semicontinuous.sum()),
        "ordered_sets": len(lp.sos),
    }
