"""Restarted Halpern PDHG, as in PDLP: an estimate of the optimal x and y that needs no inverse.

The steps (steps.py) restart from the point reached whenever they have come much nearer a fixed point. Each
restart renews the primal weight and the step lengths (step_lengths.py).

A column that rests on a bound, with a reduced cost well beyond its recent change, sits out until the next.

The estimate is good enough when the pivots that it could still save, judged by how many variables
have just reached or left a bound, cost less than the steps already taken.
"""

import numpy as np

from efi.model.arrays import Arrays, Floats, Ints
from efi.model.control import Control
from efi.model.outcomes import DIVERGING, ESTIMATED, PROCEED, TROUBLE, Outcome
from efi.model.result import Result
from efi.pdhg.diagonals import Diagonals
from efi.pdhg.divergence import suggests_infeasible, suggests_unbounded
from efi.pdhg.step_lengths import StepLengths
from efi.pdhg.steps import HalpernSteps

STEPS_BETWEEN_LOOKS = 40
# A restart is due when the distance to a fixed point has fallen to the first share, or to the second and then
# risen, or after the third share of all steps so far.
ENOUGH_DECAY, SOME_DECAY, LONGEST_RUN = 0.2, 0.5, 0.12
RESTING_MARGIN = 0.5  # of the recent change in a reduced cost
TYPICAL_SHARE = 0.3  # of the typical move of a price, which any price is assumed to make
LEAST_STEPS = 200
# The steps that one changing variable is worth. A larger LP has dearer pivots, and needs more of them.
LEAST_WORTH, WORTH_PER_ROOT_ROW = 10.0, 0.15
MOST_STEPS_PER_ROOT_ROW = 100


def pdhg(lp: Arrays, start: Result, control: Control) -> Result:
    """Begins at zero, since a basis far from optimal says little. The start's basis is passed on."""
    search, most_steps = Restarts(lp, control), MOST_STEPS_PER_ROOT_ROW * lp.rows**0.5
    changes, worth = np.inf, max(LEAST_WORTH, WORTH_PER_ROOT_ROW * lp.rows**0.5)
    try:
        while search.steps < max(LEAST_STEPS, min(worth * changes, most_steps)):
            before = search.pattern()
            if outcome := search.restart():
                return start._replace(outcome=outcome)
            changed = float(np.count_nonzero(search.pattern() != before))
            changes = changed if changes == np.inf else (changes + changed) / 2
    except KeyboardInterrupt as halt:
        return start._replace(outcome=control.halted_by(halt))
    control.log(f"estimate: {search.steps:,} steps of PDHG")
    return start._replace(outcome=ESTIMATED, x=search.x, duals=search.y)


class Restarts:
    def __init__(self, lp: Arrays, control: Control) -> None:
        self.lp, self.control, self.steps, self.step_lengths = lp, control, 0, StepLengths(lp)
        self.matrix = lp.as_matrix()
        self.across = self.matrix.T
        self.longest_first = np.argsort(-np.diff(lp.start), kind="stable").astype(np.int32)
        self.x, self.y = np.clip(0.0, lp.col_lower, lp.col_upper), np.zeros(lp.rows)
        self.price_changes = np.full(lp.columns, np.inf)

    def pattern(self) -> np.ndarray:
        return np.concatenate((self.x > self.lp.col_lower, self.x < self.lp.col_upper, self.y != 0))

    def restart(self) -> Outcome:
        """Step until the next restart is due. TROUBLE if the steps overflow."""
        lp, x, y = self.lp, self.x, self.y
        reduced_costs, activity = lp.cost - self.across @ y, self.matrix @ x
        if outcome := self._step(reduced_costs, activity):
            return outcome
        x_move, y_move = self.x - x, self.y - y
        if self.steps >= LEAST_STEPS and not self.control.purpose:
            if suggests_infeasible(lp, x, activity, y_move) or suggests_unbounded(
                lp, y, reduced_costs, x_move
            ):
                return DIVERGING
        if x_move.any() and y_move.any():
            self.step_lengths.adapt(np.abs(x_move), np.abs(y_move))
            typical = np.sqrt((y_move * y_move).mean())
            self.price_changes = self.step_lengths.sizes_across @ (np.abs(y_move) + TYPICAL_SHARE * typical)
        return PROCEED

    def _step(self, reduced_costs: Floats, activity: Floats) -> Outcome:
        """Put the LP in the units that HalpernSteps takes, and the point reached back."""
        lp, y, columns = self.lp, self.y, self._working_columns(reduced_costs)
        x_unit, y_unit = map(np.sqrt, self.step_lengths.choose(columns))
        x, lower, upper = self.x[columns], lp.col_lower[columns], lp.col_upper[columns]
        by_column = np.array(
            (reduced_costs[columns] * x_unit, (lower - x) / x_unit, (upper - x) / x_unit), np.float32
        )
        by_row = np.array(
            (-y / y_unit, (lp.row_lower - activity) * y_unit, (lp.row_upper - activity) * y_unit), np.float32
        )
        matrix = Diagonals(lp, columns, y_unit, x_unit)
        steps = HalpernSteps(matrix, by_column, by_row)
        if outcome := self._step_until_decayed(steps, matrix.nonzeros + matrix.rows + matrix.columns):
            return outcome
        # Exactly on a bound, and exactly without a price, where the steps say so.
        on_bound, point = [steps.x_next <= by_column[1], steps.x_next >= by_column[2]], self.x.copy()
        point[columns] = np.select(on_bound, [lower, upper], x + x_unit * steps.x_next)
        self.x, self.y = point, np.where(steps.y_next == by_row[0], 0.0, y + y_unit * steps.y_next)
        return PROCEED

    def _working_columns(self, reduced_costs: Floats) -> Ints:
        margin = RESTING_MARGIN * self.price_changes
        resting = (self.x <= self.lp.col_lower) & (reduced_costs > margin)
        resting |= (self.x >= self.lp.col_upper) & (reduced_costs < -margin)
        return self.longest_first[~resting[self.longest_first]]

    def _step_until_decayed(self, steps: HalpernSteps, work: float) -> Outcome:
        first = last = steps.take(1)
        while True:
            distance = steps.take(STEPS_BETWEEN_LOOKS)
            self.steps += STEPS_BETWEEN_LOOKS
            self.control.totals.work += STEPS_BETWEEN_LOOKS * work
            if outcome := (self._reason_to_stop() if np.isfinite(distance) else TROUBLE):
                return outcome
            decayed = distance < ENOUGH_DECAY * first or last < distance < SOME_DECAY * first
            if decayed or steps.age >= LONGEST_RUN * self.steps:
                return PROCEED
            last = distance

    def _reason_to_stop(self) -> Outcome:
        if self.control.is_watched:
            activity = self.matrix @ self.x
            violation = np.abs(activity - np.clip(activity, self.lp.row_lower, self.lp.row_upper)).sum()
            self.control.report("estimate", 0, float((self.lp.cost * self.x).sum()), float(violation))
        return self.control.reason_to_stop()
