"""Which heuristic runs when.

The gap closes from both sides, so the work is shared between the heuristics and the proof by how fast each has
lately closed it. The heuristics share theirs by how often each has lately found a better point. A neighbourhood
grows after a search of it that finished, and shrinks after one that did not (Hendel, 2022).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Protocol

import numpy as np

from efi.kernel.tolerances import INTEGRALITY
from efi.mip.campaign import Campaign
from efi.mip.heuristics import neighbourhoods
from efi.mip.heuristics.diving import RULES, Diving
from efi.mip.heuristics.jump import Jump
from efi.mip.heuristics.soft_dive import soft_dive
from efi.mip.heuristics.windows import MARGIN, Windows
from efi.mip.program import MIP
from efi.mip.pseudocosts import Pseudocosts
from efi.mip.root import Root
from efi.model.arrays import Floats
from efi.model.outcomes import OPTIMAL

LEAST_SHARE, USUAL_SHARE, MOST_SHARE = 0.15, 0.3, 0.85  # of the work, for the heuristics
FAR = 5.0  # times the work so far: if the proof would take longer, the heuristics get half
MEMORY = 0.2  # the share of all work so far, over which a gain is forgotten
HEAD_START = 1e8  # of the proof, in which small programs end
LEAST_WEIGHT, RECENT_CALLS = 0.1, 2.0
GROWTH, MOST_FREE = 1.25, 0.8
MANY_FRACTIONS, VERY_MANY_FRACTIONS, DIVING_SHARE, DIVE_PASSES = 30, 200, 0.15, 2e4
MENDING_REACH = 8, 25, 80  # columns that are searched, for each that a dive has left
FIRST_WINDOW = 60  # integer columns
LARGE = 300  # integer columns, from which windows are worth having


class Searcher(Protocol):
    depth: int

    def work_left(self) -> float: ...

    def search_part(self, mip: MIP, work: float) -> bool: ...

    def best_point(self, mip: MIP, work: float) -> Floats | None: ...


@dataclass
class Pace:
    """How fast one side has lately closed the gap."""

    gain: float = 0.0
    work: float = 0.0

    def note(self, gain: float, work: float, memory: float) -> None:
        kept = math.exp(-work / memory) if work < 50 * memory else 0.0
        self.gain, self.work = (
            kept * self.gain + (gain if 0 < gain < math.inf else 0.0),
            kept * self.work + work,
        )

    @property
    def rate(self) -> float:
        return self.gain / self.work if self.work else 0.0


@dataclass
class Record:
    """Of one heuristic. The one with the least `turn` is next."""

    free_share: float = 0.3
    turn: float = 0.0
    calls: int = 0
    pace: Pace = field(default_factory=Pace)


class Heuristics:
    """They start from the LP's optimum, at the root or at a node, and leave the LP solved."""

    root: Root
    diving: Diving

    def __init__(self, campaign: Campaign, searcher: Searcher) -> None:
        self.campaign, self.searcher, self.clock, self.incumbent = (
            campaign,
            searcher,
            campaign.clock,
            campaign.incumbent,
        )
        self.windows, self.records = Windows(campaign), dict[str, Record]()
        self.finding, self.proving, self.credit = Pace(), Pace(), -HEAD_START * USUAL_SHARE
        self.started = self.left_at = self.clock.work
        self.bound, self.is_off = -math.inf, campaign.witness is not None

    def move_to(self, root: Root, pseudocosts: Pseudocosts) -> None:
        self.root, self.diving = root, Diving(root.lp, pseudocosts, root.guide, root.mip.lp.rows)

    def find_first_point(self, is_first: bool) -> None:
        if is_first and not self.searcher.depth:
            self._at_root(partial(self._dive, "by slack"))
        for step in (self._round, partial(self._dive, "upward"), self._jump)[
            : 2 if self.searcher.depth else 3
        ]:
            if self.incumbent.x is None:
                self._at_root(step)

    def finish_root(self, is_first: bool) -> None:
        for name in "dive", "rens", "rins":
            if name in (arms := self._arms()) and not (
                name in self.records and self.records[name].calls and is_first
            ):
                self._at_root(partial(self._run, name, arms[name]))
        if (
            is_first
            and self.incumbent.x is None
            and len(self.windows.integers) >= LARGE
            and not self.searcher.depth
        ):
            self._at_root(self._relax_and_fix)

    def take_turn(self, bound: float) -> None:
        """Spend what is due. `bound` is what the proof has reached."""
        work = self.clock.work - self.left_at
        self.proving.note(bound - self.bound, work, self._memory())
        self.credit += work * (share := self._share()) / (1 - share)
        while (
            self.credit > 0 and not self.is_off and self.root.lp.fractions and bound < self.incumbent.enough()
        ):
            arms, before = self._arms(), self.clock.work
            name = min(arms, key=lambda name: self._record(name).turn)
            self._run(name, arms[name])
            self.credit -= self.clock.work - before
            self.campaign.check()
            if not self.root.domain.propagate() or self.root.lp.solve_whole() != OPTIMAL:
                break
        self.bound, self.left_at = bound, self.clock.work

    def _memory(self) -> float:
        return MEMORY * (self.clock.work - self.started) + HEAD_START

    def _share(self) -> float:
        finding, proving = self.finding.rate, self.proving.rate
        if self.searcher.depth:
            return LEAST_SHARE
        is_far = self.incumbent.objective - self.bound > FAR * proving * (self.clock.work - self.started)
        if self.incumbent.x is None or not finding + proving:
            return USUAL_SHARE
        return min(max(finding / (finding + proving), 0.5 if is_far else LEAST_SHARE), MOST_SHARE)

    def _arms(self) -> dict[str, Callable[[Record], None]]:
        """Those that can run now."""
        root, windows, has_point = self.root, self.windows, self.incumbent.x is not None
        arms: dict[str, Callable[[Record], None]] = {}
        if has_point and not self.searcher.depth:
            distances = {"rows": windows.along_rows} | (
                {} if self.campaign.stages is None else {"stages": windows.along_stages}
            )
            for name, distance in distances.items():
                for margin in MARGIN, math.inf:
                    arms[f"window by {name}, {margin}"] = partial(
                        self._search, partial(windows.around_best, distance, margin=margin)
                    )
            arms["rins"] = partial(self._search, partial(neighbourhoods.rins, root))
        if not self.searcher.depth:
            arms["rens"] = partial(self._search, partial(neighbourhoods.rens, root, self.diving))
        rules = [rule for rule in RULES if has_point or rule != "guided"]
        return arms | {"dive": lambda record: self._dive(rules[record.calls % len(rules)])}

    def _record(self, name: str) -> Record:
        if name not in self.records:
            record = Record(turn=min((each.turn for each in self.records.values()), default=0.0))
            if name.startswith("window"):
                record.free_share = min(record.free_share, FIRST_WINDOW / len(self.windows.integers))
            self.records[name] = record
        return self.records[name]

    def _run(self, name: str, arm: Callable[[Record], None]) -> None:
        record, before, best = self._record(name), self.clock.work, self.incumbent.objective
        arm(record)
        work, gain = self.clock.work - before, best - self.incumbent.objective if best < math.inf else 0.0
        record.calls += 1
        record.pace.note(gain, work, work * RECENT_CALLS)
        self.finding.note(gain, work, self._memory())
        fastest = max(each.pace.rate for each in self.records.values())
        record.turn += work / (LEAST_WEIGHT + (record.pace.rate / fastest if fastest else 0.0))

    def _at_root(self, heuristic: Callable[[], None]) -> None:
        if self.root.is_open and not self.is_off:
            before = self.clock.work
            heuristic()
            self.root.solve()
            self.left_at += self.clock.work - before

    def _search(self, neighbourhood: Callable[[float], MIP], record: Record) -> None:
        is_finished = self.searcher.search_part(neighbourhood(record.free_share), self._part_work())
        record.free_share = (
            min(record.free_share * GROWTH, MOST_FREE) if is_finished else record.free_share / GROWTH
        )
        self.root.catch_up()

    def _part_work(self) -> float:
        return max(1e8 + 2000 * self.root.mip.lp.pass_work, 0.01 * (self.clock.work - self.started))

    def _round(self) -> None:
        self.diving.dive(0, 0.0, 0.0)

    def _dive(self, rule: str) -> None:
        lp = self.root.lp
        work = min(2e7 + DIVE_PASSES * self.root.mip.lp.pass_work, self.searcher.work_left() / 2)
        if lp.fractions >= VERY_MANY_FRACTIONS and rule != "guided":
            self._mend(soft_dive(self.root, 3 * work))
        else:
            self.diving.dive(RULES[rule], DIVING_SHARE if lp.fractions > MANY_FRACTIONS else 0.0, work)

    def _mend(self, x: Floats) -> None:
        """Search around the columns that are still fractional, ever further until there is a point."""
        root, integers, best = self.root, self.root.open_integers(), self.incumbent.objective
        left = integers[np.abs(x - np.rint(x))[integers] > INTEGRALITY]
        if root.mip.lp.cost @ x > root.domain.cutoff + 0.002 * abs(best):
            return
        distance = (
            self.windows.along_rows(root.mip.origin[left])[root.mip.origin[integers]]
            if len(left)
            else integers
        )
        order = integers[np.argsort(distance, kind="stable")]
        for reach in MENDING_REACH:
            (lower, upper), held = (
                (bounds.copy() for bounds in root.domain.root_box()),
                order[reach * len(left) :],
            )
            lower[held] = upper[held] = np.rint(x[held])
            self.searcher.search_part(
                root.mip.with_bounds(lower, upper)._replace(basis=None), 2 * self._part_work()
            )
            root.catch_up()
            if self.incumbent.x is not None or not len(left):
                return

    def _jump(self) -> None:
        root = self.root
        start = np.where(root.mip.integer, np.rint(root.point), root.point).clip(*root.domain.box())
        if (point := Jump(root.domain, start).run(3e6 + 200 * root.mip.lp.pass_work)) is not None:
            root.offer(point)

    def _relax_and_fix(self) -> None:
        x = self.windows.relax_and_fix(lambda part: self.searcher.best_point(part, 5 * self._part_work()))
        if x is not None:
            self.incumbent.offer(x)
            self.root.catch_up()
