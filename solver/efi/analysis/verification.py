"""Checking a solution against the LP's data alone, and saying what fails.

The verdicts are those of the certificates, which every solve must pass. This module adds the figures
that follow from the proof (objective, activities, reduced costs), and finds the place of a fault.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from efi.analysis.claims import claimed, claimed_tails, continuous, require_solution
from efi.analysis.discrete import bound_failures, discrete_failures
from efi.analysis.exactness import exact_failures
from efi.analysis.sides import SIDES, leaned_on, uncancelled
from efi.analysis.tails import recovered_tails, suitable_basis
from efi.api import solve
from efi.kernel.errors import InputError
from efi.kernel.tolerances import FEASIBILITY, OPTIMALITY, ROUNDING, WIDE_RANGE
from efi.model import certificates, sums
from efi.model.arrays import OUTWARD, Arrays, Floats
from efi.model.audit import Audit
from efi.model.basis import Basis
from efi.model.certificates import proves_optimal
from efi.model.magnitudes import span
from efi.model.options import Options
from efi.model.program import LinearProgram, checked_arrays, column_label, line_label, row_label
from efi.model.solution import Solution, Status
from efi.simplex.rational import TooLarge

REFUTING_PIVOTS = 1000
UNPROVED_BOUND = "the search's bound is not proved again, so neither is it shown that no better point exists"
RELAXED_RAY = "the ray is checked on the relaxation, without the discrete conditions"


@dataclass(frozen=True)
class Verification:
    """True if the solution proves its status. Otherwise there is a sentence for each check that fails."""

    failures: tuple[str, ...]
    notes: tuple[str, ...] = ()  # what a search claims beyond that, which the data alone cannot show

    @property
    def ok(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok


def verify(
    lp: LinearProgram,
    solution: Solution,
    *,
    exact: bool = False,
    feasibility_tolerance: float = FEASIBILITY,
    optimality_tolerance: float = OPTIMALITY,
) -> Verification:
    """Check an optimum, a Farkas ray, or a point and a ray. What passes does so on the data alone.

    With `exact`, the basis must also bear out the status in rational arithmetic: for LPs of modest size.
    A status that claims nothing, such as time_limit, does not verify.

    Of a search, whatever ended it, the point is checked with its discrete conditions, and the prices on
    `lp.fixed(x)`. Its bound is not proved again, as `notes` says. Any other solution is of `lp.relaxed()`.
    """
    relaxed = continuous(lp)
    arrays = checked_arrays(relaxed)
    require_solution(solution)
    options = Options(feasibility_tolerance=feasibility_tolerance, optimality_tolerance=optimality_tolerance)
    if not isinstance(exact, bool | np.bool_):
        raise InputError(f"exact must be True or False, not {exact!r}")
    if solution._searched and solution.farkas_ray is None:
        return _verify_search(lp, relaxed, solution, options, exact)
    return _verify_lp(relaxed, arrays, solution, options, exact)


def _verify_search(
    lp: LinearProgram, relaxed: LinearProgram, solution: Solution, options: Options, exact: bool
) -> Verification:
    if solution.status == Status.infeasible:
        return Verification(
            ("only the search shows that no point meets the discrete conditions, and it leaves no proof",)
        )
    arrays = checked_arrays(relaxed)
    try:
        x = claimed(solution, "x", arrays.columns)
        with np.errstate(all="ignore"):
            audit = certificates.audit(arrays, x, None, claimed_tails(solution, x, np.zeros(arrays.rows)))
            failures = (
                *discrete_failures(lp, x, options.feasibility_tolerance),
                *_point(relaxed, arrays, solution, x, audit, options),
                *bound_failures(lp, solution),
            )
    except InputError as malformed:
        return Verification((str(malformed),))
    if solution.status == Status.unbounded:
        return Verification(
            failures or _verify_lp(relaxed, arrays, solution, options, exact).failures, (RELAXED_RAY,)
        )
    if solution.duals is not None and not failures:
        fixed, optimum = lp.fixed(x), replace(solution, status=Status.optimal)
        failures = _verify_lp(fixed, checked_arrays(fixed), optimum, options, exact).failures
    return Verification(failures, (UNPROVED_BOUND,))


def _verify_lp(
    lp: LinearProgram, arrays: Arrays, solution: Solution, options: Options, exact: bool
) -> Verification:
    checks = {Status.optimal: _optimum, Status.infeasible: _farkas_ray, Status.unbounded: _improving_ray}
    if solution.status not in checks:
        return Verification((f"the status {solution.status} comes with no proof",))
    failures = []
    try:
        with np.errstate(all="ignore"):  # an overflow fails its check
            for failure in checks[solution.status](lp, arrays, solution, options):
                failures.append(failure)
        if exact:
            failures += exact_failures(lp, arrays, solution, options)
    except InputError as malformed:
        failures.append(str(malformed))
    except TooLarge:
        size = f"{arrays.rows:,} rows and {len(arrays.value):,} nonzeros"
        raise InputError(
            f"with {size}, this LP takes too long in exact arithmetic; leave out exact=True"
        ) from None
    return Verification(tuple(failures))


def _optimum(lp: LinearProgram, arrays: Arrays, solution: Solution, options: Options) -> Iterator[str]:
    x, sense = claimed(solution, "x", arrays.columns), -1.0 if lp.maximize else 1.0
    duals = sense * claimed(solution, "duals", arrays.rows)
    tolerances = options.feasibility_tolerance, options.optimality_tolerance
    tails, basis = claimed_tails(solution, x, duals), suitable_basis(arrays, x, duals, solution.basis)
    audit = certificates.audit(arrays, x, duals, tails)
    if not proves_optimal(audit, *tolerances) and (found := recovered_tails(arrays, x, duals, basis)):
        refined = certificates.audit(arrays, x, duals, found)
        audit = refined if proves_optimal(refined, *tolerances) else audit
    if tails is None and span((arrays.value,)) >= WIDE_RANGE and proves_optimal(audit, *tolerances):
        yield from _refutation(lp, basis, sense * audit.objective + lp.offset, options)
    yield from _point(lp, arrays, solution, x, audit, options)
    if not audit.dual <= options.optimality_tolerance:
        prices = np.append(audit.reduced_costs, duals)
        line = int(np.where(audit.price_errors > options.optimality_tolerance, np.abs(prices), -1).argmax())
        price, name = prices[line], "reduced cost" if line < len(x) else "dual"
        side = SIDES[int(price < 0)]
        yield f"{line_label(lp, line)} has the {name} {sense * price:.12g} but is not at its {side} bound"
    if not audit.gap <= options.optimality_tolerance:
        yield f"the primal and dual objectives differ by up to {audit.gap:.3g} of the objective's size"
    reduced_costs = sense * audit.reduced_costs
    rounding = ROUNDING * sums.transposed_product(arrays, duals)[1]
    allowed = options.optimality_tolerance * (1 + np.abs(lp.cost) + np.abs(reduced_costs)) + rounding
    if (j := _mismatch(solution, "reduced_costs", reduced_costs, allowed)) is not None:
        yield f"reduced_costs is wrong for {column_label(lp, j)}: the duals give {reduced_costs[j]:.12g}"


def _refutation(lp: LinearProgram, basis: Basis, objective: float, options: Options) -> Iterator[str]:
    """Among entries of a wide range, a fault within the tolerances can matter. A few pivots may prove so."""
    settled = solve(lp, basis=basis, iteration_limit=REFUTING_PIVOTS)
    if settled.residuals is not None and settled.objective is not None:
        allowed = (options.optimality_tolerance + settled.residuals.gap) * (1 + abs(objective - lp.offset))
        if abs(settled.objective - objective) > allowed:
            optimum = f"the optimum is {settled.objective:.12g}"
            yield f"the solution's errors are slight, but the entries magnify them: {optimum}"


def _point(
    lp: LinearProgram, arrays: Arrays, solution: Solution, x: Floats, audit: Audit, options: Options
) -> Iterator[str]:
    activity, terms = audit.activity, sums.activities(arrays, x)[1]
    if not audit.primal <= options.feasibility_tolerance:
        yield _violation(lp, arrays, x, int(audit.level_errors.argmax()))
    allowed = options.feasibility_tolerance * (1 + np.abs(activity)) + ROUNDING * terms
    if (i := _mismatch(solution, "row_activity", activity, allowed)) is not None:
        yield f"row_activity is wrong for {row_label(lp, i)}: x gives {activity[i]:.12g}"
    objective = np.float64((-1 if lp.maximize else 1) * audit.objective + lp.offset)
    allowed = options.optimality_tolerance * (1 + abs(objective)) + ROUNDING * abs(lp.offset)
    if _mismatch(solution, "objective", objective, allowed) is not None:
        yield f"the objective is given as {solution.objective}, but x gives {objective:.12g}"


def _violation(lp: LinearProgram, arrays: Arrays, x: Floats, line: int) -> str:
    activity = sums.long_activities(arrays, x, np.zeros(len(x)))
    level, tail = (np.append(*parts)[line] for parts in ((x, activity.value), (0 * x, activity.tail)))
    bounds = arrays.bound_table()[line]
    misses = OUTWARD * ((level - bounds) + tail)
    side = int(misses[1] > misses[0])
    beyond = f"beyond its {SIDES[side]} bound {bounds[side]:.12g}"
    return f"{line_label(lp, line)} is {level:.12g}, {beyond} by {misses[side]:.3g}"


def _farkas_ray(lp: LinearProgram, arrays: Arrays, solution: Solution, options: Options) -> Iterator[str]:
    ray = claimed(solution, "farkas_ray", arrays.rows)
    if certificates.proves_infeasible(arrays, ray, claimed_tails(solution, np.zeros(arrays.columns), ray)):
        return
    leaning = leaned_on(arrays, ray) * np.isinf(arrays.bound_table())
    if leaning.any():
        line, side = _worst(leaning)
        yield f"the Farkas ray needs the {SIDES[side]} bound of {line_label(lp, line)}, which has none"
    else:
        yield "the rows that the Farkas ray combines do not contradict the bounds"


def _improving_ray(lp: LinearProgram, arrays: Arrays, solution: Solution, options: Options) -> Iterator[str]:
    x = claimed(solution, "x", arrays.columns)
    audit = certificates.audit(arrays, x, None, claimed_tails(solution, x, np.zeros(arrays.rows)))
    yield from _point(lp, arrays, solution, x, audit, options)
    ray = claimed(solution, "ray", arrays.columns)
    if certificates.improves_for_ever(arrays, ray):
        return
    approach = OUTWARD * uncancelled(*sums.levels(arrays, ray))[:, None] * np.isfinite(arrays.bound_table())
    if (approach > 0).any():
        line, side = _worst(approach)
        yield f"the ray runs into the {SIDES[side]} bound of {line_label(lp, line)}"
    else:
        yield "the objective does not improve along the ray"


def _mismatch(solution: Solution, name: str, truth: Any, allowed: Any) -> int | None:
    """Where the solution's field, if it has one, is furthest from the truth; None if it agrees."""
    if getattr(solution, name) is None:
        return None
    error = np.abs(claimed(solution, name, *truth.shape) - truth) / allowed
    return None if (error <= 1).all() else int(error.argmax())


def _worst(table: Floats) -> tuple[int, int]:
    return divmod(int(table.argmax()), 2)
