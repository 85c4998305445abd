"""What all the searches of one solve share: the best point, the bound, the counts and the reports."""

import math
from copy import copy
from dataclasses import replace

import numpy as np

from efi.mip.clock import Clock
from efi.mip.incumbent import Incumbent
from efi.mip.program import MIP
from efi.mip.witness import Witness
from efi.model.control import Control, Halt
from efi.model.log import Log
from efi.model.outcomes import ITERATION_LIMIT, NODE_LIMIT
from efi.model.solution import Progress, relative_gap

REPORT_SECONDS = 0.1


class Campaign:
    """`control` is for the LPs inside, whose reports become the search's. `stages` label the columns."""

    def __init__(
        self, given: MIP, control: Control, stages: np.ndarray | None, witness: Witness | None
    ) -> None:
        self.outer, self.stages, self.witness, self.clock = control, stages, witness, Clock()
        inside = replace(
            control.options, log=False, callback=self._tick if control.is_watched else None, trace=False
        )
        self.control = control._replace(options=inside, log=Log(False))
        self.incumbent = Incumbent(given, self.control, self.clock)
        self.bound, self.nodes, self.random = -math.inf, 0, np.random.RandomState(0)
        self._next_report, self._reported = 0.0, math.inf

    def aside(self, mip: MIP) -> "Campaign":
        """For another program, under the same limits and with no reports of its own."""
        other = copy(self)
        other.incumbent, other.witness = Incumbent(mip, self.control, self.clock), None
        other.outer = self.control._replace(options=replace(self.control.options, callback=None))
        other.bound = -math.inf
        return other

    @property
    def nodes_left(self) -> float:
        limit = self.control.options.node_limit
        return math.inf if limit is None else limit - self.nodes

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, bound)

    def proved_bound(self) -> float:
        return min(self.bound, self.incumbent.objective)

    def check(self) -> None:
        """Report if that is due, and halt at any limit."""
        self.clock.book(self.control)
        self._tick()
        self.control.check()
        if self.control.iterations_left <= 0:
            raise Halt(ITERATION_LIMIT)

    def check_nodes(self) -> None:
        if self.nodes_left <= 0:
            raise Halt(NODE_LIMIT)

    def _report(self) -> None:
        outer, values = self.outer, (self.incumbent.objective, self.proved_bound())
        best, bound = (
            outer.scale * each + outer.offset if math.isfinite(each) else math.nan for each in values
        )
        iterations, gap = outer.totals.iterations + self.clock.iterations, relative_gap(best, bound)
        outer.tell(Progress("search", iterations, outer.seconds, best, 0.0, bound, gap, self.nodes))
        self._next_report, self._reported = outer.seconds + REPORT_SECONDS, values[0]

    def _tick(self, _: object = None) -> None:
        is_due = self.outer.seconds >= self._next_report or self.incumbent.objective < self._reported
        if self.outer.is_watched and is_due:
            self._report()
