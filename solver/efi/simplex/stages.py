"""A simplex run that is made in stages. Its pivots are those of one run, wherever the stages end."""

from collections.abc import Iterator
from dataclasses import replace
from time import perf_counter

import numpy as np

from efi.model.arrays import Arrays
from efi.model.control import Control, Halt, Totals
from efi.model.outcomes import WORK_LIMIT, Outcome
from efi.model.result import Result
from efi.simplex.engine import Engine
from efi.simplex.starting_basis import slack_basis


class StagedDual:
    """From the slack basis. `advance` does not touch the control's totals, so any thread may call it."""

    def __init__(self, lp: Arrays, control: Control) -> None:
        self.engine, self.outcome, self.seconds = Engine(lp, control.options), WORK_LIMIT, 0.0
        self.limit = np.zeros(1)  # a cell, since a closure over `self` would keep it all from being freed
        limit = self.limit
        self.control = control.limited(lambda _: limit[0])
        self.engine.begin(self.control)
        self.turns: Iterator[int] | None = None

    @property
    def work(self) -> float:
        return self.engine.state.counted_work()

    @property
    def iterations(self) -> int:
        return self.engine.state.iterations

    def infeasibilities(self) -> int:
        return self.engine.state.count_violations()

    def advance(self, work: float) -> None:
        """By about so much, unless it ends sooner."""
        self.limit[0], started = self.work + work, perf_counter()
        try:
            with np.errstate(all="ignore"):  # each thread has its own setting
                if self.turns is None:
                    self.engine.start_from(slack_basis(self.engine.lp))
                    self.turns = self.engine.turns("dual")
                self.outcome = Outcome(next(self.turns))
        except (Halt, KeyboardInterrupt) as halt:
            self.outcome = self.control.halted_by(halt)
        self.seconds += perf_counter() - started

    def fall_silent(self) -> None:
        """The log and the callback belong to the caller's thread."""
        quiet = replace(self.control.options, log=False, callback=None)
        self.engine.monitor.control = self.control._replace(options=quiet)

    def count_in(self, totals: Totals) -> None:
        """Its pivots so far, though not its work."""
        totals.iterations += self.iterations
        totals.reinversions += self.engine.reinversion.count
        totals.simplex_seconds += self.seconds
        if self.control.options.trace:
            totals.traces.append(self.engine.monitor.trace())

    def end(self, control: Control) -> Result:
        control.totals.simplex_seconds += self.seconds
        return self.engine.end(control, self.outcome)
