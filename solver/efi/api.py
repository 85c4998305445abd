"""Solving an LP: check the request, run the pipeline, and make the Solution."""

from dataclasses import replace
from math import fsum
from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from efi.driver.kept_simplex import KeptSimplex
from efi.driver.pipeline import run_pipeline
from efi.kernel.tolerances import FEASIBILITY, SPARE_DIGITS
from efi.model.arrays import Arrays, Floats
from efi.model.basis import BASIC, Basis, checked_basis, old_indices
from efi.model.blocks import Blocks, check_blocks
from efi.model.certificates import audit
from efi.model.control import Control
from efi.model.options import Options, SolveOptions, with_changes
from efi.model.outcomes import INTERRUPTED, STATUS
from efi.model.program import LinearProgram, checked_arrays, checked_copy, column_label, line_label
from efi.model.result import Result, Sizes, unsolved
from efi.model.solution import Residuals, Solution, Statistics, Status, Trace, relative_gap
from efi.model.validation import as_vector, refuse_any

Names = tuple[str, ...] | None


class Hints(NamedTuple):
    start: Any = None
    blocks: Blocks | None = None


def solve(
    lp: LinearProgram,
    options: Options | None = None,
    *,
    basis: Basis | None = None,
    blocks: Blocks | None = None,
    start: ArrayLike | None = None,
    **changes: Unpack[SolveOptions],
) -> Solution:
    """Solve the LP, from the basis if one is given, and otherwise afresh.

    `start` has a value or NaN for each column, from which branch and cut tries to make a first point.
    Other keywords change single fields of the options. Ctrl-C ends the solve with the status `interrupted`.
    """
    options = with_changes(options, changes)
    check_blocks(blocks, lp)
    return solve_request(lp, options, basis, hints=Hints(start, blocks))


