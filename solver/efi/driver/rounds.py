"""The LPs that are solved for one answer, and which of their answers stands.

Most LPs take one round. Far bounds are left out at first, and each round puts back those that matter. If the
answer then rests on tiny entries, all that is done once more without them. An answer to such a stand-in
counts only if its certificate holds for the LP as given.
"""

from collections.abc import Iterator

import numpy as np

from efi.driver.certification import checked
from efi.kernel.tolerances import OPTIMALITY
from efi.model.arrays import Arrays
from efi.model.control import Control
from efi.model.magnitudes import is_wide
from efi.model.outcomes import INFEASIBLE, TROUBLE, USER_LIMITS, Outcome
from efi.model.result import Result, unsolved
from efi.transforms.far_bounds import FarBounds
from efi.transforms.tiny_entries import TinyEntries

FAR_ROUNDS = 4  # after which all far bounds come back

Round = tuple[Arrays, Result, bool]  # an LP, a start, and whether the LP is wide with all its bounds


class Rounds:
    """Yields each LP to solve, and takes its certified result through `record`."""

    def __init__(self, lp: Arrays, start: Result, control: Control) -> None:
        self.lp, self.start, self.control = lp, start, control
        self.latest = start
        self.with_tiny_entries: Result | None = None  # the answer in hand, while one without them is sought

    def __iter__(self) -> Iterator[Round]:
        yield from self._near_first(self.lp, self.start)
        if self.latest.outcome not in USER_LIMITS and (tiny := TinyEntries.behind(self.lp, self.latest)):
            self.control.log("The answer may rest on numbers that are rounding residue: solving without them")
            self.with_tiny_entries = self.latest
            yield from self._near_first(tiny.apply(self.lp), unsolved(self.lp))

    def record(self, result: Result) -> None:
        self.latest = result

    def cut_short(self, limit: Outcome) -> None:
        self.latest = self.latest._replace(outcome=limit, ray=None, audit=None)

    def best(self) -> Result:
        first, other = self.with_tiny_entries, self.latest
        if first is None:
            return other
        if other.outcome in USER_LIMITS:
            return other if first.outcome == TROUBLE else first
        proved = checked(self.lp, other, self.control.options)
        return proved if proved and not _is_clearly_better(self.lp, first, proved) else first

    def _near_first(self, lp: Arrays, start: Result) -> Iterator[Round]:
        far, wide = FarBounds.of(lp, start.basis), is_wide(lp)
        for _ in range(FAR_ROUNDS):
            if not far:
                break
            yield far.apply(lp), start, wide
            if self.latest.outcome in (*USER_LIMITS, INFEASIBLE):
                return
            in_the_way = far.put_back_those_in_the_way(lp, self.latest)
            if not in_the_way and (proved := checked(lp, self.latest, self.control.options)):
                self.latest = proved
                return
            self.control.log("Far bounds matter: putting them back")
            start = unsolved(lp, self.latest.basis)
            if not in_the_way:
                break
        yield lp, start, wide


def _is_clearly_better(lp: Arrays, answer: Result, other: Result) -> bool:
    """Whether both are optimal, and the first costs less by more than a small share of its terms."""
    if answer.audit is None or other.audit is None:
        return False
    return other.audit.objective - answer.audit.objective > OPTIMALITY * np.abs(lp.cost * answer.x).sum()
