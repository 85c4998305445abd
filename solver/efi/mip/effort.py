"""How hard a search tries: the search itself, a second one that only looks for points, and that of a part."""

import math
from typing import NamedTuple


class Effort(NamedTuple):
    probing: float  # the share of the usual
    cut_rounds: int
    trial_work: float  # of strong branching, before the tree has earned more
    nodes: float
    heuristic_share: float | None  # of the work; None: as they earn it
    searches_parts: bool  # as well as diving
    is_full: bool


FULL = Effort(1.0, 100, 3e8, math.inf, None, True, True)
SECOND = Effort(1.0, 10, 0.0, math.inf, 0.95, True, False)
PARTIAL = Effort(0.1, 5, 0.0, 500, 0.15, False, False)
