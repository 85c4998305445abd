"""How hard a search tries: the search itself, and one that a heuristic makes of a part."""

import math
from typing import NamedTuple


class Effort(NamedTuple):
    probing: float  # the share of the usual
    cut_rounds: int
    trial_work: float  # of strong branching, before the tree has earned more
    nodes: float
    is_full: bool


FULL, PARTIAL = Effort(1.0, 100, 3e8, math.inf, True), Effort(0.1, 5, 0.0, 500, False)
