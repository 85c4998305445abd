"""When a node's LP is better solved from nothing.

After a round of cuts, or a dive's step that fixes hundreds of columns, the dual method has thousands of
pivots to make. On a large plant, presolve and PDHG reach the new optimum in a tenth of that time. So both
costs are learnt as the search goes: that of a fresh start, and that of the dual method for each bound that
it finds violated.
"""

import cython

from efi.driver.cold_start import solve_afresh
from efi.mip.clock import Clock
from efi.model.arrays import Arrays
from efi.model.control import Control
from efi.model.outcomes import Outcome
from efi.model.result import Result
from efi.simplex.engine import Engine
from efi.simplex.starting_basis import starting_statuses

GUESSED_PASSES, SETUP_PASSES, LEAST_WORK = 500.0, 250.0, 1e7
PATIENCE = cython.declare(cython.double, 2.0)  # the dual method may spend this many fresh starts
MANY_VIOLATIONS = cython.declare(cython.int, 20)  # fewer say little about their cost


class FreshStart:
    def __init__(self, lp: Arrays, control: Control, clock: Clock) -> None:
        self.control, self.clock = control, clock
        self.work: cython.double = GUESSED_PASSES * lp.pass_work + LEAST_WORK
        self.work_per_violation = 0.0

    def allowance(self, violations: cython.int) -> cython.double:
        """The work that the dual method may try first. A refusal lowers the forecast, lest it last."""
        if violations >= MANY_VIOLATIONS and violations * self.work_per_violation > self.work:
            self.work_per_violation *= 0.95
            return 0.0
        return PATIENCE * self.work

    def note_dual(self, violations: cython.int, work: cython.double, is_finished: cython.bint) -> None:
        if violations >= MANY_VIOLATIONS:
            self.work_per_violation = (work if is_finished else 3.0 * work) / violations

    def solve(self, lp: Arrays) -> Result:
        before = self.control.totals.work
        self.clock.book(self.control)
        result = solve_afresh(lp, self.control)
        self.clock.book(self.control)
        self.work = self.control.totals.work - before + SETUP_PASSES * lp.pass_work + LEAST_WORK
        self.clock.count(self.work - LEAST_WORK)
        self.control.check()
        return result

    def move(self, engine: Engine) -> bool:
        """To the optimal basis of its LP, if one is found. False if the LP is infeasible."""
        result = self.solve(engine.lp)
        if result.outcome == Outcome.OPTIMAL:
            engine.start_from(starting_statuses(engine.lp, result.basis))
            engine.reinversion.end_solve()
        return result.outcome != Outcome.INFEASIBLE
