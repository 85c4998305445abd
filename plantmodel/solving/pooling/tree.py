"""Branch and bound on the pq relaxation. The open box with the lowest bound is split first.

With yes/no decisions, efi's own search first solves the whole relaxation in whole numbers. That bound may be
all that a large plant gets. The tree then splits decisions as it does shares.
"""

import heapq
import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from efi import Basis, Solution, Status
from plantmodel.arrays import Floats, Ints
from plantmodel.solving.pooling.branching import Branching, Split
from plantmodel.solving.pooling.ceilings import first_box
from plantmodel.solving.pooling.effort import Effort
from plantmodel.solving.pooling.problem import Point
from plantmodel.solving.pooling.relaxation import Relaxation, far_point

_FIRST_NODES, _MORE_NODES = 100, 4  # of the search in whole numbers: each try gets so many times more


@dataclass(frozen=True, order=True)
class _Node:
    bound: float
    number: int
    splits: tuple[tuple[Split, int], ...] = field(compare=False)  # each with its side
    basis: Basis | None = field(compare=False)
    planes: Ints = field(compare=False)  # that the basis is for


class Tree:
    """`best` is the best plan that an LP has hit upon, and `latest` the last point of any."""

    def __init__(self, relaxation: Relaxation, root: Solution, bound: float) -> None:
        self.relaxation, self.problem = relaxation, relaxation.problem
        self.nodes, self._numbers = 0, itertools.count(1)
        self.best: Point | None = None
        self.latest: Point | None = None
        self._open = [_Node(bound, 0, (), root.basis, np.zeros(0, int))]
        self._closed = math.inf  # the lowest bound of any box that was not split
        self._whole_bound, self._whole_nodes = -math.inf, _FIRST_NODES * self.problem.lp.is_discrete
        self._largest_flow = 1.0 if root.x is None else abs(root.x).max(initial=1.0)
        self._start: tuple[Floats, Branching] | None = None

    @property
    def bound(self) -> float:
        return max(self._whole_bound, min(self._closed, self._open[0].bound if self._open else math.inf))

    @property
    def is_done(self) -> bool:
        return not self._open

    def grow(self, effort: Effort, work: float, best_cost: float) -> None:
        """Until so much work is done. A node stays open until its LP is solved, so this may stop anywhere."""
        node_limit = effort.limits.options.node_limit
        while self._open and effort.work < work and (node_limit is None or self.nodes < node_limit):
            best_cost = min(best_cost, self.best.cost if self.best else math.inf)
            cutoff = best_cost - effort.limits.allowed_gap(best_cost)
            if self.bound >= cutoff:
                self._closed, self._open = self.bound, []
            elif self._start is None:
                box = first_box(self.relaxation, effort, self._largest_flow)
                self._start = box, Branching(self.relaxation, box)
            elif self._whole_nodes:
                self._search_whole(self._start[0], effort)
            else:
                children = self._children(self._open[0], *self._start, effort, cutoff)
                heapq.heappop(self._open)
                for child in children:
                    heapq.heappush(self._open, child)
                self.nodes += 1

    def _search_whole(self, box: Floats, effort: Effort) -> None:
        options, lp = effort.limits.options, self.relaxation.within(box).lp
        gaps = {"gap": options.gap / 2, "absolute_gap": options.absolute_gap / 2}
        most = self._whole_nodes if options.node_limit is None else options.node_limit - self.nodes
        solution = effort.solve(lp, node_limit=min(self._whole_nodes, most), **gaps)
        bound = math.inf if solution.status == Status.infeasible else solution.bound
        self._whole_bound = max(self._whole_bound, -math.inf if bound is None else bound)
        self._whole_nodes *= _MORE_NODES * (solution.status == Status.node_limit)
        self.nodes += max(solution.nodes, 1)
        self._note(solution.x)

    def _children(
        self, node: _Node, box: Floats, branching: Branching, effort: Effort, cutoff: float
    ) -> list[_Node]:
        relaxation, box = self.relaxation, box.copy()
        for split, side in node.splits:
            box[side, split.column] = split.ends[side]
        lp, planes = relaxation.within(box)
        basis = node.basis and relaxation.carried(node.basis, node.planes, planes)
        solution = effort.solve(lp, basis=basis, relax_integrality=True)
        bound = math.inf if solution.status == Status.infeasible else solution.bound
        bound = node.bound if bound is None else max(node.bound, bound)
        if node.splits:
            branching.learn(*node.splits[-1], min(bound, cutoff) - node.bound)
        x = far_point(solution)
        if bound < cutoff:
            self._note(x)
        if bound >= cutoff or (chosen := branching.choose(box, x, solution.duals)) is None:
            self._closed = min(self._closed, bound)
            return []
        return [
            _Node(bound, next(self._numbers), (*node.splits, (chosen, side)), solution.basis, planes)
            for side in (0, 1)
        ]

    def _note(self, x: Floats | None) -> None:
        if x is not None:
            self.latest = self.problem.point(x, self.problem.pools.normalised(x[self.relaxation.shares]))
            if self.latest.is_plan and (self.best is None or self.latest.cost < self.best.cost):
                self.best = self.latest
