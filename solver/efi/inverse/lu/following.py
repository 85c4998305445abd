"""Following an agenda for as long as each pivot passes the test of acceptability.

When one fails, the step takes the acceptable entry of that column with the shortest row, so that the same
failure cannot come back, and a new agenda is made from the pattern of what then remains. Each new agenda
costs about as much as an elimination, so after too many failures the rule chooses all the rest by value.
"""

import cython
import numpy as np

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.factors import LUFactors
from efi.inverse.lu.pivot_rule import PivotRule
from efi.kernel.arena import Arena

MOST_REMAKES = cython.declare(cython.int, 32)


class Following(PivotRule):
    """For one elimination. `rule` and `planner` are of one kind. After the given pivots, `rule` chooses."""

    def __init__(self, size: cython.int, pivots: np.ndarray, rule: PivotRule, planner: PivotRule) -> None:
        PivotRule.__init__(self)
        self.arena = Arena()
        self.rule, self.planner = rule, planner
        self.pattern, self.agenda = ActiveMatrix(size, True), LUFactors(size)
        self.every_column = self.arena.borrow_ints(np.arange(size, dtype=np.int32))
        self.outdated = False
        self.failures = 0
        self.failed_steps: list = []
        pivot = self.arena.borrow_ints(np.ascontiguousarray(pivots, np.int32).ravel())
        for step in range(len(pivots)):
            self.agenda.add_step(pivot[2 * step], pivot[2 * step + 1], 1.0, 0, 0)

    def choose(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        if self.outdated and self.failures <= MOST_REMAKES:
            self._remake(active, lu)
        step = lu.steps
        if not self.outdated and step < self.agenda.steps:
            self.row, self.column = self.agenda.row[step], self.agenda.column[step]
            if self.accepts(active, self.row, self.column):
                return True
            self.outdated = True
            self.failures += 1
            with cython.gil:
                self.failed_steps.append(step)
            if self._replace_row(active):
                return True
        self.rule.threshold = self.threshold
        found = self.rule.choose(active, lu)
        self.row, self.column = self.rule.row, self.rule.column
        return found

    def _replace_row(self, active: ActiveMatrix) -> cython.bint:
        least = self.least_pivot(active, self.column)
        shortest: cython.int = active.size + 1
        for k in range(active.columns.start[self.column], active.columns.end[self.column]):
            row = active.columns.index[k]
            length = active.rows.end[row] - active.rows.start[row]
            if abs(active.columns.value[k]) >= least and length < shortest:
                self.row, shortest = row, length
        return shortest <= active.size

    def _remake(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        self.agenda.clear()
        for step in range(lu.steps):
            self.agenda.add_step(lu.row[step], lu.column[step], 1.0, 0, 0)
        self.pattern.load(active.columns, self.every_column, self.agenda)
        while self.pattern.remaining and self.planner.choose(self.pattern, self.agenda):
            self.pattern.eliminate(self.planner.row, self.planner.column, self.agenda)
        self.outdated = False
        return 0
