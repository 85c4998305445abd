"""Branch and cut on one program: presolve, cuts and heuristics at the root, and then the tree.

Once enough integer columns are fixed for good, the search *restarts*: what is left is presolved again, with its
cuts, its basis and its pseudocosts. Heuristics call the same search on parts of the program, with less effort.
"""

import math
from typing import NamedTuple

import numpy as np

from efi.mip.campaign import Campaign
from efi.mip.heuristics.schedule import Heuristics
from efi.mip.presolving import presolved
from efi.mip.program import MIP
from efi.mip.pseudocosts import FIELDS, TRIALS_FIELD, Pseudocosts
from efi.mip.root import Root
from efi.mip.tree import Tree
from efi.model.arrays import Floats
from efi.model.control import Halt
from efi.model.outcomes import NODE_LIMIT, OPTIMAL, USER_LIMITS, Outcome

TREE_ROOM = 4_000_000  # changes of bounds, at 48 bytes each
SLICE_WORK = 2e7  # between two looks at the tree
VISIT_WORK = 3e6
RESTART_SHARE, LATE_RESTART_SHARE = 0.1, 0.3  # of the integer columns, fixed at the root and during the tree
STALL_ROUNDS, STALL_SHARE = 3, 0.01  # cuts end when so many rounds add this share to what all have gained
TREE_PATIENCE, TREE_EFFORT, TREE_CUT_SHARE = 30, 0.3, 0.15


class Effort(NamedTuple):
    probing: float
    cut_rounds: int
    trial_work: float  # of strong branching, before the tree has earned more
    nodes: float


FULL, PARTIAL = Effort(1.0, 100, 3e8, math.inf), Effort(0.1, 5, 1e7, 500)


