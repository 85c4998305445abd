"""How much work the heuristics get, and which of them is next.

The gap closes from both sides, so the work is shared between the heuristics and the proof by how fast each
has lately closed it. The heuristics share theirs in the same way, and none is ever left out for long.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from efi.mip.clock import Clock

LEAST_SHARE, USUAL_SHARE, MOST_SHARE = 0.15, 0.3, 0.85  # of the work, for the heuristics
FAR, FAR_SHARE = 5.0, 0.5  # their least share if the proof would take so many times the work so far
MEMORY = 0.2  # the share of all work so far, over which a gain is forgotten
HEAD_START = 1e8  # of the proof, in which small programs end
LEAST_WEIGHT, RECENT_CALLS = 0.1, 2.0


@dataclass
class Pace:
    """How fast something has lately closed the gap."""

    gain: float = 0.0
    work: float = 0.0

    def note(self, gain: float, work: float, memory: float) -> None:
        kept = math.exp(-work / memory) if work else 1.0
        self.gain = kept * self.gain + (gain if 0 < gain < math.inf else 0.0)
        self.work = kept * self.work + work

    @property
    def rate(self) -> float:
        return self.gain / self.work if self.work else 0.0


@dataclass
class Record:
    """Of one heuristic. The one with the least `turn` is next."""

    turn: float = 0.0
    calls: int = 0
    pace: Pace = field(default_factory=Pace)


class Schedule:
    """The heuristics may run while `credit` is positive."""

    def __init__(self, clock: Clock, fixed_share: float | None) -> None:
        self.clock, self.fixed_share, self.records = clock, fixed_share, dict[str, Record]()
        self.finding, self.proving, self.bound = Pace(), Pace(), -math.inf
        self.credit, self.started, self.settled = -HEAD_START * USUAL_SHARE, clock.work, clock.work

    @property
    def elapsed(self) -> float:
        return self.clock.work - self.started

    def note_proof(self, bound: float, best: float) -> None:
        """All work that no heuristic has claimed was the proof's."""
        work, self.settled = self.clock.work - self.settled, self.clock.work
        self.proving.note(bound - self.bound, work, MEMORY * self.elapsed + HEAD_START)
        self.bound, share = bound, self._share(best - bound)
        self.credit += work * share / (1 - share)

    def note_heuristic(self, name: str, gain: float, work: float) -> None:
        record = self.record(name)
        record.calls += 1
        record.pace.note(gain, work, RECENT_CALLS * work)
        self.finding.note(gain, work, MEMORY * self.elapsed + HEAD_START)
        fastest = max(each.pace.rate for each in self.records.values())
        record.turn += work / (LEAST_WEIGHT + (record.pace.rate / fastest if fastest else 0.0))
        self.settled += work

    def next_of(self, names: Iterable[str]) -> str:
        return min(names, key=lambda name: self.record(name).turn)

    def record(self, name: str) -> Record:
        if name not in self.records:
            self.records[name] = Record(min((each.turn for each in self.records.values()), default=0.0))
        return self.records[name]

    def _share(self, gap: float) -> float:
        finding, proving = self.finding.rate, self.proving.rate
        if self.fixed_share is not None:
            return self.fixed_share
        if gap == math.inf or not finding + proving:
            return USUAL_SHARE
        least = FAR_SHARE if gap > FAR * proving * self.elapsed else LEAST_SHARE
        return min(max(finding / (finding + proving), least), MOST_SHARE)
