"""The solves of one job: they obey the user's limits, and count the work by which jobs share the cores."""

import math
import time
from dataclasses import dataclass, field, replace
from threading import Event
from typing import Any

import efi
from efi import LinearProgram, Options, Solution, Status

_CALL, _NONZERO = 5e5, 30.0  # the work of setting up an LP, in efi's units


class Stopped(Exception):
    """A limit of the user's, or Ctrl-C."""

    def __init__(self, status: Status) -> None:
        self.status = status


@dataclass(frozen=True)
class Limits:
    options: Options
    started: float = field(default_factory=time.perf_counter)
    stop: Event = field(default_factory=Event)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.options.time_limit is None else self.options.time_limit - self.seconds

    def allowed_gap(self, cost: float) -> float:
        """How far below a plan's cost the bound may be, for the plan to count as optimal."""
        options = self.options
        return max(options.absolute_gap, options.gap * abs(cost) if cost else 0.0) if cost < math.inf else 0.0


class Effort:
    def __init__(self, limits: Limits, threads: int | None = 1) -> None:
        self.limits, self.work, self.iterations = limits, 0.0, 0
        self._options = replace(
            limits.options,
            threads=threads,
            log=False,
            trace=False,
            callback=lambda _: limits.stop.is_set(),
            node_limit=None,
        )

    def solve(self, lp: LinearProgram, solver: efi.Solver | None = None, /, **arguments: Any) -> Solution:
        """A search for whole numbers that is cut short returns what it has. The next solve then stops."""
        if self.limits.stop.is_set():
            raise Stopped(Status.interrupted)
        if (seconds := self.limits.seconds_left) <= 0:
            raise Stopped(Status.time_limit)
        solution = (solver or efi).solve(lp, self._options, time_limit=seconds, **arguments)
        self.work += solution.statistics.work + _CALL + _NONZERO * lp.matrix.nnz
        self.iterations += solution.iterations
        if solution.status == Status.interrupted:
            self.limits.stop.set()
        is_cut_short = solution.status in (Status.time_limit, Status.interrupted)
        if solution.status == Status.iteration_limit or (is_cut_short and not lp.is_discrete):
            raise Stopped(solution.status)
        return solution
