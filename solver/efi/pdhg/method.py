"""Restarted Halpern PDHG, as in PDLP: an estimate of the optimal x and y that needs no inverse.

The steps (steps.py) restart from the point reached (anchor.py) each time that they have grown by a fixed
share. Each restart renews the step lengths (step_lengths.py), and the choice of the lines that work.

The estimate is good enough when the pivots that it could still save, judged by how many variables
have just reached or left a bound, cost less than the steps already taken.
"""

import numpy as np

from efi.kernel.processor import widest_variant
from efi.kernel.team import Team
from efi.model.arrays import Arrays, Floats
from efi.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from efi.model.control import Control
from efi.model.outcomes import DIVERGING, ESTIMATED, PROCEED, TROUBLE, WORK_LIMIT, Outcome
from efi.model.result import Result
from efi.pdhg import steps
from efi.pdhg.anchor import Anchor
from efi.pdhg.divergence import suggests_infeasible, suggests_unbounded
from efi.pdhg.runs import find_runs
from efi.pdhg.slices import Slices
from efi.pdhg.step_lengths import StepLengths

RESTART_STEPS, RESTART_SHARE = 40, 0.1  # steps between restarts: at least, and as a share of all so far
LEAST_STEPS = 200
PRIMAL_BIAS = 1.18  # of the step lengths, against what the moves suggest
GROWTH = 1000.0  # of the moves, from their least, before it is asked whether they follow a ray
GATHERING_SPEED = 3.0  # a growth of the moves, over two restarts, that shows they have far to go
PENALTY = 1e6  # times a low cost: a higher one counts as only this in the first weights
FAR_ALONG = 1e9  # times the largest cost
BATCH_WORK = 2e7  # of the steps between two looks at the limits
SETUP_PASSES, RESTART_PASSES = 25.0, 4.0  # their work, in passes over the matrix
PASSES_PER_CHANGE = 18.0  # over the basis: what the pivots for one changing variable are worth
MOST_STEPS_PER_ROOT_ROW = 150


def pdhg(
    lp: Arrays, start: Result, control: Control, has_optimum: bool = False, least_work: float = 0.0
) -> Result:
    """Begins at zero, since a basis far from optimal says little. The start's basis is passed on."""
    try:
        search = Restarts(lp, control)
        while search.work < least_work or not search.is_good_enough():
            if outcome := search.restart():
                return start._replace(outcome=outcome)
            if not has_optimum and search.is_diverging():
                return search.running_off(start)
    except KeyboardInterrupt as halt:
        return start._replace(outcome=control.halted_by(halt))
    control.log(f"estimate: {search.steps:,} steps of PDHG")
    return start._replace(outcome=ESTIMATED, x=search.anchor.x, duals=search.anchor.y)


