"""From what a method claims to a verdict that is proved on the LP as given.

The check of a claim has tolerances, and where the LP's numbers span a wide range, a fault within them can
grow to any size. So a claim stands as it is only if the numbers are ordinary and it passes with digits to
spare. Any other is settled: its basis is refined, and pivoted on until no fault is left. Meanwhile the best
proved answer is kept, and is the result if no attempt settles the matter or a limit comes first.
"""

import numpy as np

from efi.driver.recovery import ATTEMPTS, LAST_RESORTS, in_rationals
from efi.kernel.tolerances import EPSILON, FAINTEST_GAIN, SPARE_DIGITS
from efi.model import certificates
from efi.model.arrays import Arrays, Floats
from efi.model.audit import Audit
from efi.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from efi.model.certificates import audit, contradiction, proves_optimal
from efi.model.control import Control, Halt
from efi.model.magnitudes import span
from efi.model.options import Options
from efi.model.outcomes import INFEASIBLE, OPTIMAL, TROUBLE, UNBOUNDED, USER_LIMITS, WORK_LIMIT
from efi.model.result import Method, Result
from efi.transforms.widening import Widening

OPTIONAL_WORK = 1e7  # of an attempt once an answer is proved, and as much again as the solve has taken so far


def certify(lp: Arrays, claim: Result, control: Control, wide: bool, refine: Method) -> Result:
    """A proved verdict, a limit, or TROUBLE."""
    if claim.outcome in USER_LIMITS:
        return claim
    proved = checked(lp, claim, control.options)
    if proved and not wide and _is_clear(lp, proved, control.options):
        return proved
    search = _Search(lp, claim, proved, control)
    for attempt in (refine, *ATTEMPTS):
        if search.is_ended_by(attempt):
            break
    return search.result()._replace(sizes=claim.sizes)


def checked(lp: Arrays, claim: Result, options: Options) -> Result | None:
    """The claim, with the audit of an optimum, if its certificate holds for this LP."""
    feasibility, optimality = options.feasibility_tolerance, options.optimality_tolerance
    if claim.outcome == OPTIMAL:
        errors = audit(lp, claim.x, claim.duals, claim.tails)
        return claim._replace(audit=errors) if proves_optimal(errors, feasibility, optimality) else None
    if claim.ray is None:
        return None
    if claim.outcome == INFEASIBLE:
        return claim if certificates.proves_infeasible(lp, claim.ray, claim.tails) else None
    return claim if certificates.proves_unbounded(lp, claim.x, claim.ray, claim.tails, feasibility) else None


def _is_clear(lp: Arrays, proved: Result, options: Options) -> bool:
    """Whether a proved claim has digits to spare."""
    feasibility = SPARE_DIGITS * options.feasibility_tolerance
    if proved.audit is not None and proved.basis is not None:
        gains = proved.audit.dual > FAINTEST_GAIN and _has_faint_gains(
            proved.audit, proved.basis, proved.duals
        )
        optimality = SPARE_DIGITS * options.optimality_tolerance
        return not gains and proves_optimal(proved.audit, feasibility, optimality)
    assert proved.ray is not None
    if proved.outcome == UNBOUNDED:
        endless = certificates.improves_for_ever(lp, proved.ray, strict=True)
        return endless and certificates.is_feasible(lp, proved.x, None, feasibility)
    found = contradiction(lp, proved.ray, None, strict=True)
    return found.holds and not Widening(lp, options.feasibility_tolerance).may_excuse(found)


def _has_faint_gains(errors: Audit, basis: Basis, duals: Floats) -> bool:
    """A faint price may gain much, if nearly dependent columns let a nonbasic variable move far."""
    status, price = np.append(basis.col_status, basis.row_status), np.append(errors.reduced_costs, duals)
    attracted = (status != BASIC) & (status != np.where(price > 0, AT_LOWER, AT_UPPER))
    return bool(np.count_nonzero(attracted & (errors.price_errors > FAINTEST_GAIN)))


class _Search:
    """`last` is where the attempts stand, `proved` the best answer, `settled` the latest settled verdict."""

    def __init__(self, lp: Arrays, claim: Result, proved: Result | None, control: Control) -> None:
        self.lp, self.last, self.proved, self.control = lp, claim, proved, control
        self.settled: Result | None = None
        self.widening = Widening(lp, control.options.feasibility_tolerance)

    def is_ended_by(self, attempt: Method) -> bool:
        while not (self.proved and attempt in LAST_RESORTS):
            if (result := self._try(attempt)).outcome == WORK_LIMIT:
                break
            self.last, proved = result, checked(self.lp, result, self.control.options)
            if proved and proved.outcome == INFEASIBLE and self._widen(proved):
                continue
            if proved and not _is_worse(proved, self.proved):
                self.proved = proved
            if result.settled and not self.widening.moves:
                self.settled = result
            # Where the entries span more than a double holds, even a fault in the 30th digit can matter.
            is_sure = proved is not None and span((self.lp.value,)) * EPSILON < 1
            return result.outcome in USER_LIMITS or (result.settled and (is_sure or attempt is in_rationals))
        return False

    def result(self) -> Result:
        if self.proved and not self._is_refuted(self.proved):
            return self.proved
        return (
            self.last if self.last.outcome in USER_LIMITS else self.last._replace(outcome=TROUBLE, ray=None)
        )

    def _try(self, attempt: Method) -> Result:
        most_work = OPTIONAL_WORK + self.control.totals.work
        control = self.control.limited((lambda _: most_work) if self.proved else None)
        try:
            return self.widening.undo(attempt(self.widening.apply(self.lp), self.last, control))
        except (Halt, KeyboardInterrupt) as halt:
            return self.last._replace(outcome=control.halted_by(halt), ray=None, settled=False)

    def _widen(self, infeasible: Result) -> bool:
        """Move the bounds if they conflict only slightly. If no point comes of it, the ray is the answer."""
        assert infeasible.ray is not None
        found = contradiction(self.widening.apply(self.lp), infeasible.ray, infeasible.tails, strict=True)
        has_point = self.proved is not None and self.proved.outcome != INFEASIBLE
        if not ((has_point or self.widening.may_excuse(found)) and self.widening.absorb(found)):
            return False
        self.control.log("The bounds conflict by less than the tolerance: moving them apart")
        self.last = infeasible._replace(ray=None, settled=False)
        self.proved = self.proved if has_point else infeasible
        return True

    def _is_refuted(self, answer: Result) -> bool:
        """A settled verdict may have no proof in doubles, and yet show that a proved answer is wrong.

        Not so a Farkas ray: if it fails its check, the miss is far too small to count.
        """
        settled = self.settled
        if settled is None or settled.basis is answer.basis or settled.outcome == INFEASIBLE:
            return False
        if settled.outcome != answer.outcome or answer.audit is None:
            return settled.outcome != answer.outcome
        optimum = audit(self.lp, settled.x, None, settled.tails).objective
        allowed = self.control.options.optimality_tolerance * (1 + abs(optimum))
        return not abs(answer.audit.objective - optimum) <= allowed


def _is_worse(answer: Result, other: Result | None) -> bool:
    """Of two optima, one with faults is the worse, or the one with the larger residual if both have some."""
    if other is None or answer.faultless or (new := answer.audit) is None or (old := other.audit) is None:
        return False
    return other.faultless or max(new.primal, new.dual, new.gap) > max(old.primal, old.dual, old.gap)
