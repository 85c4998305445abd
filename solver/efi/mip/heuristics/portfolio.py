"""The heuristics of one search: which can run, with how much work, and on how large a part.

A neighbourhood grows after a search of it that finished, and shrinks after one that did not. See Hendel,
Adaptive large neighborhood search for mixed integer programming, Math. Programming Computation, 2022.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np

from efi.kernel.tolerances import INTEGRALITY
from efi.mip.campaign import Campaign
from efi.mip.effort import THOROUGH, Effort
from efi.mip.heuristics.diving import RULES, Diving
from efi.mip.heuristics.jump import Jump
from efi.mip.heuristics.neighbourhoods import rens, rins
from efi.mip.heuristics.schedule import Schedule
from efi.mip.heuristics.soft_dive import soft_dive
from efi.mip.heuristics.windows import MARGINS, Windows
from efi.mip.program import MIP
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.root import Root
from efi.model.arrays import Floats
from efi.model.outcomes import OPTIMAL

# Work, as passes over the matrix and as a least amount.
DIVE_WORK, JUMP_WORK, PART_WORK = (2e4, 2e7), (200.0, 3e6), (2000.0, 1e8)
PART_SHARE = 0.01  # of all work so far, that one part may take in any case
FIRST_FREE, MOST_FREE, GROWTH = 0.3, 0.8, 1.25  # of the integer columns
FIRST_WINDOW, LARGE = 60, 300  # integer columns: in a window, and in a program that is worth relax-and-fix
MOST_FAILURES, RETRIES = 15, 3  # of neighbourhoods: before a sweep, and after a window that it cannot finish
OLD_SHARE, SWEEP_SHARE = 0.25, 0.2  # of all work so far: since the best point was found, and for one window
SWEEP_REBATE = 0.7  # the share of a sweep's work that is not charged to the heuristics
POOR_GAP = 0.5  # after the root, from which relax-and-fix is tried
MANY_FRACTIONS, DIVING_SHARE, SOFT_FRACTIONS = 30, 0.15, 200
MENDING_REACH = 8, 25, 80  # columns that are searched, for each that a soft dive has left fractional

Heuristic = Callable[[], None]


class Searcher(Protocol):
    effort: Effort

    def work_left(self) -> float: ...

    def part(self, work: float, campaign: Campaign | None = None, effort: Effort = ...) -> "Searcher": ...

    def run(self, mip: MIP) -> bool: ...


class Portfolio:
    """A heuristic starts from the LP's optimum, at the root or a node. A partial search has only dives."""

    root: Root
    diving: Diving

    def __init__(self, campaign: Campaign, searcher: Searcher) -> None:
        self.campaign, self.searcher, self.incumbent = campaign, searcher, campaign.incumbent
        self.has_parts, self.is_off = searcher.effort.is_full, campaign.witness is not None
        self.schedule, self.windows = (
            Schedule(campaign.clock, searcher.effort.heuristic_share),
            Windows(campaign),
        )
        self.free_shares: dict[str, float] = {}
        self.best, self.found_at = math.inf, 0.0
        self.sweep = self.windows.sweep()
        self.failures = 0  # searches of neighbourhoods, since the last better point

    def move_to(self, root: Root, pseudocosts: Pseudocosts) -> None:
        self.root, self.diving = root, Diving(root.lp, pseudocosts, root.guide, root.mip.lp.rows)

    def find_first_point(self, is_first_root: bool) -> None:
        if is_first_root and self.has_parts:
            if len(self.windows.integers) >= LARGE:  # a poor point at once, in case time runs out
                self._at_root("first", self._switch_off)
            self._at_root("first", partial(self._dive, "by slack"))
        for heuristic in self._round, partial(self._dive, "upward"):
            if self.incumbent.x is None:
                self._at_root("first", heuristic)
        if self.incumbent.x is None and self.has_parts:
            self._at_root("first", self._jump)

    def finish_root(self) -> None:
        for name in "dive", "rens", "rins":
            if heuristic := self._available().get(name):
                self._at_root(name, heuristic)
        is_new = self.has_parts and "relax and fix" not in self.schedule.records
        bound = self.root.raised(self.root.bound)
        is_poor = self.incumbent.objective - bound > POOR_GAP * abs(bound)
        if is_new and is_poor and len(self.windows.integers) >= LARGE:
            self._at_root("relax and fix", self._relax_and_fix)

    def take_turn(self, bound: float) -> bool:
        """Spend what is due, now that the proof has reached this bound. False if nothing was."""
        if self.is_off:
            return False
        schedule, root, has_run = self.schedule, self.root, False
        schedule.note_proof(bound, self.incumbent.objective)
        while schedule.credit > 0 and root.lp.fractions and bound < self.incumbent.enough():
            has_run = True
            available = {"sweep": self._sweep_on} if self._is_stuck() else self._available()
            work = self._run(name := schedule.next_of(available), available[name])
            schedule.credit -= work
            self.campaign.check()
            if not root.domain.propagate() or root.lp.solve_whole() != OPTIMAL:
                break
        return has_run

    def _at_root(self, name: str, heuristic: Heuristic) -> None:
        if self.root.is_open and not self.is_off:
            self._run(name, heuristic)
            self.root.solve()

    def _run(self, name: str, heuristic: Heuristic) -> float:
        """Return its work."""
        clock, best = self.campaign.clock, self.incumbent.objective
        before = clock.work
        heuristic()
        self.root.catch_up()
        self.schedule.note_heuristic(
            name, 0.0 if name == "first" else best - self.incumbent.objective, clock.work - before
        )
        return clock.work - before

    def _available(self) -> dict[str, Heuristic]:
        root, windows, has_point = self.root, self.windows, self.incumbent.x is not None
        parts: dict[str, Callable[[float], MIP]] = {}
        if has_point and self.has_parts:
            for way, distance in windows.distances().items():
                for margin in MARGINS:
                    parts[f"window along {way}, {margin:g}"] = partial(windows.around_best, distance, margin)
            parts["rins"] = partial(rins, root)
        if self.has_parts:
            parts["rens"] = partial(rens, root, self.diving)
        rules = [rule for rule in RULES if has_point or rule != "guided"]
        dive = partial(self._dive, rules[self.schedule.record("dive").calls % len(rules)])
        return {name: partial(self._search, name, part) for name, part in parts.items()} | {"dive": dive}

    def _work(self, passes: float, least: float) -> float:
        return passes * self.root.mip.lp.pass_work + least

    def _part(self, times: float = 1.0, campaign: Campaign | None = None) -> Searcher:
        return self.searcher.part(
            times * max(self._work(*PART_WORK), PART_SHARE * self.schedule.elapsed), campaign
        )

    def _search(self, name: str, part: Callable[[float], MIP]) -> None:
        first = min(FIRST_FREE, FIRST_WINDOW / len(self.windows.integers)) if "window" in name else FIRST_FREE
        share = self.free_shares.get(name, first)
        is_finished = self._part().run(part(share))
        self.failures += 1
        self.free_shares[name] = min(share * GROWTH, MOST_FREE) if is_finished else share / GROWTH

    def _is_stuck(self) -> bool:
        if self.incumbent.x is None or self.incumbent.objective < self.best:
            self.best, self.found_at, self.failures = self.incumbent.objective, self.schedule.elapsed, 0
            self.sweep = self.windows.sweep()
        is_old = self.found_at < (1 - OLD_SHARE) * self.schedule.elapsed
        return self.failures >= MOST_FAILURES and is_old

    def _sweep_on(self) -> None:
        """No small neighbourhood improves on the best point, so search the next wider window to its end."""
        if (part := next(self.sweep, None)) is None:
            self.failures = 0
            return
        before = self.campaign.clock.work
        if not self.searcher.part(SWEEP_SHARE * self.schedule.elapsed, effort=THOROUGH).run(part):
            self.failures = MOST_FAILURES - RETRIES
        self.schedule.credit += SWEEP_REBATE * (self.campaign.clock.work - before)

    def _switch_off(self) -> None:
        self._search_holding(self.root.open_integers(), np.clip(0.0, *self.root.domain.root_box()))

    def _search_holding(self, columns: np.ndarray, values: Floats) -> None:
        """Without the cuts, which would only slow so small a search."""
        part = self.root.mip.with_bounds(*self.root.box_holding(columns, values))
        self._part(2.0).run(part._replace(basis=None))

    def _round(self) -> None:
        """A dive with no work to spend."""
        self.diving.dive(RULES["upward"], 0.0, 0.0)

    def _dive(self, rule: str) -> None:
        fractions, work = self.root.lp.fractions, min(self._work(*DIVE_WORK), self.searcher.work_left() / 2)
        if fractions >= SOFT_FRACTIONS and rule in ("by slack", "by locks"):
            self._mend(soft_dive(self.root, 3 * work))
        else:
            self.diving.dive(RULES[rule], DIVING_SHARE if fractions > MANY_FRACTIONS else 0.0, work)

    def _mend(self, x: Floats) -> None:
        """Search around the columns that are still fractional, ever further until there is a point."""
        root, integers, best = self.root, self.root.open_integers(), self.incumbent.objective
        left = integers[np.abs(x - np.rint(x))[integers] > INTEGRALITY]
        if len(left):
            distance = self.windows.along_rows(root.mip.origin[left])[root.mip.origin[integers]]
            integers = integers[np.argsort(distance, kind="stable")]
        is_hopeful = float(root.mip.lp.cost @ x) < root.domain.cutoff
        for reach in MENDING_REACH if is_hopeful and len(left) else MENDING_REACH[:1]:
            if self.incumbent.objective == best:
                self._search_holding(integers[reach * len(left) :], np.rint(x))

    def _jump(self) -> None:
        root = self.root
        start = np.where(root.mip.integer, np.rint(root.point), root.point).clip(*root.domain.box())
        if (point := Jump(root.domain, start).run(self._work(*JUMP_WORK))) is not None:
            root.offer(point)

    def _relax_and_fix(self) -> None:
        def best_point(mip: MIP) -> Floats | None:
            self._part(5.0, other := self.campaign.aside(mip)).run(mip)
            return other.incumbent.x

        if (x := self.windows.relax_and_fix(best_point)) is not None:
            self.incumbent.offer(x)
