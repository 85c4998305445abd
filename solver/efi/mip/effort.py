"""How hard a search tries: the search itself, and that of a part, which may have to be thorough."""

import math
from typing import NamedTuple


class Effort(NamedTuple):
    probing: float  # the share of the usual
    cut_rounds: int
    trial_work: float  # of strong branching, before the tree has earned more
    nodes: float
    heuristic_share: float | None  # of the work; None: as they earn it
    is_full: bool


FULL = Effort(1.0, 100, 3e8, math.inf, None, True)
PARTIAL = Effort(0.1, 5, 0.0, 500, 0.15, False)
THOROUGH = PARTIAL._replace(nodes=math.inf, heuristic_share=0.05)
