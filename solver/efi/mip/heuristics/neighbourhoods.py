"""Neighbourhoods: most integer columns are fixed, and the rest are searched as a program of their own.

    RENS      fixes those that the LP has whole, and keeps the others within a step (Berthold, 2014)
    RINS      fixes those on which the LP and the best point agree (Danna, Rothberg and Le Pape, 2005)

Each adapts the share that it leaves free: more after a search that finished, and less after one that did not.
"""

from collections.abc import Callable

import numpy as np

from efi.kernel.tolerances import INTEGRALITY
from efi.mip.heuristics.diving import Diving
from efi.mip.program import MIP
from efi.mip.root import Root
from efi.model.arrays import Floats

SearchPart = Callable[[MIP, float], bool]  # with so much work; whether it finished
GROWTH = 1.3
MOST_FREE = 0.7


class Neighbourhood:
    def __init__(self, root: Root, diving: Diving, search_part: SearchPart, free_share: float) -> None:
        self.root, self.diving, self.search_part, self.free_share = root, diving, search_part, free_share

    def rens(self, work: float) -> None:
        x = self._lp_point()
        self._search(np.rint(x), np.abs(x - np.rint(x)), work)

    def rins(self, work: float) -> None:
        self._search(self.root.guide, np.abs(self._lp_point() - self.root.guide), work)

    def _lp_point(self) -> Floats:
        return self.root.lp.values[: self.root.mip.lp.columns]

    def _search(self, values: Floats, distance: Floats, work: float) -> None:
        """The columns nearest to their values are fixed first, and among equals those that cost most to move."""
        root, columns = self.root, self.root.open_integers()
        simplex = root.lp.simplex
        prices = np.abs(simplex.engine.state.reduced_costs / simplex.scaling.units)[columns]
        noise = root.campaign.random.random_sample(len(columns))
        doubt = np.where(distance[columns] > INTEGRALITY, distance[columns] * (1 + noise), 0.0)
        order = columns[np.lexsort((noise, -prices * noise, doubt))].astype(np.int32)
        length, (lower, upper) = root.domain.length, root.domain.box()
        is_open = lower[columns] < upper[columns]
        self.diving.fix(order, values, int(np.count_nonzero(is_open) - self.free_share * len(columns)))
        part = root.program(*root.domain.box())
        root.domain.undo(length)
        is_finished = self.search_part(part, work)
        self.free_share = (
            min(self.free_share * GROWTH, MOST_FREE) if is_finished else self.free_share / GROWTH
        )
        root.catch_up()
