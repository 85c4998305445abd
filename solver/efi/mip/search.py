"""Branch and cut on one program: presolve, cuts and heuristics at the root, and then the tree.

Once enough integer columns are fixed for good, the search *restarts*: what is left is presolved again, with
its cuts, its basis and its pseudocosts. Heuristics call the same search on parts of the program, with less
effort.
"""

import math
from collections.abc import Callable

import numpy as np

from efi.mip.campaign import Campaign
from efi.mip.effort import FULL, PARTIAL, Effort
from efi.mip.heuristics.portfolio import Portfolio
from efi.mip.presolving import presolved
from efi.mip.program import MIP
from efi.mip.pseudocosts import Pseudocosts, as_first_guess, no_history
from efi.mip.root import Root
from efi.mip.tree_search import TreeSearch
from efi.model.arrays import Floats
from efi.model.outcomes import OPTIMAL

# The share of the integer columns that a restart needs fixed: during the root, after it, and in the tree.
EARLY_RESTART, ROOT_RESTART, LATE_RESTART = 0.6, 0.1, 0.3
STALL_ROUNDS, STALL_SHARE = 3, 0.01  # cuts end when so many rounds add this share to what all have gained


class Search:
    """`prove` is told each bound. `dropped` and `doubt` are the least bounds of nodes left open: see Tree."""

    def __init__(
        self,
        campaign: Campaign,
        prove: Callable[[float], None] = lambda _: None,
        effort: Effort = FULL,
        history: Floats | None = None,
        work: float = math.inf,
    ) -> None:
        self.campaign = campaign
        self.prove = prove
        self.effort = effort
        self.last_work = campaign.clock.work + work
        self.history = no_history(campaign.incumbent.given.lp.columns) if history is None else history
        self.dropped = self.doubt = math.inf
        self.nodes = self.restarts = 0

    def run(self, mip: MIP) -> bool:
        """True if it is finished, and not just out of effort."""
        heuristics, left = Portfolio(self.campaign, self), mip
        while not isinstance(ending := self._search(left, heuristics), bool):
            left, self.restarts = ending, self.restarts + 1
        if self.effort.is_full and not self.campaign.nodes and self.campaign.nodes_left:
            self.campaign.nodes = 1  # the root
        return ending

    def part(self, work: float, campaign: Campaign | None = None, effort: Effort = PARTIAL) -> "Search":
        history, work = as_first_guess(self.history), min(work, self.work_left())
        return Search(campaign or self.campaign, effort=effort, history=history, work=work)

    def work_left(self) -> float:
        return self.last_work - self.campaign.clock.work

    def _is_spent(self) -> bool:
        return self.work_left() <= 0 or self.nodes >= self.effort.nodes

    def _search(self, mip: MIP, heuristics: Portfolio) -> MIP | bool:
        """Return what is left for a restart, or else whether it is finished."""
        campaign = self.campaign
        ready = presolved(mip, campaign.incumbent.cutoff(), self.effort, campaign.control, campaign.clock)
        if campaign.witness and campaign.witness.is_wanted(campaign.incumbent):
            campaign.witness.check_presolve(ready)
        if ready is None:
            return True
        if self.effort.is_full:
            size = f"{ready.mip.lp.describe()}, {np.count_nonzero(ready.mip.integer):,} integer"
            campaign.outer.log(f"{'restarted' if self.restarts else 'presolved'}: {size}")
        history = self.history[ready.mip.origin]
        with Root(ready, campaign) as root:
            heuristics.move_to(root, pseudocosts := Pseudocosts(history))
            self._work_at_root(root, heuristics)
            if root.is_closed:
                self.dropped = min(self.dropped, root.raised(root.bound))
                return True
            ending = False if self._is_spent() else root.restart(ROOT_RESTART)
            if ending is None:
                ending = self._branch(root, TreeSearch(root, pseudocosts, heuristics, self.effort))
        self.history[ready.mip.origin] = history
        return ending

    def _work_at_root(self, root: Root, heuristics: Portfolio) -> None:
        def is_worth_going_on() -> bool:
            self._prove(root.raised(root.bound))
            return root.is_open and not self._is_spent() and not root.has_shrunk(EARLY_RESTART)

        root.solve(perturb=root.mip.basis is not None)
        if is_worth_going_on():
            heuristics.find_first_point(not self.restarts)
        bounds = [root.bound]
        while is_worth_going_on() and len(bounds) <= self.effort.cut_rounds and not _has_stalled(bounds):
            if not root.cut() or not root.solve():
                break
            bounds.append(root.bound)
            self._prove(root.raised(root.bound))
            if heuristics.take_turn(root.raised(root.bound)):
                root.solve()
        if root.is_open and root.separation.drop_slack_cuts():
            root.solve()
        if is_worth_going_on():
            heuristics.finish_root()

    def _branch(self, root: Root, search: TreeSearch) -> MIP | bool:
        campaign, is_full = self.campaign, self.effort.is_full
        while not self._is_spent():
            if is_full:
                campaign.check_nodes()
            before = search.tree.count
            outcome = search.grow(campaign.nodes_left if is_full else self.effort.nodes - self.nodes)
            self.nodes += search.tree.count - before
            campaign.nodes += is_full * (search.tree.count - before)
            self.dropped, self.doubt = min(self.dropped, search.dropped), min(self.doubt, search.doubt)
            self._prove(search.bound)
            if outcome == OPTIMAL:
                return True
            search.halt_at_limit(outcome)
            if left := root.restart(LATE_RESTART):
                return left
        return False

    def _prove(self, bound: float) -> None:
        self.prove(min(bound, self.dropped, self.doubt))


def _has_stalled(bounds: list[float]) -> bool:
    if len(bounds) <= STALL_ROUNDS:
        return False
    return bounds[-1] - bounds[-1 - STALL_ROUNDS] <= STALL_SHARE * (bounds[-1] - bounds[0])
