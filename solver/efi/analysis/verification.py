"""Checking a solution against the LP's data alone, and saying what fails.

The verdicts are those of efi.proofs, the same that every solve must pass. This module adds the figures
that follow from the proof (objective, activities, reduced costs), and finds the place of a fault.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from efi import proofs
from efi.analysis.claims import claimed, require_solution
from efi.analysis.sides import OUTWARD, SIDES, bound_table, leaned_on, levels, line_label, uncancelled
from efi.arrays import Arrays, Floats
from efi.errors import InputError
from efi.program import LinearProgram, checked_arrays, column_label, row_label
from efi.solution import Solution, Status
from efi.tolerances import PROOF


@dataclass(frozen=True)
class Verification:
    """True if the solution proves its status. Otherwise there is a sentence for each check that fails."""

    failures: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok


def verify(lp: LinearProgram, solution: Solution) -> Verification:
    """Check an optimum, a Farkas ray, or a point and a ray. Nothing is solved, and the basis is not used.

    Integrality is ignored. A status that claims nothing, such as time_limit, does not verify.
    """
    arrays = checked_arrays(lp)
    require_solution(solution)
    checks = {Status.optimal: _optimum, Status.infeasible: _farkas_ray, Status.unbounded: _improving_ray}
    if solution.status not in checks:
        return Verification((f"the status {solution.status} comes with no proof",))
    failures = []
    try:
        with np.errstate(all="ignore"):  # an overflow fails its check
            for failure in checks[solution.status](lp, arrays, solution):
                failures.append(failure)
    except InputError as malformed:
        failures.append(str(malformed))
    return Verification(tuple(failures))


def _optimum(lp: LinearProgram, arrays: Arrays, solution: Solution) -> Iterator[str]:
    x = claimed(solution, "x", arrays.columns)
    yield from _point(lp, arrays, solution, x)
    duals, sense = claimed(solution, "duals", arrays.rows), -1.0 if lp.maximize else 1.0
    value, size = proofs.valuations(arrays, duals)
    reduced_costs = lp.cost - value
    errors = proofs.residuals(arrays, x, sense * duals)
    if not errors.dual <= PROOF:
        yield _misplaced_price(lp, arrays, x, np.append(reduced_costs, duals), sense)
    if not errors.gap <= PROOF:
        yield f"the primal and dual objectives differ by {errors.gap:.3g} of their size"
    if (j := _mismatch(solution, "reduced_costs", reduced_costs, np.abs(lp.cost) + size)) is not None:
        yield f"reduced_costs is wrong for {column_label(lp, j)}: the duals give {reduced_costs[j]:.12g}"


def _point(lp: LinearProgram, arrays: Arrays, solution: Solution, x: Floats) -> Iterator[str]:
    (level, size), bounds = levels(arrays, x), bound_table(arrays)
    if not proofs.is_feasible(arrays, x):
        line, side = _worst(OUTWARD * (level[:, None] - bounds) / (1 + size[:, None]))
        bound = f"{SIDES[side]} bound {bounds[line, side]:.12g}"
        yield f"{line_label(lp, line)} is {level[line]:.12g}, beyond its {bound}"
    activity = level[arrays.columns :]
    if (i := _mismatch(solution, "row_activity", activity, size[arrays.columns :])) is not None:
        yield f"row_activity is wrong for {row_label(lp, i)}: x gives {activity[i]:.12g}"
    terms = lp.cost * x
    objective = terms.sum() + lp.offset
    if _mismatch(solution, "objective", objective, np.abs(terms).sum()) is not None:
        yield f"the objective is given as {solution.objective}, but x gives {objective:.12g}"


def _misplaced_price(lp: LinearProgram, arrays: Arrays, x: Floats, prices: Floats, sense: float) -> str:
    level, size = levels(arrays, x)
    slack = np.abs(level[:, None] - bound_table(arrays)) > PROOF * (1 + size[:, None])
    line, side = _worst(-OUTWARD * sense * prices[:, None] * slack)
    price = "reduced cost" if line < arrays.columns else "dual"
    return f"{line_label(lp, line)} has the {price} {prices[line]:.12g} but is not at its {SIDES[side]} bound"


def _farkas_ray(lp: LinearProgram, arrays: Arrays, solution: Solution) -> Iterator[str]:
    ray = claimed(solution, "farkas_ray", arrays.rows)
    if proofs.proves_infeasible(arrays, ray):
        return
    leaning = leaned_on(arrays, ray) * np.isinf(bound_table(arrays))
    if leaning.any():
        line, side = _worst(leaning)
        yield f"the Farkas ray needs the {SIDES[side]} bound of {line_label(lp, line)}, which has none"
    else:
        yield "the rows that the Farkas ray combines do not contradict the bounds"


def _improving_ray(lp: LinearProgram, arrays: Arrays, solution: Solution) -> Iterator[str]:
    x = claimed(solution, "x", arrays.columns)
    yield from _point(lp, arrays, solution, x)
    ray = claimed(solution, "ray", arrays.columns)
    if not proofs.is_feasible(arrays, x) or proofs.proves_unbounded(arrays, x, ray):
        return
    approach = OUTWARD * uncancelled(*levels(arrays, ray))[:, None] * np.isfinite(bound_table(arrays))
    if (approach > 0).any():
        line, side = _worst(approach)
        yield f"the ray runs into the {SIDES[side]} bound of {line_label(lp, line)}"
    else:
        yield "the objective does not improve along the ray"


def _mismatch(solution: Solution, name: str, truth: Floats, size: Floats) -> int | None:
    """Where the solution's field, if it has one, is furthest from the truth; None if it agrees."""
    if getattr(solution, name) is None:
        return None
    error = np.abs(claimed(solution, name, *truth.shape) - truth) / (1 + size)
    return None if (error <= PROOF).all() else int(error.argmax())


def _worst(table: Floats) -> tuple[int, int]:
    return divmod(int(table.argmax()), 2)
