"""What a method must obey, and where it reports.

A Control never changes: a step that needs other terms derives a new one. All that derive from one share its
stop flag. A method keeps its own counts while it runs, and adds them to the totals when it ends.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from time import perf_counter
from typing import NamedTuple

import numpy as np

from efi.kernel.team import Team
from efi.model.arrays import Flags
from efi.model.log import Log
from efi.model.options import Options
from efi.model.outcomes import INTERRUPTED, PROCEED, TIME_LIMIT, Outcome
from efi.model.solution import Progress

CALLED_OFF, CTRL_C = 1, 2  # in the stop flag

# From the work that a method has yet to add to the totals, to what that may reach. It asks again when it has.
WorkLimit = Callable[[float], float]


class Halt(Exception):
    """Unwinds presolve or an inversion, which have no result part way. Never reaches the user."""


@dataclass
class Totals:
    iterations: int = 0
    reinversions: int = 0
    work: float = 0.0
    simplex_seconds: float = 0.0
    traces: list[np.ndarray] = field(default_factory=list)


class Control(NamedTuple):
    options: Options
    started: float
    stop_flag: Flags  # one cell, which kernels read without the GIL
    log: Log
    totals: Totals
    scale: float = 1.0  # the user's objective is scale * that of the LP in hand + offset
    offset: float = 0.0
    purpose: str = ""  # of an auxiliary LP, which has an optimum and an objective of its own
    work_limit: WorkLimit | None = None
    team: Team | None = None  # None: the method works alone

    @classmethod
    def start(cls, options: Options) -> "Control":
        return cls(options, perf_counter(), np.zeros(1, np.int8), Log(options.log), Totals())

    def limited(self, work_limit: WorkLimit | None) -> "Control":
        return self._replace(work_limit=work_limit)

    def allowing(self, work: float) -> "Control":
        """So much more work, for all methods together, within any limit that there is already."""
        totals, last, outer = self.totals, self.totals.work + work, self.work_limit or (lambda _: math.inf)
        return self.limited(lambda uncounted: min(outer(uncounted), last - totals.work))

    @property
    def seconds(self) -> float:
        return perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.options.time_limit is None else self.options.time_limit - self.seconds

    @property
    def iterations_left(self) -> float:
        limit = self.options.iteration_limit
        return math.inf if limit is None else limit - self.totals.iterations

    @property
    def heard_ctrl_c(self) -> bool:
        return bool(self.stop_flag[0] == CTRL_C)

    @property
    def is_watched(self) -> bool:
        return bool(self.options.log or self.options.callback)

    def reason_to_stop(self) -> Outcome:
        return INTERRUPTED if self.stop_flag[0] else TIME_LIMIT if self.seconds_left <= 0 else PROCEED

    def is_out_of_work(self, uncounted: float = 0.0) -> bool:
        return self.work_limit is not None and self.work_limit(uncounted) <= uncounted

    def check(self) -> None:
        if reason := self.reason_to_stop():
            raise Halt(reason)

    def halted_by(self, halt: Halt | KeyboardInterrupt) -> Outcome:
        if isinstance(halt, Halt):
            return halt.args[0]
        self.stop_flag[0] = CTRL_C
        return INTERRUPTED

    def report(self, phase: str, iterations: int, objective: float, infeasibility: float) -> None:
        """`iterations` are those not yet in the totals."""
        objective = math.nan if self.purpose else self.scale * objective + self.offset
        iterations += self.totals.iterations
        self.tell(Progress(self.purpose or phase, iterations, self.seconds, objective, infeasibility))

    def tell(self, progress: Progress) -> None:
        self.log.show(progress)
        if self.options.callback is not None and self.options.callback(progress):
            self.stop_flag[0] = max(self.stop_flag[0], CALLED_OFF)
