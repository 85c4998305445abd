"""Solving an LP: check the request, run the pipeline, and make the Solution."""

from math import fsum
from typing import Any

import numpy as np

from efi.driver.pipeline import run_pipeline
from efi.kernel.tolerances import FEASIBILITY, SPARE_DIGITS
from efi.model.arrays import Arrays
from efi.model.basis import Basis, checked_basis
from efi.model.basis_mapping import mapped_basis
from efi.model.blocks import Blocks, check_blocks
from efi.model.certificates import audit
from efi.model.control import Control
from efi.model.options import DEFAULTS, Options, with_changes
from efi.model.outcomes import BASIC, INTERRUPTED, STATUS
from efi.model.program import LinearProgram, checked_arrays, column_label, line_label
from efi.model.result import Result, Sizes, unsolved
from efi.model.solution import Residuals, Solution, Statistics, Status, Trace
from efi.model.validation import refuse_any


def solve(
    lp: LinearProgram, *, basis: Basis | None = None, blocks: Blocks | None = None, **options: Any
) -> Solution:
    """Solve the LP, from the basis if one is given, and otherwise afresh, with the help of any blocks.

    The other keywords are the fields of `Options`. Ctrl-C ends the solve with the status `interrupted`.
    """
    return _solve(lp, basis, blocks, with_changes(DEFAULTS, options))


class Solver:
    """Keeps options, and starts each solve from the last basis.

    Rows and columns are matched by name if both LPs have names, and otherwise by position.
    """

    def __init__(self, **options: Any) -> None:
        self.options = with_changes(DEFAULTS, options)
        self.reset()

    def reset(self) -> None:
        """Forget the last basis."""
        self._last: tuple[Basis, tuple[str, ...] | None, tuple[str, ...] | None] | None = None

    def solve(
        self, lp: LinearProgram, *, basis: Basis | None = None, blocks: Blocks | None = None, **options: Any
    ) -> Solution:
        """As `efi.solve`. Options given here hold for this solve alone."""
        if basis is None and self._last is not None and isinstance(lp, LinearProgram):
            basis = mapped_basis(*self._last, lp)
        solution = _solve(lp, basis, blocks, with_changes(self.options, options))
        if solution.basis is not None:
            self._last = solution.basis, lp.row_names, lp.col_names
        return solution


def _solve(lp: LinearProgram, basis: Basis | None, blocks: Blocks | None, options: Options) -> Solution:
    control, arrays = Control.start(options), checked_arrays(lp)
    control = control._replace(scale=-1.0 if lp.maximize else 1.0, offset=lp.offset)
    _check_request(lp, basis, options)
    if blocks is not None:
        check_blocks(blocks, arrays.rows, arrays.columns)
    control.log(f"efi: {arrays.describe()}")
    with np.errstate(all="ignore"):  # an overflow fails the certificate, which is how it gets reported
        start = unsolved(arrays, basis)
        try:
            result = run_pipeline(arrays, start, control, None, blocks is not None)
            solution = _solution(lp, arrays, result, control)
        except KeyboardInterrupt:
            solution = _solution(lp, arrays, start._replace(outcome=INTERRUPTED), control)
    objective = f", objective {solution.objective:.12g}" if solution.status == Status.optimal else ""
    control.log(
        f"{solution.status}{objective}: {solution.iterations:,} iterations in {control.seconds:.3f} s"
    )
    return solution


def _check_request(lp: LinearProgram, basis: Basis | None, options: Options) -> None:
    if not options.relax_integrality:
        refuse_any(
            lp.integer,
            lambda j: (
                f"{column_label(lp, j)} is integer, and efi solves only linear programs; "
                "set relax_integrality=True to treat it as continuous"
            ),
        )
    if basis is not None:
        checked_basis(basis, *lp.matrix.shape)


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
            )
            if result.tails and result.tails.widened and errors.primal > SPARE_DIGITS * FEASIBILITY:
                found["message"] = (
                    f"no point meets all the bounds, and this one misses by {errors.primal:.1g}"
                )
    iterations, statistics = control.totals.iterations, _statistics(arrays, result.sizes, control)
    return Solution(status, iterations=iterations, basis=result.basis, statistics=statistics, **found)


def _crossed_bounds(lp: LinearProgram, arrays: Arrays) -> str:
    if (line := arrays.first_crossed_line()) is None:
        return ""
    lower, upper = (side[line] for side in arrays.line_bounds())
    return f"the lower bound {lower} of {line_label(lp, line)} is above its upper bound {upper}"


def _statistics(lp: Arrays, sizes: Sizes, control: Control) -> Statistics:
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
