"""What all the simplex work of one solve shares: its limits, its log and its totals."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

import numpy as np

from efi.model.options import Options
from efi.model.solution import Progress, Trace

LOG_SECONDS = 1.0


class OutOfTime(Exception):
    """Ends presolve or an inversion at the time limit. Never reaches the user."""


class Run:
    def __init__(self, options: Options, sense: float = 1.0, offset: float = 0.0) -> None:
        self.options = options
        self.sense, self.offset = sense, offset  # the user's objective is sense * minimised + offset
        self.cost_scale = 1.0  # of the LP in hand
        self.started = perf_counter()
        self.iterations = self.reinversions = self.basis_nonzeros = self.inverse_nonzeros = 0
        self.work = self.simplex_seconds = 0.0
        self.traces: list[np.ndarray] = []
        self.size = (0, 0)  # after presolve
        self.called_off = self.interrupted = False  # by the callback, and by Ctrl-C
        self.purpose = ""  # of the LP in hand, if its objective is not the user's
        self.may_diverge = True  # until the LPs in hand are known to have an optimum
        self._next_log = 0.0
        self._logged_phase = ""

    @property
    def seconds(self) -> float:
        return perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.options.time_limit is None else self.options.time_limit - self.seconds

    @property
    def iterations_left(self) -> float:
        return (
            math.inf
            if self.options.iteration_limit is None
            else self.options.iteration_limit - self.iterations
        )

    @property
    def stopped(self) -> bool:
        return self.called_off or self.interrupted

    @contextmanager
    def auxiliary(self, purpose: str) -> Iterator[None]:
        self.purpose = purpose
        try:
            yield
        finally:
            self.purpose = ""

    @property
    def is_watched(self) -> bool:
        return bool(self.options.log or self.options.callback)

    def check_time(self) -> None:
        if self.seconds_left <= 0:
            raise OutOfTime

    def log(self, line: str) -> None:
        if callable(self.options.log):
            self.options.log(line)
        elif self.options.log:
            print(line, flush=True)

    def report(self, phase: str, iterations: int, scaled_objective: float, infeasibility: float) -> None:
        """`iterations` are those not yet in the total."""
        objective = self.sense * scaled_objective / self.cost_scale + self.offset
        if self.purpose:
            phase, objective = self.purpose, math.nan
        progress = Progress(phase, self.iterations + iterations, self.seconds, objective, infeasibility)
        if progress.phase != self._logged_phase or progress.seconds >= self._next_log:
            if not self._logged_phase:
                self.log(
                    f"{'phase':<16}{'iterations':>11}{'objective':>18}{'infeasibility':>15}{'seconds':>9}"
                )
            shown = "-" if math.isnan(objective) else f"{objective:.9g}"
            self.log(
                f"{progress.phase:<16}{progress.iterations:>11,}{shown:>18}"
                f"{progress.infeasibility:>15.3g}{progress.seconds:>9.2f}"
            )
            self._logged_phase, self._next_log = progress.phase, progress.seconds + LOG_SECONDS
        if self.options.callback is not None and self.options.callback(progress):
            self.called_off = True

    def trace(self) -> Trace | None:
        if not self.options.trace:
            return None
        age, seconds, work = np.concatenate([np.empty((0, 3)), *self.traces]).T
        return Trace(age.astype(np.int32), seconds.copy(), work.copy())
