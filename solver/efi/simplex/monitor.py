"""Limits, reports and the trace of a run.

The iterations hold no GIL, and read the stop flag without it. A few times a second the monitor takes it to
report, which is also when Python raises KeyboardInterrupt.
"""

from collections.abc import Callable

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.model.control import Control
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import PyErr_CheckSignals, perf_counter
    from efi.model.outcomes import INTERRUPTED, ITERATION_LIMIT, PROCEED, TIME_LIMIT, WORK_LIMIT

REPORT_SECONDS = cython.declare(cython.double, 0.1)


class Monitor:
    def __init__(self, state: State, tracing: bool) -> None:
        self.arena = Arena()
        self.state, self.tracing = state, tracing
        self.record, self.capacity = self.arena.doubles(0), 0
        self.activity = ""  # with {} for the phase
        self.true_figures: Callable[[], tuple[float, float]] | None = None  # of a magnified LP

    def begin(self, control: Control) -> None:
        """The first report comes before the first iteration."""
        self.control, self.stop_flag = control, Arena().borrow_flags(control.stop_flag)
        self.state.inverse.watch.look = control.check
        self.next_report = self.last_time = perf_counter()
        self.deadline, self.iteration_limit = self.last_time + control.seconds_left, control.iterations_left
        self.work_limit, self.last_work, self.events = 0.0 if control.work_limit else np.inf, 0.0, 0

    def check(self) -> cython.int:
        """PROCEED, or the reason not to make another iteration."""
        if self.state.iterations >= self.iteration_limit:
            return ITERATION_LIMIT
        if self.state.total_work() >= self.work_limit:
            with cython.gil:
                self.work_limit = self.control.work_limit(self.state.total_work())  # type: ignore[misc]
            if self.state.total_work() >= self.work_limit:
                return WORK_LIMIT
        now = perf_counter()
        if now >= self.deadline:
            return TIME_LIMIT
        if now >= self.next_report:
            with cython.gil:
                self._report()
            self.next_report = perf_counter() + REPORT_SECONDS
        return INTERRUPTED if self.stop_flag[0] else PROCEED

    def _report(self) -> None:
        PyErr_CheckSignals()
        if self.control.is_watched:
            phase = self.activity.format(self.state.phase)
            objective, infeasibility = self.state.objective(), self.state.infeasibility()
            if self.true_figures:
                phase, (objective, infeasibility) = "refinement", self.true_figures()
            elif phase == "dual phase 1":  # which solves an LP with other bounds
                objective = np.nan
            self.control.report(phase, self.state.iterations, objective, infeasibility)

    def note(self, age: cython.int) -> cython.int:
        """Charge the time and work since the last note to an event of this age; a negative age drops them."""
        if not self.tracing:
            return 0
        now, work = perf_counter(), self.state.total_work()
        if age >= 0:
            if self.events == self.capacity:
                self.capacity = 2 * self.capacity + 1024
                self.record = self.arena.resize_doubles(self.record, 3 * self.capacity)
            k = 3 * self.events
            self.record[k] = age
            self.record[k + 1], self.record[k + 2] = now - self.last_time, work - self.last_work
            self.events += 1
        self.last_time, self.last_work = now, work
        return 0

    def trace(self) -> np.ndarray:
        """A row of age, seconds and work for each event."""
        table = np.empty(3 * self.events)
        cell = self.arena.borrow_doubles(table)
        for k in range(3 * self.events):
            cell[k] = self.record[k]
        return table.reshape(-1, 3)
