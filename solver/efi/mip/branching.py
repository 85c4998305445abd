"""Reliability branching (Achterberg, Koch and Martin, 2005).

Fractional columns are ranked by their pseudocosts. One whose pseudocosts rest on too few branchings is tried
instead: both its branches are propagated and given some iterations. That is strong branching. If one of them
is cut off, the node takes the other bound and needs no branching.
"""

import cython

from efi.kernel.arena import Arena
from efi.mip.domain import Domain
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.relaxation import Relaxation

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import INFINITY, ceil
    from efi.model.outcomes import CUTOFF, INFEASIBLE, INTERRUPTED, OPTIMAL, PROCEED, TIME_LIMIT, WORK_LIMIT

RELIABLE = cython.declare(cython.double, 4.0)  # branchings each way
LOOKAHEAD = cython.declare(cython.int, 8)  # trials in a row that better nothing
TRIAL_ITERATIONS = cython.declare(cython.double, 100.0)


class Branching:
    """After `choose`: `column` at `value`, with bounds for its branches. After CUTOFF: a `forced` bound."""

    def __init__(self, lp: Relaxation, pseudocosts: Pseudocosts) -> None:
        self.arena = arena = Arena()
        self.lp, self.pseudocosts = lp, pseudocosts
        self.domain: Domain = lp.domain
        self.key, self.candidate = arena.doubles(lp.columns), arena.ints(lp.columns)
        self.point = arena.doubles(lp.columns)
        self.trial_bound, self.child_bound = arena.doubles(2), arena.doubles(2)  # up, and then down
        self.column = self.forced = 0
        self.value = self.forced_value = self.work = 0.0

    def choose(self, allowance: cython.double) -> cython.int:
        """Trials stop once they have taken this much work in all."""
        count, objective = self._rank(), self.lp.objective
        best = -1.0
        failures: cython.int = 0
        is_saved: cython.bint = False
        for k in range(count):
            j, score = self.candidate[k], -self.key[k]
            self.trial_bound[0] = self.trial_bound[1] = objective
            if self.pseudocosts.reliability(j) < RELIABLE and self.work < allowance:
                if not is_saved:
                    self.lp.checkpoint.save()
                is_saved, before = True, self.domain.clock.work
                outcome = self._try_both(j, objective)
                self.work += self.domain.clock.work - before
                if outcome != PROCEED:
                    return outcome
                score = self.pseudocosts.score(
                    j, self.trial_bound[0] - objective, self.trial_bound[1] - objective
                )
                failures += 1
            if score > best:
                best, failures, self.column, self.value = score, 0, j, self.point[j]
                self.child_bound[0], self.child_bound[1] = self.trial_bound[0], self.trial_bound[1]
            if failures >= LOOKAHEAD:
                break
        return PROCEED

    def _rank(self) -> cython.int:
        for k in range(self.lp.fractions):
            j = self.candidate[k] = self.lp.fractional[k]
            value = self.point[j] = self.lp.value[j]
            up = self.pseudocosts.expected_gain(2 * j, ceil(value) - value)
            down = self.pseudocosts.expected_gain(2 * j + 1, ceil(-value) + value)
            self.key[k] = -self.pseudocosts.score(j, up, down)
        sort_by(self.key, self.candidate, self.lp.fractions)
        self.domain.clock.count(100.0 * self.lp.fractions)
        return self.lp.fractions

    def _try_both(self, j: cython.int, objective: cython.double) -> cython.int:
        for side in range(2):
            value = -self.point[j] if side else self.point[j]
            outcome = self._try(2 * j + side, value, objective)
            if outcome == INFEASIBLE or outcome == CUTOFF:
                self.forced, self.forced_value = 2 * j + 1 - side, ceil(-value)
                return CUTOFF
            if TIME_LIMIT <= outcome <= INTERRUPTED:
                return outcome
        return PROCEED

    def _try(self, s: cython.int, value: cython.double, objective: cython.double) -> cython.int:
        length = self.domain.length
        self.domain.tighten(s, ceil(value))
        outcome: cython.int = INFEASIBLE
        if self.domain.propagate():
            outcome = self.lp.solve(TRIAL_ITERATIONS, False)
            has_bound: cython.bint = outcome == OPTIMAL or outcome == WORK_LIMIT or outcome == CUTOFF
            if has_bound and self.lp.objective < INFINITY:
                self.trial_bound[s & 1] = max(objective, self.lp.objective)
                self.pseudocosts.note_gain(s, self.lp.objective - objective, ceil(value) - value)
            if outcome == OPTIMAL and not self.lp.fractions:
                self.lp.offer_point()
            self.lp.checkpoint.go_back()
        self.pseudocosts.note_trial(
            s, self.domain.length - length, outcome == INFEASIBLE or outcome == CUTOFF
        )
        self.domain.undo(length)
        return outcome
