"""From what a method claims to a verdict that is proved on the LP as given.

The check of a claim has tolerances, and where the LP's numbers span a wide range, a fault within them can
grow to any size. So a claim stands as it is only if the numbers are ordinary and it passes with digits to
spare. Any other is settled: its basis is refined, and pivoted on until no fault is left. Meanwhile the best
proved answer is kept, and is the result if no attempt settles the matter or a limit comes first.
"""

import numpy as np

from efi.driver.recovery import ATTEMPTS, Attempt, in_rationals
from efi.kernel.tolerances import EPSILON, FAINTEST_GAIN, SPARE_DIGITS
from efi.model import certificates
from efi.model.arrays import Arrays
from efi.model.control import OutOfTime, Run
from efi.model.outcomes import BASIC
from efi.model.result import STOPS, Vertex
from efi.model.solution import Status
from efi.transforms.widening import Widening


def certify(lp: Arrays, claim: Vertex, run: Run, wide: bool) -> Vertex:
    """A proved verdict, or a stop, or numerical_trouble. `wide` is for the LP as the user gave it."""
    if claim.status in STOPS:
        return claim
    if (proved := checked(lp, claim, run)) and not wide and _is_clear(lp, proved, run):
        return proved
    figures = run.basis_nonzeros, run.inverse_nonzeros  # which stay those of the solve itself
    search = _Search(lp, claim, proved, run)
    for attempt in ATTEMPTS:
        if search.is_ended_by(attempt):
            break
    run.basis_nonzeros, run.inverse_nonzeros = figures
    return search.result()


def checked(lp: Arrays, vertex: Vertex, run: Run) -> Vertex | None:
    """The vertex, with the audit of an optimum, if it proves its status on this LP."""
    feasibility, optimality = run.options.feasibility_tolerance, run.options.optimality_tolerance
    if vertex.status == Status.optimal:
        audit = certificates.audit(lp, vertex.x, vertex.duals, vertex.tails)
        return (
            vertex._replace(audit=audit)
            if certificates.proves_optimal(audit, feasibility, optimality)
            else None
        )
    if vertex.ray is None:
        return None
    if vertex.status == Status.infeasible:
        return vertex if certificates.proves_infeasible(lp, vertex.ray, vertex.tails) else None
    return (
        vertex if certificates.proves_unbounded(lp, vertex.x, vertex.ray, vertex.tails, feasibility) else None
    )


def _is_clear(lp: Arrays, proved: Vertex, run: Run) -> bool:
    """Whether a proved claim has digits to spare."""
    feasibility = SPARE_DIGITS * run.options.feasibility_tolerance
    if proved.audit is not None:
        optimality = SPARE_DIGITS * run.options.optimality_tolerance
        # A faint price may gain much, if nearly dependent columns let a nonbasic variable move far.
        nonbasic = np.concatenate((proved.basis.col_status, proved.basis.row_status)) != BASIC
        gains = np.count_nonzero((proved.audit.price_errors > FAINTEST_GAIN) & nonbasic)
        return not gains and certificates.proves_optimal(proved.audit, feasibility, optimality)
    assert proved.ray is not None
    if proved.status == Status.unbounded:
        endless = certificates.improves_for_ever(lp, proved.ray, strict=True)
        return endless and certificates.is_feasible(lp, proved.x, None, feasibility)
    found = certificates.contradiction(lp, proved.ray, None, strict=True)
    return found.holds and not Widening(lp, run.options.feasibility_tolerance).may_excuse(found)


class _Search:
    """`last` is where the attempts stand, `proved` the best answer, `settled` the latest settled verdict."""

    def __init__(self, lp: Arrays, claim: Vertex, proved: Vertex | None, run: Run) -> None:
        self.lp, self.last, self.proved, self.run = lp, claim, proved, run
        self.settled: Vertex | None = None
        self.widening = Widening(lp, run.options.feasibility_tolerance)

    def is_ended_by(self, attempt: Attempt) -> bool:
        while (vertex := self._try(attempt)) is not None:
            self.last, proved = vertex, checked(self.lp, vertex, self.run)
            if proved and proved.status == Status.infeasible and self._widen(proved):
                continue
            if proved and not _is_worse(proved, self.proved):
                self.proved = proved
            if vertex.settled and not self.widening.moves:
                self.settled = vertex
            # Where the entries span more than a double holds, even a fault in the 30th digit can matter.
            is_sure = proved is not None and certificates.span((self.lp.value,)) * EPSILON < 1
            return vertex.status in STOPS or (vertex.settled and (is_sure or attempt is in_rationals))
        return False

    def result(self) -> Vertex:
        """Ctrl-C is reported even if there is an answer, or a loop of solves would not hear of it."""
        if self.proved and not self.run.interrupted and not self._is_refuted(self.proved):
            return self.proved
        if self.last.status in STOPS:
            return self.last
        return self.last._replace(status=Status.numerical_trouble, ray=None)

    def _try(self, attempt: Attempt) -> Vertex | None:
        try:
            vertex = attempt(self.widening.posed, self.last, self.run, self.proved is not None)
        except OutOfTime:
            return self.last._replace(status=Status.time_limit, ray=None, settled=False)
        return vertex and self.widening.undo(vertex)

    def _widen(self, infeasible: Vertex) -> bool:
        """Move the bounds if they conflict only slightly. If no point comes of it, the ray is the answer."""
        assert infeasible.ray is not None
        found = certificates.contradiction(self.widening.posed, infeasible.ray, infeasible.tails, strict=True)
        has_point = self.proved is not None and self.proved.status != Status.infeasible
        if not ((has_point or self.widening.may_excuse(found)) and self.widening.absorb(found)):
            return False
        self.run.log("The bounds conflict by less than the tolerance: moving them apart")
        self.last = infeasible._replace(ray=None, settled=False)
        self.proved = self.proved if has_point else infeasible
        return True

    def _is_refuted(self, answer: Vertex) -> bool:
        """A settled verdict may have no proof in doubles, and yet show that a proved answer is wrong.

        Not so a Farkas ray: if it fails its check, the miss is far too small to count.
        """
        settled = self.settled
        if settled is None or settled.basis is answer.basis or settled.status == Status.infeasible:
            return False
        if settled.status != answer.status or answer.audit is None:
            return settled.status != answer.status
        optimum = certificates.audit(self.lp, settled.x, None, settled.tails).objective
        allowed = self.run.options.optimality_tolerance * (1 + abs(optimum))
        return not abs(answer.audit.objective - optimum) <= allowed


def _is_worse(answer: Vertex, other: Vertex | None) -> bool:
    """Of two optima, one with faults is the worse, or the one with the larger residual if both have some."""
    if other is None or answer.faultless or (new := answer.audit) is None or (old := other.audit) is None:
        return False
    return other.faultless or max(new.primal, new.dual, new.gap) > max(old.primal, old.dual, old.gap)
