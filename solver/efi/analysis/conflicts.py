"""An irreducible conflict: bounds of rows and columns that no point meets, though any fewer can be met.

The bounds that a Farkas ray leans on are a conflict. The deletion filter (Chinneck and Dravnieks, 1991)
leaves out one member at a time: if the rest is feasible that member is needed, and if not, the new ray
gives a smaller conflict. Each test is a warm start on an LP of the conflict's rows alone.

Most tests can be spared. If all members but one are nonbasic, those are linearly independent, so every
Farkas ray of the members is a multiple of this one and needs them all (Gleeson and Ryan, 1990). The dual
method ends on such a ray, a row of its tableau. Only weights that may be rounding error are then tested.
"""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from efi.analysis.claims import claimed, claimed_tails, require_solution
from efi.analysis.sides import NO_BOUND, OUTWARD, Side, bound_arguments, bound_table, leaned_on, marked_sides
from efi.api import solve
from efi.kernel.errors import InputError
from efi.kernel.tolerances import CLEAR_WEIGHT
from efi.model import certificates
from efi.model.arrays import Floats
from efi.model.basis import Basis, BasisStatus
from efi.model.control import Control
from efi.model.options import Options
from efi.model.program import LinearProgram, checked_arrays
from efi.model.solution import Solution, Status
from efi.transforms.scaling import Scaling


@dataclass(frozen=True, eq=False)
class Conflict:
    """The members, as (index, side). It is true if there are any, which is when the status is infeasible.

    The status is optimal if the LP is feasible, and otherwise says why that was not decided.
    """

    status: Status
    rows: tuple[tuple[int, Side], ...] = ()
    columns: tuple[tuple[int, Side], ...] = ()
    irreducible: bool = False  # False: they do conflict, but some may not be needed
    farkas_ray: Floats | None = field(default=None, repr=False)  # a proof that uses the members alone

    def __bool__(self) -> bool:
        return bool(self.rows or self.columns)


def conflict(
    lp: LinearProgram, solution: Solution | None = None, *, time_limit: float | None = None
) -> Conflict:
    """Find an irreducible conflict, from the solution's Farkas ray if it has one. Integrality is ignored.

    The time limit, or Ctrl-C, ends the search with the smallest conflict found so far.
    """
    clock = Control.start(Options(time_limit=time_limit))
    arrays = checked_arrays(lp)
    lp = lp.replace(cost=0, integer=None, row_names=None, col_names=None)
    if solution is not None:
        require_solution(solution)
    if crossed := _crossed_bounds(lp):
        return crossed
    if solution is None or solution.farkas_ray is None:
        solution = solve(lp, time_limit=_seconds_left(clock))
        if solution.status != Status.infeasible:
            return Conflict(solution.status)
    ray = claimed(solution, "farkas_ray", arrays.rows)
    if not certificates.proves_infeasible(
        arrays, ray, claimed_tails(solution, np.zeros(arrays.columns), ray)
    ):
        raise InputError("the solution's Farkas ray does not prove this LP infeasible")

    search = _Filter(lp, ray, clock)
    with suppress(KeyboardInterrupt, TimeoutError):
        search.run()
    return _conflict(search.members, search.ray, irreducible=not (search.members & ~search.needed).any())


class _Filter:
    """`members` and `needed` mark the whole LP's table of bounds. `ray` always proves the conflict.

    A ray's proof forgives weights near rounding error, which may matter where x is huge. So the members
    shrink to those of a ray only when a solve confirms that they still conflict.
    """

    def __init__(self, lp: LinearProgram, ray: Floats, clock: Control) -> None:
        self.clock, self.ray = clock, ray
        self.arrays, self.bounds, self.by_rows = checked_arrays(lp), bound_table(lp), lp.matrix.tocsr()
        scaling = Scaling()
        scaling.apply(self.arrays)
        self.units = scaling.units[:, None]
        self.weights = leaned_on(self.arrays, ray) * self.units
        self.members, self.needed = self.weights > 0, np.zeros(self.bounds.shape, bool)
        self.statuses: np.ndarray | None = None

    def run(self) -> None:
        if self._test(self.members) != Status.infeasible and self._test(self._widened()) != Status.infeasible:
            return
        untested = self.members & ~self.needed
        while untested.any():
            lightest = np.unravel_index(np.where(untested, self.weights, np.inf).argmin(), untested.shape)
            others = self.members.copy()
            others[lightest] = untested[lightest] = False
            if self._test(others) == Status.optimal:
                self.needed[lightest] = True
            untested &= self.members & ~self.needed

    def _widened(self) -> np.ndarray:
        """The members, and every bound of the columns in their rows."""
        kept, columns = self.members.copy(), self.by_rows[self._rows()].indices
        kept[columns] = np.isfinite(self.bounds[columns])
        return kept

    def _rows(self) -> np.ndarray:
        return np.flatnonzero(self.members[self.arrays.columns :].any(axis=1))

    def _test(self, kept: np.ndarray) -> Status:
        """Solve with these bounds alone. If they conflict, they or fewer become the members."""
        status = outcome = self._solve(kept)
        while outcome == Status.infeasible and not self.weights[self.members].all():
            outcome = self._solve(self.weights > 0)
        if outcome == Status.infeasible and self.members[self.statuses == BasisStatus.BASIC].sum() <= 1:
            self.needed |= self.weights > CLEAR_WEIGHT * self.weights.max()
        return status

    def _solve(self, kept: np.ndarray) -> Status:
        rows = self._rows()
        matrix = self.by_rows[rows]
        columns = np.unique(matrix.indices)
        lines = np.append(columns, self.arrays.columns + rows)
        bounds = bound_arguments(np.where(kept[lines], self.bounds[lines], NO_BOUND), len(columns))
        result = solve(
            LinearProgram(0, matrix[:, columns], **bounds),
            basis=None if self.statuses is None else Basis(*np.split(self.statuses[lines], [len(columns)])),
            method="dual",
            presolve=False,
            time_limit=_seconds_left(self.clock),
        )
        if result.status in (Status.time_limit, Status.interrupted):
            raise TimeoutError
        if result.farkas_ray is not None and result.basis is not None:
            ray, statuses = np.zeros(self.arrays.rows), np.zeros(len(self.bounds), np.int8)
            ray[rows] = result.farkas_ray
            statuses[lines] = np.append(result.basis.col_status, result.basis.row_status)
            self.weights = leaned_on(self.arrays, ray) * self.units * kept
            self.members, self.ray, self.statuses = kept, ray, statuses
        return result.status


def _crossed_bounds(lp: LinearProgram) -> Conflict | None:
    bounds, (rows, columns) = bound_table(lp), lp.matrix.shape
    crossed = np.flatnonzero(bounds[:, 0] > bounds[:, 1])
    if not crossed.size:
        return None
    line, members, ray = crossed[0], np.zeros(bounds.shape, bool), np.zeros(rows)
    if line < columns or line - columns in lp.matrix.indices:
        members[line] = True
    else:  # an empty row is zero, which one of its bounds excludes unaided
        side = 0 if bounds[line, 0] > 0 else 1
        members[line, side], ray[line - columns] = True, -OUTWARD[side]
    return _conflict(members, ray, irreducible=True)


def _conflict(members: np.ndarray, ray: Floats, *, irreducible: bool) -> Conflict:
    columns, rows = np.split(members, [len(members) - len(ray)])
    return Conflict(Status.infeasible, marked_sides(rows), marked_sides(columns), irreducible, ray + 0.0)


def _seconds_left(clock: Control) -> float:
    return max(clock.seconds_left, 0.0)
