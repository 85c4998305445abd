"""Successive LPs with penalties and a trust region, from one start to a local optimum.

    merit = cost + penalties . misses

Each step solves the tangent LP within the region, and is taken if the merit falls. The region grows or
shrinks with the share of the promised fall that came true. A spec that the LP prefers to miss gets dearer, so
early steps cut across what is off spec and late ones do not. Yes/no decisions stay fixed in a descent, and
are made anew between descents with the shares fixed.
"""

import numpy as np

from efi import LinearProgram, Solution, Status
from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.ceilings.entries import largest_by
from plantmodel.solving.pooling.effort import Effort
from plantmodel.solving.pooling.linearisation import Linearisation
from plantmodel.solving.pooling.problem import Point, Unbounded

_WIDE, _SMALLEST = 0.5, 1e-9  # regions, as shares of a tank's volume
_SETTLED = 1e-6  # the share of the turnover that is not worth another step
_FLAT = 3.0  # times that: once steps gain no more, a descent only has to get on spec
_POOR, _GOOD = 0.25, 0.6  # shares of the promised fall
_DEARER, _DEAREST = 2.0, 1e7
_ABOVE_PRICE, _UNPRICED = 1.5, 0.2  # what a miss counts for, times its own price or else a typical one
_MOST_STEPS, _MOST_TURNS = 150, 4
_LAST_STEPS = 8  # with time for no more, a descent makes for a plan
_NODES = 50  # of a search for decisions, which need only be fair
_PLAN_GAP, _START_GAP = 1e-3, 1e-2


