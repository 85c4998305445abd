"""Neighbourhoods of the LP's point: most integer columns are fixed, and the rest are searched as a program.

    RENS    fixes those that the LP has nearest to whole (Berthold, Math. Programming Computation, 2014)
    RINS    fixes those on which the LP and the best point agree (Danna, Rothberg and Le Pape, 2005)

Among equals, the columns that cost most to move are fixed first.
"""

import numpy as np

from efi.kernel.tolerances import INTEGRALITY
from efi.mip.heuristics.diving import Diving
from efi.mip.program import MIP
from efi.mip.root import Root
from efi.model.arrays import Floats, Ints


def rens(root: Root, diving: Diving, free_share: float) -> MIP:
    """Within the node, since its roundings have to be propagated."""
    values, length, (lower, upper) = np.rint(root.point), root.domain.length, root.domain.box()
    order = _fixing_order(root, values)
    diving.fix(order, values, int(np.count_nonzero(lower[order] < upper[order]) - free_share * len(order)))
    part = root.program(*root.domain.box())
    root.domain.undo(length)
    return part


def rins(root: Root, free_share: float) -> MIP:
    order = _fixing_order(root, root.guide)
    return root.program(*root.box_holding(order[: int((1 - free_share) * len(order))], root.guide))


def _fixing_order(root: Root, values: Floats) -> Ints:
    columns, simplex = root.open_integers(), root.lp.simplex
    prices = np.abs(simplex.engine.state.reduced_costs / simplex.scaling.units)[columns]
    distance, noise = np.abs(root.point - values)[columns], root.campaign.random.random_sample(len(columns))
    doubt = np.where(distance > INTEGRALITY, distance * (1 + noise), 0.0)
    return columns[np.lexsort((noise, -prices * noise, doubt))].astype(np.int32)
