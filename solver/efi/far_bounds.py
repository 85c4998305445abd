"""Bounds such as -1e9 <= x <= 1e9, which modellers write for a column that is really free.

A vertex on such bounds holds huge values, whose differences lose the digits that matter. So the LP is first
solved without them. If that answer keeps within them, it is optimal with them too, and a column that it
left AT_ZERO stays there, between its bounds.
"""

import numpy as np

from efi.arrays import Arrays
from efi.basis import Basis, BasisStatus

LEAST_FAR = 1e4
FAR_RATIO = 100.0  # to the median of the other bounds


def without_far_bounds(lp: Arrays, basis: Basis | None) -> Arrays:
    """A column keeps its bounds if the basis rests it on one."""
    reach = np.minimum(-lp.col_lower, lp.col_upper)
    far = (reach >= LEAST_FAR) & (reach < np.inf)
    if not np.count_nonzero(far):
        return lp
    others = np.abs(np.concatenate((lp.row_lower, lp.row_upper, lp.col_lower[~far], lp.col_upper[~far])))
    others = others[(others > 0) & (others < np.inf)]
    if len(others):
        far &= reach >= FAR_RATIO * np.median(others)
    if basis is not None:
        far &= np.isin(basis.col_status, (BasisStatus.BASIC, BasisStatus.AT_ZERO))
    return with_free_columns(lp, far)


def with_free_columns(lp: Arrays, chosen: np.ndarray) -> Arrays:
    """The same object if the mask chooses none."""
    if not chosen.any():
        return lp
    return lp._replace(
        col_lower=np.where(chosen, -np.inf, lp.col_lower), col_upper=np.where(chosen, np.inf, lp.col_upper)
    )