class Restarts:
    def __init__(self, lp: Arrays, control: Control) -> None:
        self.lp, self.control, self.steps, self.changes = lp, control, 0, 0.0
        self.work_before = control.totals.work
        control.totals.work += SETUP_PASSES * lp.pass_work
        kernels, team, runs = widest_variant(steps), control.team or Team(1), find_runs(lp)
        columns, rows = map(Slices, runs)
        columns.lay_out(rows, np.ones(lp.columns, np.int8), np.ones(lp.rows, np.int8), False)
        self.tau = StepLengths(lp.columns, kernels.Product(columns, np.abs, team), PRIMAL_BIAS)
        self.sigma = StepLengths(lp.rows, kernels.Product(rows, np.abs, team), 1 / PRIMAL_BIAS)
        self.tau.begin(self.sigma)
        self.sigma.begin(self.tau)
        self.sigma.weights[:] = _primal_weight(lp, self.tau.lengths, self.sigma.lengths)
        self.columns, self.rows = map(Slices, runs)
        self.halpern, self.anchor = kernels.HalpernSteps(self.columns, self.rows, team), Anchor(lp, team)
        self.anchor.compute_residuals()
        self.x_moves: list[float] = []  # the mean, between each restart and the next
        self.y_moves: list[float] = []
        self.y_runs_off = False

    @property
    def work(self) -> float:
        return self.control.totals.work - self.work_before

    def is_good_enough(self) -> bool:
        if not LEAST_STEPS <= self.steps < MOST_STEPS_PER_ROOT_ROW * self.lp.rows**0.5:
            return self.steps >= LEAST_STEPS
        if any(moves[-1] > GATHERING_SPEED * moves[-3] for moves in (self.x_moves, self.y_moves)):
            return False  # few changes are then only a lull
        saving = self.changes * PASSES_PER_CHANGE * (self.anchor.interior_entries + self.lp.rows)
        return saving < self.work

    def restart(self) -> Outcome:
        """Step until the next restart is due. TROUBLE if the steps overflow."""
        self._pose()
        if outcome := self._step(max(RESTART_STEPS, int(RESTART_SHARE * self.steps))):
            return outcome
        self._move()
        tau, sigma = self.tau, self.sigma
        if not np.isfinite(tau.mean_move + sigma.mean_move):
            return TROUBLE
        if tau.mean_move and sigma.mean_move:
            tau.adapt(sigma)
        return PROCEED

    def is_diverging(self) -> bool:
        """The weights follow the moves, so moves along a ray grow without end."""
        lp, at, y_move = self.lp, self.anchor, self.sigma.moves
        self.y_runs_off = _have_grown(self.y_moves) and suggests_infeasible(
            lp, at.x, at.activity, y_move.astype(float)
        )
        if self.y_runs_off or not _have_grown(self.x_moves):
            return self.y_runs_off
        return suggests_unbounded(lp, at.y, at.reduced_costs, self.tau.moves.astype(float))

    def running_off(self, start: Result) -> Result:
        """With prices so far along their moves that the costs no longer matter, or none if x runs off."""
        lp, x, moves = self.lp, self.anchor.x, self.sigma.moves.astype(float)
        far = FAR_ALONG * np.abs(lp.cost).max(initial=1) / np.abs(moves).max() if self.y_runs_off else 0.0
        columns = np.select([x <= lp.col_lower, x >= lp.col_upper], [AT_LOWER, AT_UPPER], BASIC)
        rows = np.select([moves > 0, moves < 0], [AT_LOWER, AT_UPPER], BASIC)
        return start._replace(outcome=DIVERGING, basis=Basis(columns, rows), x=x, duals=far * moves)

    def _pose(self) -> None:
        self.anchor.choose_working(self.tau, self.sigma)
        self.tau.choose(self.sigma)
        self.sigma.choose(self.tau)
        self.columns.lay_out(self.rows, self.tau.working, self.sigma.working, True)
        self.anchor.pose_columns(self.columns, self.tau, self.halpern.primal.table)
        self.anchor.pose_rows(self.rows, self.sigma, self.halpern.dual.table)
        self.halpern.restart()
        self.control.totals.work += RESTART_PASSES * self.lp.pass_work

    def _step(self, count: int) -> Outcome:
        work = 1 + self.columns.work + self.rows.work
        batch = max(int(BATCH_WORK / work), 1)
        for done in range(0, count, batch):
            if outcome := self._reason_to_stop():
                return outcome
            self.halpern.take(taken := min(batch, count - done))
            self.steps += taken
            self.control.totals.work += taken * work
        return PROCEED

    def _move(self) -> None:
        primal, dual = self.halpern.primal, self.halpern.dual
        self.tau.moves[:] = self.sigma.moves[:] = 0.0
        changes = self.anchor.move_columns(self.columns, self.tau, primal.table, primal.reached)
        changes += self.anchor.move_rows(self.rows, self.sigma, dual.table, dual.reached)
        self.changes = (self.changes + changes) / 2
        self.anchor.compute_residuals()
        self.tau.measure_moves()
        self.sigma.measure_moves()
        self.x_moves.append(self.tau.mean_move)
        self.y_moves.append(self.sigma.mean_move)

    def _reason_to_stop(self) -> Outcome:
        lp, control, activity = self.lp, self.control, self.anchor.activity
        if control.is_watched:
            violation = np.abs(activity - np.clip(activity, lp.row_lower, lp.row_upper)).sum()
            control.report("estimate", 0, float((lp.cost * self.anchor.x).sum()), float(violation))
        return control.reason_to_stop() or (WORK_LIMIT if control.is_out_of_work() else PROCEED)


def _have_grown(moves: list[float]) -> bool:
    return moves[-1] > GROWTH * min(filter(None, moves), default=0.0)


def _primal_weight(lp: Arrays, tau: Floats, sigma: Floats) -> float:
    """The size of the costs over the size of the bounds.

    Penalties count for little: a price that is too small soon grows, but one too large is slow to settle.
    """
    sizes = np.abs(lp.cost[lp.cost != 0])
    most = PENALTY * np.partition(sizes, len(sizes) // 8)[len(sizes) // 8] if len(sizes) else 0.0
    costs = _squared_norm(lp.cost.clip(-most, most), tau)
    bounds = sum(_squared_norm(side, sigma) for side in (lp.row_lower, lp.row_upper))
    bounds += sum(_squared_norm(side, 1 / tau) for side in (lp.col_lower, lp.col_upper))
    return (costs / bounds) ** 0.5 if costs and bounds else 1.0


def _squared_norm(vector: Floats, weights: Floats) -> float:
    """Of the finite entries. Not by BLAS, whose sums depend on its threads."""
    return (vector * vector * weights)[np.isfinite(vector)].sum()
