"""The figures of one solve, as plain values that JSON can hold."""

from typing import Any

from efi import LinearProgram, Solution


def summarise(lp: LinearProgram, solution: Solution, solver: str, build_seconds: float) -> dict[str, Any]:
    """A figure that the solver does not report is 0."""
    rows, columns = lp.matrix.shape
    statistics = solution.statistics
    return {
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
