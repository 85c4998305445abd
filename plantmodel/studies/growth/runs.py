"""One run of the experiment: one size, one form of inverse, from the slack basis and without presolve.

Presolve would change the number of equations, which is the very thing that the prediction is about.
Whole numbers are relaxed, as it is about the simplex method.
"""

from contextlib import suppress
from dataclasses import dataclass
from time import perf_counter
from typing import Any, NamedTuple

import efi
from efi import InputError, LinearProgram, Status
from plantmodel.builder.plant_lp import build
from plantmodel.plant import Plant
from plantmodel.replication.replica import replicate
from plantmodel.studies.structure.analysis import ratio_K
from plantmodel.studies.structure.basis import basis_matrix

PAPER_K = 2
COLD_START: dict[str, Any] = {"method": "dual", "presolve": False}
HIGHS_COLD_START: dict[str, Any] = {"solver": "simplex", "presolve": "off", "parallel": "off"}


class Form(NamedTuple):
    label: str
    predicted: int | None  # growth of the time per iteration for each doubling
    options: dict[str, str]


FORMS = {
    "elimination": Form("elimination, Forrest-Tomlin", 2, {}),
    "elementary": Form("elimination, elementary (1955)", 2, {"update": "elementary"}),
    "product": Form("product form", None, {"inverse": "product"}),
    "explicit": Form("explicit inverse", 4, {"inverse": "explicit"}),
    "highs": Form("HiGHS", None, {}),
}
LABELS = ("sites", "periods", "form", "repeat", "status")
OF_CURVE = ("alpha", "beta", "gamma", "r_squared", "drift")
FIGURES = (
    *("equations", "columns", "nonzeros", "density", "square_density", "postscript_density", "K"),
    *("basis_nonzeros", "basis_K", "inverse_nonzeros", *OF_CURVE),
    *("iterations", "reinversions", "seconds_per_iteration", "work_per_iteration", "seconds", "objective"),
)


@dataclass(frozen=True)
class Run:
    sites: int
    periods: int
    form: str
    repeat: int
    time_limit: float | None


def measure(shared: tuple[Plant, dict[str, Any]], run: Run) -> dict[str, Any]:
    """The status, and whichever of the FIGURES this run can give."""
    plant, replication = shared
    replica = replicate(plant, run.sites, run.periods, **replication)
    single, lp = build(plant).lp.relaxed(), build(replica).lp.relaxed()
    (rows, columns), copies, q = lp.matrix.shape, run.sites * run.periods, single.matrix.nnz
    figures = {
        "equations": rows,
        "columns": columns,
        "nonzeros": lp.matrix.nnz,
        "density": lp.matrix.nnz / (rows * columns),
        "square_density": lp.matrix.nnz / rows**2,  # the postscript takes the matrix as square
        "postscript_density": PAPER_K * q / (copies * single.matrix.shape[0] ** 2),
        "K": ratio_K(lp.matrix.nnz, copies, q),
    }
    if run.form == "highs":
        _solve_with_highs(single, run.time_limit)  # the first solve of a process is slow
        return figures | _solve_with_highs(lp, run.time_limit)
    options: dict[str, Any] = COLD_START | {"time_limit": run.time_limit, **FORMS[run.form].options}
    try:
        alone = efi.solve(single, **options)
        solution = efi.solve(lp, trace=True, **options)
    except InputError as error:
        return figures | {"status": "refused", "message": str(error)}
    if solution.status == Status.interrupted:
        raise KeyboardInterrupt  # this is no result to keep
    if solution.status == alone.status == Status.optimal and solution.basis and alone.basis:
        nonzeros, basis_q = basis_matrix(lp, solution.basis).nnz, basis_matrix(single, alone.basis).nnz
        figures |= {"basis_nonzeros": nonzeros, "basis_K": ratio_K(nonzeros, copies, basis_q)}
    return figures | _figures_of(solution)


def _figures_of(solution: efi.Solution) -> dict[str, Any]:
    statistics, trace = solution.statistics, solution.statistics.trace
    figures = {
        "status": str(solution.status),
        "iterations": solution.iterations,
        "reinversions": statistics.reinversions,
        "seconds": statistics.seconds,
    }
    if solution.status == Status.optimal:
        figures |= {"objective": solution.objective, "inverse_nonzeros": statistics.inverse_nonzeros}
    if trace and solution.iterations:  # the trace leaves out the setting up, which would swamp a small LP
        figures["seconds_per_iteration"] = trace.seconds.sum() / solution.iterations
        figures["work_per_iteration"] = trace.work.sum() / solution.iterations
        with suppress(InputError):  # too short a run
            curve = efi.CostCurve.fit(trace)
            figures |= {name: getattr(curve, name) for name in OF_CURVE}
    return figures


def _solve_with_highs(lp: LinearProgram, time_limit: float | None) -> dict[str, Any]:
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    limit = {} if time_limit is None else {"time_limit": float(time_limit)}
    for name, value in (HIGHS_COLD_START | limit).items():
        highs.setOptionValue(name, value)
    matrix = lp.matrix
    highs.addRows(matrix.shape[0], lp.row_lower, lp.row_upper, 0, [], [], [])
    entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    highs.addCols(matrix.shape[1], lp.cost, lp.col_lower, lp.col_upper, *entries)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if lp.maximize else highspy.ObjSense.kMinimize)
    started = perf_counter()
    highs.run()
    seconds, iterations = perf_counter() - started, highs.getInfo().simplex_iteration_count
    words = highs.modelStatusToString(highs.getModelStatus()).lower()
    status = words.removesuffix(" reached").replace(" ", "_")
    return {
        "status": status,
        "iterations": iterations,
        "seconds": seconds,
        "seconds_per_iteration": seconds / iterations if iterations > 0 else None,
        "objective": highs.getObjectiveValue() + lp.offset if status == Status.optimal else None,
    }
