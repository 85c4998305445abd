"""Method selection: a race between the dual simplex method and PDHG with its crossover.

Which is faster cannot be told beforehand, and either may be a hundred times slower. So both run, and a wrong
guess costs a bounded share. The dual method forecasts its own whole work, by a figure that is seldom too
high:

    forecast = work so far + infeasibilities * the pivots that one has taken * the recent work of a pivot

PDHG may spend about half of that. Whenever it has, the dual method goes on, until it ends or its
forecast rises. So if the dual method wins, PDHG has cost less than it did. Where the inverse is dense, as
stocks and shipments make it, the forecast soon dwarfs PDHG's work, and the dual method hardly runs.

The race goes in laps of counted work. With a second thread both run a lap at once, and otherwise in turn.
Either way, the dual method wins if it ends within a lap that PDHG has begun. So threads never change the
answer.
"""

from collections import deque
from dataclasses import replace
from functools import partial
from typing import Self

from efi.kernel.crew import Crew
from efi.kernel.processor import usable_cores
from efi.model.arrays import Arrays
from efi.model.control import Control
from efi.model.outcomes import VERDICTS, WORK_LIMIT
from efi.model.result import Result
from efi.simplex.stages import StagedDual

# What PDHG and its crossover cost at the least: passes over the matrix, and work whatever its size.
LEAST_PASSES, LEAST_WORK = 250.0, 2e5
SMALL_WORK = 4e7  # a few hundredths of a second, which PDHG may spend whatever the forecast
STAGE_PASSES, STAGE_SHARE = 5.0, 0.2  # a stage of either: at least, and as a share of its work so far
RECENT_STAGES = 3
LONGEST_LAP = 5e7  # so that limits are seen, and progress is reported, several times a second
FORECAST_SHARE = 0.45  # that PDHG may spend
LEAST_SHARE = 0.02  # of PDHG's work, which the dual method gets whatever its forecast
PIVOT_GROWTH = 10.0  # that is expected of pivots, for as long as they cost less than a pass
MOST_PIVOTS_EACH = 15.0  # that an infeasibility is expected to take, where their number hardly falls
SUNK_SHARE, OVERDUE = 0.15, 5.0  # these end the head start sooner or later, and so only steer the speed
NONZEROS_PER_THREAD = 50_000


def crew_for(lp: Arrays, control: Control) -> Crew:
    threads = control.options.threads or usable_cores()
    return Crew(min(threads, 2 + len(lp.value) // NONZEROS_PER_THREAD))


class Race:
    """On entry the dual method has run for as long as it was likely to be quicker.

    If the race is still on, run its rival under `paced`, and then ask `is_lost_by_dual`.
    """

    def __init__(self, lp: Arrays, control: Control) -> None:
        self.lp, self.control, self.dual = lp, control, StagedDual(lp, control)
        self.least_work = LEAST_PASSES * lp.pass_work + LEAST_WORK
        self.least_stage = STAGE_PASSES * lp.pass_work + LEAST_WORK / 10
        self.forecast = self.work_left = self.lap_start = self.lap_end = 0.0
        self.stages = deque[tuple[float, int]](maxlen=RECENT_STAGES)  # work and pivots as each began
        self.most_faults = 0
        self.crew: Crew | None = None

    def __enter__(self) -> Self:
        while self.dual.outcome == WORK_LIMIT and self._is_quicker():
            self._advance()
        totals = self.control.totals
        self.before = replace(totals, traces=list(totals.traces))
        if self.dual.outcome == WORK_LIMIT:
            self.dual.fall_silent()
            self.dual.count_in(totals)
            self.crew = crew_for(self.lp, self.control).__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        if self.crew:
            self.crew.__exit__()

    @property
    def is_on(self) -> bool:
        return self.crew is not None

    def paced(self, control: Control) -> Control:
        """Methods under this control say WORK_LIMIT once the dual method has won."""
        assert self.crew
        return control._replace(work_limit=self._pace, team=self.crew.team)

    def is_lost_by_dual(self) -> bool:
        """If so, its work counts, but of its pivots only the head start."""
        assert self.crew
        self.crew.wait()
        if self.dual.outcome in VERDICTS:
            return False
        self.control.totals.work += self.dual.work
        return True

    def dual_result(self) -> Result:
        """The rival counts with its work up to the last lap, which threads do not change."""
        vars(self.control.totals).update(vars(self.before), work=self.before.work + self.lap_start)
        return self.dual.end(self.control)

    def _is_quicker(self) -> bool:
        """Work already done counts too, since an end that has long seemed near may keep receding."""
        work, left = self.dual.work, self.work_left
        is_overdue = work > OVERDUE * left + self.least_work / 2 + SMALL_WORK / 8
        return left + SUNK_SHARE * work < self.least_work and not is_overdue

    def _pace(self, uncounted: float) -> float:
        assert self.crew
        spent = self.control.totals.work - self.before.work + uncounted
        if spent >= self.lap_end:
            self.crew.wait()
            if self.dual.outcome in VERDICTS:
                return 0.0
            is_racing = self.dual.outcome == WORK_LIMIT
            self.lap_start = spent
            lap_end = spent + self._stage_after(spent)
            if is_racing and self._is_behind(lap_end):
                self.crew.send(partial(self._catch_up, lap_end))
            self.lap_end = lap_end
        if self.crew.is_idle and self.dual.outcome in VERDICTS:
            return 0.0
        return uncounted + max(self.lap_end - spent, 1.0)

    def _stage_after(self, work: float) -> float:
        return min(max(self.least_stage, STAGE_SHARE * work), LONGEST_LAP)

    def _is_behind(self, rival_work: float) -> bool:
        allowed = max(self.least_work, SMALL_WORK, FORECAST_SHARE * self.forecast)
        return rival_work > allowed or self.dual.work < LEAST_SHARE * rival_work

    def _catch_up(self, rival_work: float) -> None:
        while self.dual.outcome == WORK_LIMIT and self._is_behind(rival_work):
            self._advance()

    def _advance(self) -> None:
        dual = self.dual
        self.stages.append((dual.work, dual.iterations))
        dual.advance(self._stage_after(dual.work))
        work, iterations = self.stages[0]
        if dual.outcome == WORK_LIMIT and dual.iterations > iterations:
            recent = (dual.work - work) / (dual.iterations - iterations)
            pivot_work = min(PIVOT_GROWTH * recent, max(recent, self.lp.pass_work))
            faults = dual.infeasibilities()
            self.most_faults = max(self.most_faults, faults)
            each = min(max(dual.iterations / max(self.most_faults - faults, 1), 1), MOST_PIVOTS_EACH)
            # No more than the columns can enter the basis.
            self.work_left = min(faults, self.lp.columns) * pivot_work
            self.forecast = max(self.forecast, dual.work + min(each * faults, self.lp.columns) * pivot_work)
