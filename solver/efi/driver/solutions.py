"""Solving an LP as the user gave it: run the pipeline, and make a Solution of its result."""

from math import fsum
from typing import Any

import numpy as np

from efi.driver.kept_simplex import KeptSimplex
from efi.driver.pipeline import run_pipeline
from efi.kernel.tolerances import FEASIBILITY, SPARE_DIGITS
from efi.model.arrays import Arrays
from efi.model.basis import BASIC, Basis
from efi.model.certificates import audit
from efi.model.control import Control
from efi.model.outcomes import INTERRUPTED, STATUS
from efi.model.program import LinearProgram, line_label
from efi.model.result import Result, Sizes, unsolved
from efi.model.solution import Residuals, Solution, Statistics, Status, Trace


def solve_lp(
    lp: LinearProgram,
    arrays: Arrays,
    basis: Basis | None,
    control: Control,
    kept: KeptSimplex | None = None,
    prepare: bool = False,
) -> Solution:
    """With `prepare`, a solve that has no basis leaves the simplex ready for the next."""
    start = unsolved(arrays, basis)
    try:
        result = run_pipeline(arrays, start, control, kept)
        if kept and prepare and basis is None:
            kept.prepare(arrays, result, control)
        if control.heard_ctrl_c:  # even if there is an answer, or a loop of solves would not hear of it
            result = result._replace(outcome=INTERRUPTED)
        return _solution(lp, arrays, result, control)
    except KeyboardInterrupt:
        return _solution(lp, arrays, start._replace(outcome=INTERRUPTED), control)


def _solution(lp: LinearProgram, arrays: Arrays, result: Result, control: Control) -> Solution:
    status, sense, found = STATUS[result.outcome], control.scale, dict[str, Any]()
    if status == Status.infeasible:
        found.update(farkas_ray=result.ray, _tails=result.tails, message=_crossed_bounds(lp, arrays))
    elif result.basis is not None:
        errors = result.audit or audit(arrays, result.x, None, result.tails)
        if errors.primal <= control.options.feasibility_tolerance:
            found.update(x=result.x + 0.0, row_activity=errors.activity, _tails=result.tails)
            terms = sense * errors.objective, sense * errors.objective_tail, lp.offset
            found.update({"ray": result.ray} if status == Status.unbounded else {"objective": fsum(terms)})
        if status == Status.optimal:
            reduced_costs = np.where(result.basis.col_status == BASIC, 0.0, errors.reduced_costs)
            found.update(
                duals=sense * result.duals + 0.0,  # adding zero clears the sign of -0.0
                reduced_costs=sense * reduced_costs + 0.0,
                residuals=Residuals(errors.primal, errors.dual, errors.gap),
                bound=found.get("objective"),
                gap=0.0,
            )
            if result.tails and result.tails.widened and errors.primal > SPARE_DIGITS * FEASIBILITY:
                miss = f"this one misses by {errors.primal:.1g}"
                found.update(message=f"no point meets all the bounds, and {miss}")
    iterations, statistics = control.totals.iterations, statistics_of(arrays, result.sizes, control)
    return Solution(status, iterations=iterations, basis=result.basis, statistics=statistics, **found)


def _crossed_bounds(lp: LinearProgram, arrays: Arrays) -> str:
    if (line := arrays.first_crossed_line()) is None:
        return ""
    lower, upper = (side[line] for side in arrays.line_bounds())
    return f"the lower bound {lower} of {line_label(lp, line)} is above its upper bound {upper}"


def statistics_of(lp: Arrays, sizes: Sizes, control: Control) -> Statistics:
    totals, trace = control.totals, None
    if control.options.trace:
        age, seconds, work = np.concatenate([np.empty((0, 3)), *totals.traces]).T
        trace = Trace(age.astype(np.int32), seconds.copy(), work.copy())
    return Statistics(
        seconds=control.seconds,
        simplex_seconds=totals.simplex_seconds,
        seconds_per_iteration=totals.simplex_seconds / totals.iterations if totals.iterations else 0.0,
        work=totals.work,
        reinversions=totals.reinversions,
        matrix_nonzeros=len(lp.value),
        presolved_rows=sizes.rows,
        presolved_columns=sizes.columns,
        basis_nonzeros=sizes.basis_nonzeros,
        inverse_nonzeros=sizes.inverse_nonzeros,
        trace=trace,
    )
