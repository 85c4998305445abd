"""A conflict, or IIS: bounds of rows and columns that no point meets, though any fewer can be met.

The bounds that a Farkas ray leans on are a conflict. The deletion filter (Chinneck and Dravnieks, 1991)
leaves out one member at a time: if the rest is feasible that member is needed, and if not, the new ray
gives a smaller conflict. A batch that can go is followed by one of twice its size. The tests are solves of
one lasting simplex, on an LP of the conflict's rows alone.

Most tests can be spared. If all members but one are nonbasic, those are linearly independent, so every
Farkas ray of the members is a multiple of this one and needs them all (Gleeson and Ryan, 1990). The dual
method ends on such a ray, a row of its tableau. Only weights that may be rounding error, even when the ray
is refined, are then tested. That does not hold where bounds are taken for granted, since another ray may
lean on those.
"""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from efi.analysis.claims import claimed, claimed_tails, continuous, require_solution
from efi.analysis.sides import NO_BOUND, Side, bound_arguments, leaned_on, marked_sides
from efi.api import Solver, solve
from efi.kernel.errors import InputError
from efi.kernel.tolerances import CLEAR_WEIGHT, ROUNDING
from efi.model.arrays import OUTWARD, Arrays, Floats
from efi.model.basis import Basis, BasisStatus
from efi.model.certificates import proves_infeasible
from efi.model.control import Control
from efi.model.options import Options
from efi.model.outcomes import INTERRUPTED
from efi.model.program import LinearProgram, checked_arrays
from efi.model.solution import Solution, Status
from efi.simplex.basic_solution import BasicSolution
from efi.simplex.simplex import Simplex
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
    lp: LinearProgram,
    solution: Solution | None = None,
    *,
    time_limit: float | None = None,
    nonnegative: bool = False,
) -> Conflict:
    """Find an irreducible conflict, from the solution's Farkas ray if it has one.

    The bounds are those of `lp.relaxed()`, so there is none if only whole numbers make the LP infeasible.
    With `nonnegative`, x >= 0 is taken for granted, and is no member, for each column whose bound implies it.
    The time limit, or Ctrl-C, ends the search with the smallest conflict found so far.
    """
    lp = continuous(lp)
    clock, arrays = Control.start(Options(time_limit=time_limit)), checked_arrays(lp)
    lp = lp.replace(cost=0, row_names=None, col_names=None)
    granted = np.tile(NO_BOUND, (arrays.columns + arrays.rows, 1))
    granted[np.flatnonzero((arrays.col_lower >= 0) & bool(nonnegative)), 0] = 0.0
    if solution is not None:
        require_solution(solution)
    if (line := arrays.first_crossed_line()) is not None:
        return _crossed_bounds(arrays, line, granted)
    if solution is None or solution.farkas_ray is None:
        solution = solve(lp, time_limit=_seconds_left(clock))
        if solution.status != Status.infeasible:
            return Conflict(solution.status)
    ray = claimed(solution, "farkas_ray", arrays.rows)
    if not proves_infeasible(arrays, ray, claimed_tails(solution, np.zeros(arrays.columns), ray)):
        raise InputError("the solution's Farkas ray does not prove this LP infeasible")

    search = _Filter(arrays, granted, ray, clock)
    with suppress(KeyboardInterrupt, TimeoutError):
        search.run()
    return _conflict(search.members, search.ray, irreducible=not (search.members & ~search.needed).any())


