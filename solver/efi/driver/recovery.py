"""Methods that settle a claim where plain refinement does not, from the cheapest on.

Once an answer is proved, they run under a work limit, and the last resorts not at all. One that gives up, or
does not apply, says WORK_LIMIT.
"""

from efi.kernel.tolerances import SMALL_ENTRY
from efi.model.arrays import Arrays
from efi.model.control import Control
from efi.model.magnitudes import span, tiny_entries
from efi.model.outcomes import OPTIMAL, USER_LIMITS, WORK_LIMIT
from efi.model.result import Method, Result, unsolved
from efi.simplex.magnification import settle
from efi.simplex.rational import RationalSimplex, TooLarge
from efi.simplex.simplex import Simplex, scaled_simplex
from efi.transforms.scaling import Scaling

RATIONAL_WORK, OPTIONAL_RATIONAL_WORK = 1e6, 5e4  # a few seconds, and a moment


def with_small_entries(lp: Arrays, claim: Result, control: Control) -> Result:
    """The usual scaling leaves small entries too small to pivot on, but 1 / M is one that matters."""
    is_sound = claim.settled or claim.faultless
    if is_sound or span((lp.value,)) * SMALL_ENTRY < 1 or tiny_entries(lp) is not None:
        return claim._replace(outcome=WORK_LIMIT)
    control.log("Not settled: scaling for the small entries")
    return settle(Simplex(lp, control.options, claim.basis, Scaling(small_entries=True)), claim, control)


def in_rationals(lp: Arrays, claim: Result, control: Control) -> Result:
    # A fault that no pivot in doubles could remove deserves the full effort.
    is_doubtful = claim.outcome == OPTIMAL and not claim.faultless and tiny_entries(lp) is None
    most_work = RATIONAL_WORK if is_doubtful or not control.work_limit else OPTIONAL_RATIONAL_WORK
    try:
        simplex = RationalSimplex(lp, claim.basis, control, most_work)
        control.log("Going on in rational arithmetic")
        return simplex.result(simplex.solve())
    except TooLarge:
        return claim._replace(outcome=WORK_LIMIT)


def unscaled(lp: Arrays, claim: Result, control: Control) -> Result:
    control.log("Not proved: going on without scaling")
    return settle(Simplex(lp, control.options, claim.basis, Scaling(False)), claim, control)


def afresh(lp: Arrays, claim: Result, control: Control) -> Result:
    control.log("Not proved: starting afresh by the primal method")
    claim = scaled_simplex(lp, unsolved(lp), control, "primal")
    if claim.outcome in USER_LIMITS:
        return claim
    return settle(Simplex(lp, control.options, claim.basis), claim, control)


LAST_RESORTS: tuple[Method, ...] = (unscaled, afresh)
ATTEMPTS: tuple[Method, ...] = (with_small_entries, in_rationals, *LAST_RESORTS)