class Solver:
    """Keeps options, and starts each solve from the last basis, with its inverse if the matrix is the same.

    Rows and columns are matched by name if both LPs have names, and otherwise by position.
    """

    def __init__(self, options: Options | None = None, **changes: Unpack[SolveOptions]) -> None:
        self.options = with_changes(options, changes)
        self.reset()

    def reset(self) -> None:
        """Forget the last basis, and free its inverse."""
        self._last: tuple[Basis, Names, Names] | None = None
        self._kept = KeptSimplex()

    def solve(
        self,
        lp: LinearProgram,
        options: Options | None = None,
        *,
        basis: Basis | None = None,
        blocks: Blocks | None = None,
        start: ArrayLike | None = None,
        **changes: Unpack[SolveOptions],
    ) -> Solution:
        """As `efi.solve`. Options given here hold for this solve alone."""
        options = with_changes(self.options if options is None else options, changes)
        if basis is None and self._last is not None and isinstance(lp, LinearProgram):
            basis = _mapped(*self._last, lp)
        check_blocks(blocks, lp)
        solution = solve_request(lp, options, basis, self._kept, prepare=True, hints=Hints(start, blocks))
        if solution.basis is not None:
            self._last = solution.basis, lp.row_names, lp.col_names
        return solution

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the basis, but not its inverse."""
        return {name: value for name, value in vars(self).items() if name != "_kept"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _kept=KeptSimplex())


def _mapped(basis: Basis, row_names: Names, col_names: Names, lp: LinearProgram) -> Basis:
    old_shape, (rows, columns) = (len(basis.row_status), len(basis.col_status)), lp.matrix.shape
    if (old_shape, row_names, col_names) == ((rows, columns), lp.row_names, lp.col_names):
        return basis
    return basis.mapped(
        _indices(row_names, lp.row_names, old_shape[0], rows),
        _indices(col_names, lp.col_names, old_shape[1], columns),
    )


def _indices(old: Names, new: Names, old_count: int, count: int) -> np.ndarray:
    positions = np.arange(count)
    return old_indices(old, new) if old and new else np.where(positions < old_count, positions, -1)


def solve_request(
    lp: LinearProgram,
    options: Options,
    basis: Basis | None,
    kept: KeptSimplex | None = None,
    prepare: bool = False,
    hints: Hints = Hints(),
) -> Solution:
    """With `prepare`, a solve that has no basis leaves the simplex ready for the next."""
    control, arrays = Control.start(options), checked_arrays(lp)
    control = control._replace(scale=-1.0 if lp.maximize else 1.0, offset=lp.offset)
    if lp.semicontinuous.any():
        arrays = checked_arrays(lp.relaxed())
    basis = None if basis is None else checked_basis(basis, arrays.rows, arrays.columns)
    hints = Hints(_checked_start(hints.start, lp), hints.blocks)
    control.log(f"efi: {arrays.describe()}")
    with np.errstate(all="ignore"):  # an overflow fails the certificate, which is how it gets reported
        if lp.is_discrete and not options.relax_integrality:
            solution = _search(checked_copy(lp), arrays, basis, hints, control)
        else:
            solution = _solve_lp(lp, arrays, basis, control, kept, prepare)
    objective = f", objective {solution.objective:.12g}" if solution.status == Status.optimal else ""
    effort = f"{solution.iterations:,} iterations in {control.seconds:.3f} s"
    if solution._searched:
        objective = (
            "" if solution.gap is None else f", objective {solution.objective:.12g}, gap {solution.gap:.2%}"
        )
        effort = f"{solution.nodes:,} nodes and {effort}"
    control.log(f"{solution.status}{objective}: {effort}")
    return solution


def _checked_start(start: ArrayLike | None, lp: LinearProgram) -> Floats | None:
    if start is None:
        return None
    values = as_vector(start, len(lp.cost), "start", "column")
    refuse_any(np.isinf(values), lambda j: f"the start of {column_label(lp, j)} is {values[j]}")
    return values


def _solve_lp(
    lp: LinearProgram,
    arrays: Arrays,
    basis: Basis | None,
    control: Control,
    kept: KeptSimplex | None = None,
    prepare: bool = False,
) -> Solution:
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


def _search(
    lp: LinearProgram, arrays: Arrays, basis: Basis | None, hints: Hints, control: Control
) -> Solution:
    from efi.mip.formulation import Formulation
    from efi.mip.solve import branch_and_cut

    formulation = Formulation(lp, arrays)
    start = None if hints.start is None else formulation.extended(hints.start)
    stages = hints.blocks and np.append(hints.blocks.columns, np.full(formulation.columns - arrays.columns, -1))
    answer = branch_and_cut(formulation.mip, control, start, stages)
    status, found = STATUS[answer.outcome], Solution(STATUS[answer.outcome])
    bound = control.scale * answer.bound + lp.offset if np.isfinite(answer.bound) else None
    if status == Status.infeasible:
        found = _solve_lp(lp, arrays, None, _afterwards(control)) if answer.relaxed else found
        if found.status != status or not answer.relaxed:
            found = Solution(
                status, message="there are feasible points, but none that meets the discrete conditions"
            )
    elif answer.x is not None:
        x = answer.x[: arrays.columns] + 0.0
        errors = audit(arrays, x)
        found = Solution(status, control.scale * errors.objective + lp.offset, x, errors.activity)
        if status == Status.unbounded:
            found, bound = replace(found, objective=None, ray=answer.relaxed.ray[: arrays.columns]), None
        else:
            fixed = lp.fixed(x)
            priced = _solve_lp(fixed, checked_arrays(fixed), None, _afterwards(control))
            if priced.status == Status.optimal:
                note = "prices are those of the LP with the integers fixed"
                found = replace(priced, status=status, message=note)
            if bound is not None:
                bound = max(bound, found.objective) if lp.maximize else min(bound, found.objective)
                if answer.bound >= errors.objective:
                    bound = found.objective
    gap = None if bound is None or found.objective is None else relative_gap(found.objective, bound)
    statistics = _statistics(arrays, Sizes(arrays.rows, arrays.columns), control)
    counts = {"iterations": control.totals.iterations, "nodes": answer.nodes, "statistics": statistics}
    return replace(found, status=status, bound=bound, gap=gap, _searched=True, **counts)


def _afterwards(control: Control) -> Control:
    """For the LP that follows a search, which no limit should cut short. Ctrl-C still does."""
    options = replace(control.options, time_limit=None, iteration_limit=None, log=False, callback=None)
    return Control.start(options)._replace(scale=control.scale, offset=control.offset)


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
