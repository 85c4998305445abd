"""Limits, reports and the trace of a run.

The iterations hold no GIL. A few times a second the monitor takes it to report, which is also when
Python raises KeyboardInterrupt.
"""

from __future__ import annotations

from collections.abc import Callable

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import perf_counter
    from efi.model.outcomes import INTERRUPTED, ITERATION_LIMIT, PROCEED, TIME_LIMIT, WORK_LIMIT

REPORT_SECONDS = cython.declare(cython.double, 0.1)


class Monitor:
    """`report` returns True to stop the run. It is called before the first iteration, too."""

    def __init__(self, state: State, tracing: bool, report: Callable[[], bool]) -> None:
        self.arena = Arena()
        self.state, self.report, self.tracing = state, report, tracing
        self.record = self.arena.doubles(0)
        self.events = self.capacity = 0

    def begin(self, seconds: float, iterations: float, allow: Callable[[State], float] | None) -> None:
        """`allow` gives the total work that the run may reach, and is asked again when it has."""
        self.next_report = self.last_time = perf_counter()
        self.deadline, self.iteration_limit = self.last_time + seconds, iterations
        self.allow, self.work_limit, self.last_work = allow, 0.0 if allow else np.inf, 0.0

    def check(self) -> cython.int:
        """PROCEED, or the reason not to make another iteration."""
        if self.state.iterations >= self.iteration_limit:
            return ITERATION_LIMIT
        if self.state.total_work() >= self.work_limit:
            with cython.gil:
                self.work_limit = self.allow(self.state)  # type: ignore[misc]
            if self.state.total_work() >= self.work_limit:
                return WORK_LIMIT
        now = perf_counter()
        if now >= self.deadline:
            return TIME_LIMIT
        if now >= self.next_report:
            with cython.gil:
                if self.report():
                    return INTERRUPTED
            self.next_report = perf_counter() + REPORT_SECONDS
        return PROCEED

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
            self.record[k], self.record[k + 1], self.record[k + 2] = (
                age,
                now - self.last_time,
                work - self.last_work,
            )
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
