"""The search: descents from many starts lower the best cost, while the tree raises the bound.

Jobs come in rounds of four: a fresh start, two that build on what has been found, and a stretch of the tree.
The longer the descents have found nothing better, the more of the work goes to the tree.
"""

import itertools
import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import loky
import numpy as np

from efi import LinearProgram, Solution, Status
from plantmodel.arrays import Floats
from plantmodel.solving.pooling.crew import Crew
from plantmodel.solving.pooling.effort import Effort, Limits, Stopped
from plantmodel.solving.pooling.linearisation import Linearisation
from plantmodel.solving.pooling.problem import Point, Problem, Unbounded
from plantmodel.solving.pooling.recursion import Recursion
from plantmodel.solving.pooling.relaxation import Relaxation
from plantmodel.solving.pooling.starts import Starts
from plantmodel.solving.pooling.tree import Tree

_FRESH, _NEAR_TREE, _TREE, _ROUND = 0, 2, 3, 4
_LAG = 3  # a job is handed in once the one so far before it has been taken
_TREE_SHARES = 0.15, 5.0  # the least and the most, as multiples of the work of the descents
_PATIENCE = 20  # descents in vain, after which the tree gets as much work as they do
_FIRST_WORK = 2e8  # of the tree: enough to settle a small plant at once
_THREADED_NONZEROS = 5_000  # below this an LP takes less time than the Python around it


class _Outcome(NamedTuple):
    effort: Effort
    plan: Point | None
    ending: Stopped | Unbounded | None
    bound: float | None = None  # these are from the tree
    nodes: int = 0
    latest: Point | None = None
    is_done: bool = False


Job = Callable[[], _Outcome]


class Search:
    """`run` returns why it ended. The best plan and the bound are then its attributes."""

    def __init__(self, problem: Problem, limits: Limits, report: Callable[["Search"], object]) -> None:
        self.problem, self.limits, self._report = problem, limits, partial(report, self)
        self.tangent = Linearisation(problem)
        self.best: Point | None = None
        self.bound, self.nodes, self.iterations, self.descents = -math.inf, 0, 0, 0
        self._latest: Point | None = None
        self._in_vain, self._tree_credit, self._tree_is_done = 0, _FIRST_WORK, False

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def is_proved(self) -> bool:
        return self.best is not None and self.bound >= self.cost - self.limits.allowed_gap(self.cost)

    def run(self, start: Floats | None) -> Status:
        """Raises Stopped or Unbounded. `start` has the flows of a plan for a similar plant."""
        threads = self.limits.options.threads or loky.cpu_count()
        relaxation = Relaxation(self.problem)
        unmixed = relaxation.unmixed().relaxed()
        self._bound_by(self.problem.lp.relaxed(), threads)  # in case there is no time for the next
        root = self._bound_by(unmixed, threads)
        if root.x is None:
            return root.status
        self._starts = starts = Starts(self.tangent, unmixed, root)
        self._tree = Tree(relaxation, root, self.bound)

        fresh = ((k * _ROUND, self._descent(k * _ROUND, starts.afresh, k)) for k in itertools.count())
        is_large = unmixed.matrix.nnz >= _THREADED_NONZEROS
        crew = Crew(threads if is_large else 1, fresh, lambda: self.limits.seconds_left <= 0)
        crew.hand_in(1, self._descent(1, starts.from_flows, starts.relaxed))
        if start is None:
            crew.hand_in(2, self._descent(2, starts.jittered))
        else:
            crew.hand_in(2, self._descent(2, starts.from_shares, self.problem.point(np.nan_to_num(start))))
        status = self._direct(crew)
        if self.best:
            self.limits.stop.clear()
            self._take(self._descent(0, starts.polished, self.best)())
        return status

    def _direct(self, crew: Crew[_Outcome]) -> Status:
        """What is still under way at the end counts only if a clock or the user has ended the search."""
        number, status = 0, None
        try:
            while status is None:
                self._take(outcome := crew.result(number, self._report))
                if outcome.ending:
                    raise outcome.ending
                self._report()
                if (number + _LAG) % _ROUND != _FRESH:
                    crew.hand_in(number + _LAG, self._job(number + _LAG))
                number, status = number + 1, self._verdict(number)
        finally:
            self.limits.stop.set()
            for outcome in crew.finish():
                if status is None:
                    self._take(outcome)
        return status

    def _bound_by(self, lp: LinearProgram, threads: int) -> Solution:
        solution = Effort(self.limits, threads).solve(lp)
        self.iterations += solution.iterations
        self.bound = max(self.bound, -math.inf if solution.bound is None else solution.bound)
        return solution

    def _verdict(self, number: int) -> Status | None:
        options = self.limits.options
        if self.is_proved:
            return Status.optimal
        if self.bound == math.inf:
            return Status.infeasible
        if options.iteration_limit is not None and self.iterations >= options.iteration_limit:
            return Status.iteration_limit
        if number % _ROUND == _NEAR_TREE and number > _ROUND:  # the tree's last point has had its descent
            if options.node_limit is not None and self.nodes >= options.node_limit:
                return Status.node_limit
            if self._tree_is_done:
                return Status.numerical_trouble
        return None

    def _job(self, number: int) -> Job:
        if number % _ROUND == _TREE and self._tree_credit > 0:
            return partial(self._stretch, self._tree_credit, self.cost)
        if number % _ROUND == _NEAR_TREE and self._latest:
            latest, self._latest = self._latest, None
            return self._descent(number, self._starts.from_flows, latest)
        return self._descent(number, self._starts.shaken, self.best or self._starts.relaxed)

    def _descent(self, number: int, start: Callable[..., None], *arguments: object) -> Job:
        def job() -> _Outcome:
            recursion = Recursion(self.tangent, Effort(self.limits), np.random.default_rng(number))
            ending = _ending_of(partial(start, recursion, *arguments))
            return _Outcome(recursion.effort, recursion.best, ending)

        return job

    def _stretch(self, work: float, cost: float) -> _Outcome:
        effort, tree = Effort(self.limits), self._tree
        ending = _ending_of(partial(tree.grow, effort, work, cost))
        latest, tree.latest = tree.latest, None
        return _Outcome(effort, tree.best, ending, tree.bound, tree.nodes, latest, tree.is_done)

    def _take(self, outcome: _Outcome) -> None:
        self.iterations += outcome.effort.iterations
        if outcome.plan and outcome.plan.cost < self.cost:
            is_news = outcome.plan.cost < self.cost - self.limits.allowed_gap(self.cost)
            self.best, self._in_vain = outcome.plan, 0 if is_news else self._in_vain
        if outcome.bound is None:
            self.descents, self._in_vain = self.descents + 1, self._in_vain + 1
            self._tree_credit += np.clip(self._in_vain / _PATIENCE, *_TREE_SHARES) * outcome.effort.work
            return
        self._tree_credit -= outcome.effort.work
        self.bound, self.nodes = max(self.bound, outcome.bound), outcome.nodes
        self._latest, self._tree_is_done = outcome.latest, outcome.is_done


def _ending_of(job: Callable[[], None]) -> Stopped | Unbounded | None:
    try:
        job()
    except (Stopped, Unbounded) as ending:
        return ending
    return None
