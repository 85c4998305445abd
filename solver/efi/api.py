"""Solving an LP: presolve, the simplex method, postsolve, and a proof on the LP as it was given."""

from math import fsum
from typing import Any

import numpy as np

from efi.driver.pipeline import find_vertex
from efi.kernel.tolerances import FEASIBILITY, SPARE_DIGITS
from efi.model import certificates
from efi.model.arrays import Arrays
from efi.model.basis import Basis, checked_basis
from efi.model.basis_mapping import mapped_basis
from efi.model.blocks import Blocks, check_blocks
from efi.model.control import OutOfTime, Run
from efi.model.options import Options, with_changes
from efi.model.outcomes import BASIC
from efi.model.program import LinearProgram, checked_arrays, column_label, row_label
from efi.model.result import Vertex
from efi.model.solution import Residuals, Solution, Statistics, Status
from efi.model.validation import refuse_any

DEFAULTS = Options()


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
    run = Run(options)
    arrays = checked_arrays(lp)
    run.sense, run.offset = -1.0 if lp.maximize else 1.0, lp.offset
    _check_request(lp, basis, options)
    if blocks is not None:
        check_blocks(blocks, arrays.rows, arrays.columns)
    run.log(f"efi: {arrays.rows:,} rows, {arrays.columns:,} columns, {len(arrays.value):,} nonzeros")
    if crossed := _crossed_bounds(lp, arrays):
        solution = Solution(Status.infeasible, farkas_ray=np.zeros(arrays.rows), message=crossed)
    elif run.seconds_left <= 0:
        solution = Solution(Status.time_limit, basis=basis)
    else:
        try:
            with np.errstate(all="ignore"):  # an overflow fails the proof, which is how it gets reported
                solution = _solution(arrays, find_vertex(arrays, basis, blocks, run), run)
        except (KeyboardInterrupt, OutOfTime) as stop:
            status = Status.time_limit if isinstance(stop, OutOfTime) else Status.interrupted
            solution = Solution(
                status, iterations=run.iterations, basis=basis, statistics=_statistics(arrays, run)
            )
    objective = f", objective {solution.objective:.12g}" if solution.status == Status.optimal else ""
    run.log(f"{solution.status}{objective}: {run.iterations:,} iterations in {run.seconds:.3f} s")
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


def _crossed_bounds(lp: LinearProgram, arrays: Arrays) -> str:
    for label, lower, upper in (
        (column_label, arrays.col_lower, arrays.col_upper),
        (row_label, arrays.row_lower, arrays.row_upper),
    ):
        if np.count_nonzero(crossed := lower > upper):
            k = int(crossed.argmax())
            return f"the lower bound {lower[k]} of {label(lp, k)} is above its upper bound {upper[k]}"
    return ""


def _solution(lp: Arrays, vertex: Vertex, run: Run) -> Solution:
    status, found = vertex.status, dict[str, Any]()
    if status == Status.infeasible:
        found.update(farkas_ray=vertex.ray, _tails=vertex.tails)
    else:
        audit = vertex.audit or certificates.audit(lp, vertex.x, None, vertex.tails)
        if audit.primal <= run.options.feasibility_tolerance:
            found.update(x=vertex.x + 0.0, row_activity=audit.activity, _tails=vertex.tails)
            terms = run.sense * audit.objective, run.sense * audit.objective_tail, run.offset
            found.update({"ray": vertex.ray} if status == Status.unbounded else {"objective": fsum(terms)})
        if status == Status.optimal:
            reduced_costs = np.where(vertex.basis.col_status == BASIC, 0.0, audit.reduced_costs)
            found.update(
                duals=run.sense * vertex.duals + 0.0,  # adding zero clears the sign of -0.0
                reduced_costs=run.sense * reduced_costs + 0.0,
                residuals=Residuals(audit.primal, audit.dual, audit.gap),
            )
            if vertex.tails and vertex.tails.widened and audit.primal > SPARE_DIGITS * FEASIBILITY:
                found.update(
                    message=f"no point meets all the bounds, and this one misses by {audit.primal:.1g}"
                )
    return Solution(
        status, iterations=run.iterations, basis=vertex.basis, statistics=_statistics(lp, run), **found
    )


def _statistics(lp: Arrays, run: Run) -> Statistics:
    return Statistics(
        seconds=run.seconds,
        simplex_seconds=run.simplex_seconds,
        seconds_per_iteration=run.simplex_seconds / run.iterations if run.iterations else 0.0,
        work=run.work,
        reinversions=run.reinversions,
        matrix_nonzeros=len(lp.value),
        presolved_rows=run.size[0],
        presolved_columns=run.size[1],
        basis_nonzeros=run.basis_nonzeros,
        inverse_nonzeros=run.inverse_nonzeros,
        trace=run.trace(),
    )
