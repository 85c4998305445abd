"""Ways to settle a claim, from the cheapest on. Each goes on from the claim's basis, or declines with None.

An attempt is optional if an answer is proved already. It then has little work allowed, or is not made at all.
"""

from collections.abc import Callable

from efi.kernel.tolerances import SMALL_ENTRY
from efi.model import certificates
from efi.model.arrays import Arrays
from efi.model.basis import Basis
from efi.model.control import Run
from efi.model.outcomes import WORK_LIMIT
from efi.model.result import STOPS, Vertex
from efi.model.solution import Status
from efi.model.tiny_entries import tiny_entries
from efi.simplex.magnification import settle
from efi.simplex.rational import RationalSimplex, TooLarge
from efi.simplex.simplex import Engine, WorkLimit
from efi.simplex.starting_basis import completed, slack_basis
from efi.transforms.scaling import Scaled, scale

RATIONAL_WORK, OPTIONAL_RATIONAL_WORK = 1e6, 5e4  # a few seconds, and a moment
OPTIONAL_WORK = 1e7  # and as much again as the solve has taken so far

Attempt = Callable[[Arrays, Vertex, Run, bool], Vertex | None]


def solve_once(
    lp: Arrays, basis: Basis | None, run: Run, method: str, allow: WorkLimit | None = None
) -> Vertex:
    """A claim, without a proof."""
    statuses = slack_basis(lp) if basis is None else completed(basis)
    return Engine(scale(lp, run.options.scaling), run).solve(statuses, method, allow)


def by_refinement(lp: Arrays, claim: Vertex, run: Run, optional: bool) -> Vertex | None:
    return _settle(lp, scale(lp, run.options.scaling), claim, run, optional)


def with_small_entries(lp: Arrays, claim: Vertex, run: Run, optional: bool) -> Vertex | None:
    """The usual scaling leaves tiny entries too small to pivot on, but 1 / M is one that matters."""
    if (
        claim.settled
        or claim.faultless
        or certificates.span((lp.value,)) * SMALL_ENTRY < 1
        or tiny_entries(lp) is not None
    ):
        return None
    run.log("Not settled: scaling for the tiny entries")
    return _settle(lp, scale(lp, small_entries=True), claim, run, optional)


def in_rationals(lp: Arrays, claim: Vertex, run: Run, optional: bool) -> Vertex | None:
    # A fault that no pivot in doubles could remove deserves the full effort.
    is_doubtful = claim.status == Status.optimal and not claim.faultless and tiny_entries(lp) is None
    most_work = RATIONAL_WORK if is_doubtful or not optional else OPTIONAL_RATIONAL_WORK
    try:
        simplex = RationalSimplex(lp, completed(claim.basis), run, most_work)
        run.log("Going on in rational arithmetic")
        return simplex.vertex(simplex.solve())
    except TooLarge:
        return None


def unscaled(lp: Arrays, claim: Vertex, run: Run, optional: bool) -> Vertex | None:
    if optional:
        return None
    run.log("Not proved: going on without scaling")
    return _settle(lp, scale(lp, False), claim, run, optional)


def afresh(lp: Arrays, claim: Vertex, run: Run, optional: bool) -> Vertex | None:
    if optional:
        return None
    run.log("Not proved: starting afresh by the primal method")
    claim = solve_once(lp, None, run, "primal")
    return claim if claim.status in STOPS else by_refinement(lp, claim, run, optional)


ATTEMPTS: tuple[Attempt, ...] = (by_refinement, with_small_entries, in_rationals, unscaled, afresh)


def _settle(lp: Arrays, scaled: Scaled, claim: Vertex, run: Run, optional: bool) -> Vertex | None:
    engine, most_work = Engine(scaled, run), OPTIONAL_WORK + run.work
    vertex = settle(lp, engine, claim, (lambda _: most_work) if optional else None)
    return None if engine.outcome == WORK_LIMIT else vertex
