"""Bounds that modellers write for "no limit": x <= 1e18, or -1e6 <= x <= 1e6 for a free column.

A vertex on such bounds holds huge values, whose differences lose the digits that matter. So the LP is first
solved without them, and only those come back that its answer runs into. Of many optimal vertices that finds
one near at hand. A column that is left AT_ZERO stays there, between its bounds.
"""

import numpy as np

from efi.kernel.tolerances import FAR_BOUND
from efi.model import sums
from efi.model.arrays import Arrays
from efi.model.basis import Basis, BasisStatus
from efi.model.result import Vertex
from efi.model.solution import Status

FAR_ON_BOTH_SIDES = 1e4  # such a column would start on one of them
FAR_RATIO = 100.0  # to the median of the other bounds, and to its own other bound if that keeps it out there


def without_far_bounds(lp: Arrays, basis: Basis | None) -> Arrays:
    """The same object if there are none. A bound stays if the basis rests on it."""
    outward = np.concatenate((-lp.col_lower, -lp.row_lower, lp.col_upper, lp.row_upper)).reshape(2, -1)
    far = (outward >= FAR_ON_BOTH_SIDES) & (outward < np.inf)
    if not np.count_nonzero(far):
        return lp
    boxed = far.all(axis=0) & (np.arange(far.shape[1]) < lp.columns)
    far &= (boxed | (outward >= FAR_BOUND)) & (outward > -FAR_RATIO * outward[::-1])
    if not np.count_nonzero(far):
        return lp
    others = np.abs(outward[~far & (outward != 0) & (outward < np.inf)])
    if len(others):
        far &= outward >= FAR_RATIO * np.median(others)
    if basis is not None:
        statuses = np.append(basis.col_status, basis.row_status)
        far &= statuses != np.array([[BasisStatus.AT_LOWER], [BasisStatus.AT_UPPER]])
    return _without(lp, far)


def with_bounds_in_the_way(lp: Arrays, freed: Arrays, answer: Vertex) -> Arrays:
    """Put back the far bounds that the answer passes, or that its ray would. `freed` if there are none."""
    lower, upper = lp.line_bounds()
    if answer.status == Status.unbounded and answer.ray is not None:
        rate = np.append(answer.ray, sums.activities(lp, answer.ray)[0])
        in_the_way = np.array([rate < 0, rate > 0])
    else:
        in_the_way = np.zeros((2, len(lower)), bool)
    level = np.append(answer.x, sums.activities(lp, answer.x)[0])
    in_the_way |= [level <= lower, level >= upper]
    absent = np.isinf(freed.line_bounds()) & np.isfinite([lower, upper])
    return _without(lp, absent & ~in_the_way) if (absent & in_the_way).any() else freed


def with_free_columns(lp: Arrays, chosen: np.ndarray) -> Arrays:
    return _without(lp, np.tile(np.append(chosen, np.zeros(lp.rows, bool)), (2, 1)))


def _without(lp: Arrays, sides: np.ndarray) -> Arrays:
    if not sides.any():
        return lp
    return lp.with_line_bounds(*np.where(sides, [[-np.inf], [np.inf]], lp.line_bounds()))