class _Filter:
    """`members` and `needed` mark the LP's bounds; the rest are as in `granted`. `ray` proves the conflict.

    A ray's proof forgives weights near rounding error, which may matter where x is huge. So the members
    shrink to those of a ray only when a solve confirms that they still conflict.
    """

    def __init__(self, lp: Arrays, granted: Floats, ray: Floats, clock: Control) -> None:
        self.lp, self.granted, self.ray, self.clock = lp, granted, ray, clock
        self.bounds, self.by_rows, scaling = lp.bound_table(), lp.as_matrix().tocsr(), Scaling()
        scaling.apply(lp)
        self.units = scaling.units[:, None] * (self.bounds != granted)
        self.weights = leaned_on(lp, ray) * self.units
        self.members, self.needed = self.weights > 0, np.zeros(self.bounds.shape, bool)
        self.solver = Solver(method="dual", presolve=False)
        self.statuses: np.ndarray | None = None
        self._pose_rows()

    def run(self) -> None:
        if self._test(self.members) != Status.infeasible and self._test(self._widened()) != Status.infeasible:
            return
        untested, batch = self.members & ~self.needed, 1
        while len(cells := np.flatnonzero(untested)):
            lightest = cells[np.argsort(self.weights.flat[cells], kind="stable")[:batch]]
            others = self.members.copy()
            others.flat[lightest] = False
            status = self._test(others)
            batch = 2 * len(lightest) if status == Status.infeasible else max(len(lightest) // 2, 1)
            if len(lightest) == 1:
                untested.flat[lightest], self.needed.flat[lightest] = False, status == Status.optimal
            untested &= self.members & ~self.needed

    def _widened(self) -> np.ndarray:
        """The members, and every bound of the columns in their rows."""
        kept, columns = self.members.copy(), self.lines[: len(self.part.cost)]
        kept[columns] = self.bounds[columns] != self.granted[columns]
        return kept

    def _pose_rows(self) -> None:
        """Cut the LP down to the members' rows."""
        self.rows = np.flatnonzero(self.members[self.lp.columns :].any(axis=1))
        matrix = self.by_rows[self.rows]
        columns = np.unique(matrix.indices)
        self.lines = np.append(columns, self.lp.columns + self.rows)
        self.part = LinearProgram(0, matrix[:, columns], None, None, None, None)

    def _test(self, kept: np.ndarray) -> Status:
        """Solve with these bounds alone. If they conflict, they or fewer become the members."""
        status = outcome = self._solve(kept)
        while outcome == Status.infeasible and not self.weights[self.members].all():
            outcome = self._solve(self.weights > 0)
        is_one_ray = self.members[self.statuses == BasisStatus.BASIC].sum() <= 1
        if outcome == Status.infeasible and is_one_ray and np.isinf(self.granted).all():
            self.needed |= self.weights > CLEAR_WEIGHT * self.weights.max()
            if (self.members & ~self.needed).any():
                self.needed[self.lines] |= (self.weights[self.lines] > 0) & self._has_real_weight()[:, None]
        return status

    def _has_real_weight(self) -> np.ndarray:
        """By line of the part. A ray that fades along a network has weights that are small, yet exact."""
        assert self.statuses is not None
        part, control = checked_arrays(self.part), Control.start(Options())
        simplex = Simplex(part, control.options, Basis(*np.split(self.statuses[self.lines], [part.columns])))
        if simplex.prepare(control).outcome == INTERRUPTED:
            raise KeyboardInterrupt
        with np.errstate(all="ignore"):
            point = BasicSolution(simplex, control.options)
            weights = point.farkas_weights(self.ray[self.rows] / simplex.scaling.row_scale)
            doubt = ROUNDING * weights.sensitivity + weights.error / CLEAR_WEIGHT
            return (np.abs(weights.value) > doubt) & (simplex.engine.reinversion.repairs == 0)

    def _solve(self, kept: np.ndarray) -> Status:
        basis = None
        if self.statuses is not None and 2 * self.members[self.lp.columns :].sum() < len(self.rows):
            self._pose_rows()
            basis = Basis(*np.split(self.statuses[self.lines], [len(self.part.cost)]))
        table = np.where(kept[self.lines], self.bounds[self.lines], self.granted[self.lines])
        for name, bounds in bound_arguments(table, len(self.part.cost)).items():
            getattr(self.part, name)[:] = bounds
        result = self.solver.solve(self.part, basis=basis, time_limit=_seconds_left(self.clock))
        if result.status in (Status.time_limit, Status.interrupted):
            raise TimeoutError
        if result.farkas_ray is not None and result.basis is not None:
            ray, statuses = np.zeros(self.lp.rows), np.zeros(len(self.bounds), np.int8)
            ray[self.rows] = result.farkas_ray
            statuses[self.lines] = np.append(result.basis.col_status, result.basis.row_status)
            self.weights = leaned_on(self.lp, ray) * self.units * kept
            self.members, self.ray, self.statuses = kept, ray, statuses
        return result.status


def _crossed_bounds(lp: Arrays, line: int, granted: Floats) -> Conflict:
    bounds, ray = lp.bound_table()[line], np.zeros(lp.rows)
    members = np.zeros(granted.shape, bool)
    if line < lp.columns or line - lp.columns in lp.row:
        members[line] = bounds[1] >= granted[line, 0], True
    else:  # an empty row is zero, which one of its bounds excludes unaided
        side = 0 if bounds[0] > 0 else 1
        members[line, side], ray[line - lp.columns] = True, -OUTWARD[side]
    return _conflict(members, ray, irreducible=True)


def _conflict(members: np.ndarray, ray: Floats, *, irreducible: bool) -> Conflict:
    columns, rows = np.split(members, [len(members) - len(ray)])
    return Conflict(Status.infeasible, marked_sides(rows), marked_sides(columns), irreducible, ray + 0.0)


def _seconds_left(clock: Control) -> float:
    return max(clock.seconds_left, 0.0)
