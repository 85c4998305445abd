"""solve and Solver: check the request, and pass it to the LP pipeline or to branch and cut."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from efi.driver.kept_simplex import KeptSimplex
from efi.driver.solutions import solve_lp
from efi.model.arrays import Floats
from efi.model.basis import Basis, checked_basis, old_indices
from efi.model.blocks import Blocks, check_blocks
from efi.model.control import Control
from efi.model.options import Options, SolveOptions, with_changes
from efi.model.program import LinearProgram, checked_arrays, checked_copy, column_label
from efi.model.solution import Solution
from efi.model.validation import as_vector, refuse_any

Names = tuple[str, ...] | None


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
    It takes no basis, and takes the stages of `blocks` for its windows.
    Other keywords change single fields of the options. Ctrl-C ends the solve with the status `interrupted`.
    """
    options = with_changes(options, changes)
    check_blocks(blocks, lp)
    return solve_request(lp, options, basis, start=start, blocks=blocks)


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
        solution = solve_request(lp, options, basis, self._kept, prepare=True, start=start, blocks=blocks)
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
    start: ArrayLike | None = None,
    blocks: Blocks | None = None,
) -> Solution:
    """`kept` and `prepare` are for an LP, and `start` and `blocks` for branch and cut."""
    control, arrays = Control.start(options), checked_arrays(lp)
    control = control._replace(scale=-1.0 if lp.maximize else 1.0, offset=lp.offset)
    if lp.semicontinuous.any():
        arrays = checked_arrays(lp.relaxed())
    basis = None if basis is None else checked_basis(basis, arrays.rows, arrays.columns)
    values = None if start is None else _checked_start(start, lp)
    control.log(f"efi: {arrays.describe()}")
    with np.errstate(all="ignore"):  # an overflow fails the certificate, which is how it gets reported
        if lp.is_discrete and not options.relax_integrality:
            from efi.mip.solutions import solve_mip  # which an LP need not wait for

            solution = solve_mip(checked_copy(lp), arrays, values, blocks, control)
        else:
            solution = solve_lp(lp, arrays, basis, control, kept, prepare)
    control.log(_last_line(solution, control))
    return solution


def _checked_start(start: ArrayLike, lp: LinearProgram) -> Floats:
    values = as_vector(start, len(lp.cost), "start", "column")
    refuse_any(np.isinf(values), lambda j: f"the start of {column_label(lp, j)} is {values[j]}")
    return values


def _last_line(solution: Solution, control: Control) -> str:
    found = "" if solution.gap is None else f", objective {solution.objective:.12g}"
    effort = f"{solution.iterations:,} iterations in {control.seconds:.3f} s"
    if solution._searched:
        found, effort = found and f"{found}, gap {solution.gap:.2%}", f"{solution.nodes:,} nodes and {effort}"
    return f"{solution.status}{found}: {effort}"
