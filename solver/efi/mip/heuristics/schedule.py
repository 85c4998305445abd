"""Which heuristic runs when."""

from collections.abc import Callable

import numpy as np

from efi.mip.heuristics.diving import BY_LOCKS, NEAREST, RULES, UPWARD, Diving
from efi.mip.heuristics.jump import Jump
from efi.mip.heuristics.neighbourhoods import Neighbourhood, SearchPart
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.root import Root

DIVE_STEPS = 30.0


class Heuristics:
    def __init__(
        self, root: Root, pseudocosts: Pseudocosts, depth: int, restarts: int, search_part: SearchPart
    ) -> None:
        self.root, self.pseudocosts, self.depth, self.restarts = root, pseudocosts, depth, restarts
        self.diving, self.clock, self.incumbent = (
            Diving(root.lp, pseudocosts, root.guide),
            root.clock,
            root.incumbent,
        )
        self.rens = Neighbourhood(root, self.diving, search_part, 0.3)
        self.rins = Neighbourhood(root, self.diving, search_part, 0.3)
        self.is_off = root.campaign.witness is not None
        self.work = self.calls = self.successes = 0
        self.started = self.clock.work

    def before_cuts(self) -> None:
        if self.incumbent.x is None:
            self._at_root(lambda: self.diving.round(0.5))
            self._at_root(lambda: self._dive(UPWARD))
        if self.incumbent.x is None and not self.depth:
            self._at_root(self._jump)

    def after_cuts(self) -> None:
        self._at_root(lambda: self.diving.round(0.5))
        for rule in (UPWARD, NEAREST) if self.depth or self.restarts else (UPWARD, NEAREST, BY_LOCKS):
            self._at_root(lambda: self._dive(rule))
        if not self.depth:
            self._at_root(lambda: self.rens.rens(self._part_work()))
            if self.incumbent.x is not None:
                self._at_root(lambda: self.rins.rins(self._part_work()))

    def at_node(self, tree_work: float) -> None:
        if self.is_off or self.work > tree_work * (0.1 + 0.5 * (self.successes + 1) / (self.calls + 1)):
            return
        before, best = self.clock.work, self.incumbent.objective
        turn = self.calls % 4
        if turn == 1 and not self.depth and self.incumbent.x is not None:
            self.rins.rins(self._part_work())
        elif turn == 3 and not self.depth:
            self.rens.rens(self._part_work())
        else:
            self._dive(RULES[self.calls // 2 % (5 if self.incumbent.x is not None else 4)])
        self.calls += 1
        self.successes += self.incumbent.objective < best
        self.work += self.clock.work - before

    def _part_work(self) -> float:
        return 1e8 + 3000 * self.root.mip.lp.pass_work

    def _at_root(self, heuristic: Callable[[], None]) -> None:
        if self.root.is_open and not self.is_off:
            heuristic()
            self.root.solve()

    def _dive(self, rule: int) -> None:
        share = 0.15 if self.root.lp.fractions > DIVE_STEPS else 0.0
        self.diving.dive(rule, share, 2e7 + 3000 * self.root.mip.lp.pass_work)

    def _jump(self) -> None:
        lp = self.root.mip.lp
        x = self.root.lp.values[: lp.columns]
        start = np.where(self.root.mip.integer, np.rint(x), x).clip(*self.root.domain.box())
        if (point := Jump(self.root.domain, start).run(3e6 + 200 * lp.pass_work)) is not None:
            self.root.offer(point)