class Search:
    """At depth 0 it is the search itself. `bound` holds for all points better than the best."""

    def __init__(self, campaign: Campaign, history: Floats, depth: int = 0, work: float = math.inf) -> None:
        self.campaign, self.history, self.depth = campaign, history, depth
        self.effort, self.last_work = PARTIAL if depth else FULL, campaign.clock.work + work
        self.dropped = self.doubt = math.inf
        self.nodes, self.restarts, self.is_whole = 0, 0, False
        self.heuristics = Heuristics(campaign, self)

    @classmethod
    def afresh(cls, campaign: Campaign, is_whole: bool) -> "Search":
        """Only a search of the whole program proves bounds for the campaign."""
        search = cls(campaign, np.zeros((campaign.incumbent.given.lp.columns, 2, FIELDS)))
        search.is_whole = is_whole
        return search

    def run(self, mip: MIP) -> bool:
        """True if it is finished, and not just out of effort."""
        left: MIP | bool = mip
        while isinstance(left, MIP):
            left = self._search(left)
            self.restarts += 1
        if left:
            self._prove(math.inf)
        if not (self.depth or self.campaign.nodes) and self.campaign.nodes_left:
            self.campaign.nodes = 1  # the root
        return left

    def search_part(self, mip: MIP, work: float) -> bool:
        """Its pseudocosts start from these, as if each had been seen once."""
        history = self.history / self.history[:, :, TRIALS_FIELD, None].clip(min=1.0)
        work = min(work, self.work_left())
        return Search(self.campaign, history, self.depth + 1, work).run(mip)

    def best_point(self, mip: MIP, work: float) -> Floats | None:
        """Of another program with the same columns."""
        other = self.campaign.aside(mip)
        Search(other, self.history.copy(), self.depth + 1, work).run(mip)
        return other.incumbent.x

    def _prove(self, bound: float) -> None:
        if self.is_whole:
            self.campaign.bound = max(self.campaign.bound, min(bound, self.dropped, self.doubt))

    def work_left(self) -> float:
        return self.last_work - self.campaign.clock.work

    def _is_spent(self) -> bool:
        return self.work_left() <= 0 or self.nodes >= self.effort.nodes

    def _search(self, mip: MIP) -> MIP | bool:
        """Return what is left for a restart, or whether it is finished."""
        campaign, incumbent = self.campaign, self.campaign.incumbent
        ready = presolved(mip, incumbent.cutoff(), self.effort.probing, campaign.control, campaign.clock)
        if campaign.witness and campaign.witness.is_wanted(incumbent):
            campaign.witness.check_presolve(ready)
        if ready is None:
            return True
        if not self.depth:
            verb = "restarted" if self.restarts else "presolved"
            campaign.outer.log(
                f"{verb}: {ready.mip.lp.describe()}, {np.count_nonzero(ready.mip.integer):,} integer"
            )
        root, history = Root(ready, campaign), self.history[ready.mip.origin]
        self.heuristics.move_to(root, pseudocosts := Pseudocosts(history))
        try:
            return self._search_from(root, pseudocosts)
        finally:
            self.history[ready.mip.origin] = history
            root.close()

    def _search_from(self, root: Root, pseudocosts: Pseudocosts) -> MIP | bool:
        integers, heuristics = len(root.open_integers()), self.heuristics
        root.solve(perturb=root.mip.basis is not None)
        self._prove(root.raised(root.bound))
        for stage in (
            lambda: heuristics.find_first_point(not self.restarts),
            lambda: self._cut(root),
            lambda: heuristics.finish_root(not self.restarts),
        ):
            if (
                root.is_open
                and not self._is_spent()
                and not self._should_restart(root, integers, 2 * LATE_RESTART_SHARE)
            ):
                stage()
        if root.is_closed:
            self.dropped = min(self.dropped, root.raised(root.bound))
            return True
        if self._is_spent():
            return False
        if self._should_restart(root, integers, RESTART_SHARE):
            return root.program(*root.domain.root_box())
        return self._branch(root, pseudocosts, integers)

    def _cut(self, root: Root) -> None:
        bounds = [root.bound]
        while len(bounds) <= self.effort.cut_rounds and not self._is_spent() and root.cut(1.0):
            if not root.solve():
                return
            self._prove(root.raised(root.bound))
            bounds.append(root.bound)
            self.heuristics.take_turn(root.raised(root.bound))
            if not root.solve():
                return
            if len(bounds) > STALL_ROUNDS and bounds[-1] - bounds[-1 - STALL_ROUNDS] <= STALL_SHARE * (
                bounds[-1] - bounds[0]
            ):
                break
        if root.separation.drop_slack_cuts():
            root.solve()

    def _should_restart(self, root: Root, integers: int, share: float) -> bool:
        can_shrink = self.campaign.control.options.presolve and not len(root.mip.links)
        return can_shrink and len(root.open_integers()) < (1 - share) * integers

    def _branch(self, root: Root, pseudocosts: Pseudocosts, integers: int) -> MIP | bool:
        campaign, clock, offset = self.campaign, self.campaign.clock, root.mip.offset
        cut_work = 0.0

        def visit() -> None:
            nonlocal cut_work
            self.heuristics.take_turn(tree.least_bound() + offset)
            before = clock.work
            if (
                tree.is_first
                and not self.depth
                and cut_work < TREE_CUT_SHARE * tree.work
                and root.lp.solve_whole() == OPTIMAL
            ):
                root.cut(TREE_EFFORT, TREE_PATIENCE)
                cut_work += clock.work - before
            tree.next_visit = clock.work + (VISIT_WORK if tree.is_first else VISIT_WORK / 10)

        def note_better_point() -> None:
            tree.enough = campaign.incumbent.enough() - offset

        tree = Tree(root.lp, pseudocosts, root.fixing, TREE_ROOM, self.effort.trial_work, visit)
        tree.trusts_leaves = not campaign.control.options.presolve
        root.on_better_point = note_better_point
        note_better_point()
        while True:
            if not self.depth:
                campaign.check_nodes()
            before, left = tree.count, self.effort.nodes - self.nodes if self.depth else campaign.nodes_left
            outcome = Outcome(tree.run(SLICE_WORK, before + (1 if campaign.witness else left)))
            self.nodes += tree.count - before
            campaign.nodes += 0 if self.depth else tree.count - before
            self.dropped, self.doubt = (
                min(self.dropped, root.raised(tree.dropped)),
                min(self.doubt, tree.doubt + offset),
            )
            self._prove(root.raised(tree.least_bound()))
            if campaign.witness and campaign.witness.is_wanted(campaign.incumbent):
                campaign.witness.check_tree(tree)
                campaign.witness.check_bounds(*root.domain.root_box())
            if outcome == OPTIMAL:
                return True
            campaign.check()
            if outcome in USER_LIMITS or (tree.is_overgrown() and not self.depth):
                raise Halt(outcome if outcome in USER_LIMITS else NODE_LIMIT)
            if self._is_spent():
                return False
            if self._should_restart(root, integers, LATE_RESTART_SHARE):
                return root.program(*root.domain.root_box())
