"""What happens around the tree: it grows in slices, and is visited by heuristics and cuts."""

from efi.mip.effort import Effort
from efi.mip.heuristics.portfolio import Portfolio
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.root import Root
from efi.mip.tree import Tree
from efi.model.control import Halt
from efi.model.outcomes import NODE_LIMIT, OPTIMAL, USER_LIMITS, Outcome

ROOM = 4_000_000  # changes of bounds, at 48 bytes each
SLICE_WORK, VISIT_WORK = 2e7, 1e6  # between two looks at the limits, and between two visits
CUT_SHARE, CUT_EFFORT = 0.15, 0.3  # of the tree's work, and of a round at the root
CUT_PATIENCE = 30  # nodes for which a cut may be slack


class TreeSearch:
    """`bound`, `dropped` and `doubt` are the tree's, with the program's offset."""

    def __init__(self, root: Root, pseudocosts: Pseudocosts, heuristics: Portfolio, effort: Effort) -> None:
        self.root, self.heuristics, self.effort, self.cut_work = root, heuristics, effort, 0.0
        self.tree = Tree(root.lp, pseudocosts, root.fixing, ROOM, effort.trial_work)

    def grow(self, nodes: float) -> Outcome:
        """By one slice, of at most so many nodes. OPTIMAL if none is left."""
        root, tree, witness = self.root, self.tree, self.root.campaign.witness
        tree.enough = root.incumbent.enough() - root.mip.offset
        outcome = Outcome(tree.run(SLICE_WORK, tree.count + (1 if witness else nodes), self._visit))
        if witness and witness.is_wanted(root.incumbent):
            witness.check_tree(tree)
            witness.check_bounds(*root.domain.root_box())
        # The model as given has the last word on a leaf, unless presolve has dropped points in its favour.
        is_unsure = root.campaign.control.options.presolve or root.incumbent.has_failed
        doubt = min(tree.doubt, tree.leaf_doubt) if is_unsure else tree.doubt
        self.bound, self.dropped, self.doubt = map(root.raised, (tree.least_bound(), tree.dropped, doubt))
        return outcome

    def halt_at_limit(self, outcome: Outcome) -> None:
        self.root.campaign.check()
        if outcome in USER_LIMITS:
            raise Halt(outcome)
        if self.tree.is_overgrown():
            raise Halt(NODE_LIMIT)

    def _visit(self) -> None:
        root, tree, clock = self.root, self.tree, self.root.clock
        self.heuristics.take_turn(tree.least_bound() + root.mip.offset)
        before, may_cut = clock.work, self.effort.is_full and self.cut_work < CUT_SHARE * tree.work
        if may_cut and tree.is_first and root.lp.solve_whole() == OPTIMAL:
            root.cut(CUT_EFFORT, CUT_PATIENCE)
            self.cut_work += clock.work - before
        tree.enough = root.incumbent.enough() - root.mip.offset
        tree.next_visit = clock.work + VISIT_WORK