class Recursion:
    """`best` is the best plan that any of its LPs has led to."""

    def __init__(self, tangent: Linearisation, effort: Effort, rng: np.random.Generator) -> None:
        self.tangent, self.effort, self.rng = tangent, effort, rng
        self.problem, self.pools = tangent.problem, tangent.problem.pools
        self.best: Point | None = None

    def improve(
        self, point: Point, penalties: Floats, region: float = _WIDE, settled: float = _SETTLED
    ) -> None:
        whole = self.problem.lp.integer
        for _ in range(_MOST_TURNS):
            point, penalties, has_settled = self._descend(point, penalties, region, settled)
            if has_settled and not whole.any():
                return
            other = self.restricted(point)
            if other is None and whole.any():
                other = self.solve(self.tangent.at(point.shares, penalties=penalties), point)
            if other is None or np.array_equal(other.x[whole].round(), point.x[whole].round()):
                return
            point = other

    def restricted(self, near: Point) -> Point | None:
        """The best plan with these shares."""
        solution = self._solution(self.tangent.at(near.shares), near, _PLAN_GAP)
        point = self._point(solution, near)
        if point and point.on_spec and solution.status == Status.unbounded:
            raise Unbounded(point.x, None if solution.ray is None else solution.ray[: len(point.x)])
        return point

    def solve(self, lp: LinearProgram, near: Point) -> Point | None:
        """A linearisation's best point, with decisions of its own."""
        return self._point(self._solution(lp, near), near)

    def one_draw_each(self) -> Floats:
        """Proportions in which each tank goes whole to one of its draws."""
        pools, lots = self.pools, self.rng.random(len(self.pools.draw_tank))
        highest = largest_by(pools.draw_tank, lots, len(pools.balance))
        return (lots == highest[pools.draw_tank]) / pools.draw_rate

    def _descend(
        self, point: Point, penalties: Floats, region: float, settled: float
    ) -> tuple[Point, Floats, bool]:
        """The last point and penalties, and whether that is a local optimum."""
        cost, dearest, filled = self.problem.lp.cost, _DEAREST * penalties, point.volume[point.volume > NOISE]
        size = np.maximum(point.volume, filled.mean() if len(filled) else abs(point.x).max(initial=1.0))
        for _ in range(_MOST_STEPS):
            step = self._step(point, penalties, region * size, is_bold=region >= _WIDE)
            step.cost[: len(cost)] = cost
            solution = self._solution(step, point)
            if solution.status == Status.unbounded and cost.any():
                cost = 0 * cost  # any plan will now do, as its restriction has the same ray
                continue
            if (trial := self._point(solution, point)) is None or solution.x is None:
                break
            missed, weights = solution.x[self.tangent.misses], self._weights(solution, penalties)
            gain = cost @ (point.x - trial.x)
            promised, fall = (gain + weights @ (point.misses - misses) for misses in (missed, trial.misses))
            trifle = settled * (abs(cost) @ abs(point.x))
            is_small = promised <= trifle
            is_taken = fall > 0 or (is_small and trial.misses.sum() < point.misses.sum())
            point = trial if is_taken else point._replace(basis=trial.basis)
            if is_small and point.on_spec:
                return point, penalties, cost is self.problem.lp.cost
            is_late = self.effort.limits.seconds_left < _LAST_STEPS * solution.statistics.seconds
            is_flat = is_small or (abs(gain) <= _FLAT * trifle and not point.on_spec)
            if (is_flat or is_late) and (missed <= NOISE).all():
                region /= 4  # and the tangent's error falls with the square
            elif fall < _POOR * promised:
                region /= 2
            elif fall > _GOOD * promised:
                region = min(2 * region, 1.0)
            penalties = np.where(missed > NOISE, penalties * _DEARER ** (3 if is_small else 1), penalties)
            if region < _SMALLEST or (penalties > dearest).any():
                break
        return point, penalties, False

    def _step(self, point: Point, penalties: Floats, radius: Floats, is_bold: bool) -> LinearProgram:
        """An empty tank has no tangent, and any guess is as wrong in a small region as in a large one.

        So unless the step is bold, each either keeps its shares or goes whole to one draw. Both are exact.
        """
        lp, pools, draws = self.problem.lp, self.pools, self.pools.draw_column
        proportions = self.tangent.proportions(point, self.one_draw_each())
        is_empty = (point.volume <= NOISE) & (not is_bold)
        keeps_shares = is_empty & (self.rng.random(len(is_empty)) < 0.5)
        reach = radius[pools.draw_tank] / pools.draw_rate
        reach[(is_empty & ~keeps_shares)[pools.draw_tank] & (proportions == 0)] = 0
        lower, upper = (np.where(lp.integer, point.x.round(), side) for side in (lp.col_lower, lp.col_upper))
        lower[draws], upper[draws] = np.clip(point.x[draws] + [-reach, reach], lower[draws], upper[draws])
        errors = np.where(keeps_shares, 0.0, radius)[pools.tank]
        step = self.tangent.at(point.shares, proportions, errors, penalties, (lower, upper))
        return step.relaxed() if step.is_discrete else step

    def _weights(self, step: Solution, penalties: Floats) -> Floats:
        """The step is the best one for any penalties above its prices. Lower ones let it follow a curve."""
        if step.duals is None:
            return penalties
        prices = abs(step.duals[self.pools.pooled_rows]) * self.problem.widest
        if not prices.any():
            return penalties
        return np.minimum(
            penalties, np.maximum(_ABOVE_PRICE * prices, _UNPRICED * np.median(prices[prices > 0]))
        )

    def _solution(self, lp: LinearProgram, near: Point, gap: float = _START_GAP) -> Solution:
        if not lp.is_discrete:
            return self.effort.solve(lp, basis=near.basis)
        start = np.full(len(lp.cost), np.nan)
        start[: len(near.x)] = np.where(self.problem.lp.integer, near.x.round(), np.nan)
        return self.effort.solve(lp, start=start, node_limit=_NODES, gap=gap)

    def _point(self, solution: Solution, near: Point) -> Point | None:
        if solution.x is None:
            return None
        point = self.problem.point(solution.x, near.shares, solution.basis)
        if point.is_plan and (self.best is None or point.cost < self.best.cost):
            self.best = point
        return point
