"""Bounds that modellers write for "no limit": x <= 1e18, or -1e6 <= x <= 1e6 for a free column.

A vertex on such bounds holds huge values, whose differences lose the digits that matter. So the LP is first
solved without them, and only those come back that its answer runs into. Of many optimal vertices that finds
one near at hand. A column that is left AT_ZERO stays there, between its bounds.
"""

import numpy as np

from efi.kernel.tolerances import FAR_BOUND
from efi.model import sums
from efi.model.arrays import Arrays
from efi.model.basis import AT_LOWER, AT_UPPER, Basis
from efi.model.outcomes import UNBOUNDED
from efi.model.result import Result
from efi.transforms.transform import Transform

FAR_ON_BOTH_SIDES = 1e4  # such a column would start on one of them
FAR_RATIO = 100.0  # to the median of the other bounds, and to its own other bound if that keeps it out there


class FarBounds(Transform):
    """Leaves out the marked bounds. The marks are a line for the lower bounds and a line for the upper."""

    def __init__(self, marks: np.ndarray) -> None:
        self.marks = marks

    def __bool__(self) -> bool:
        return bool(np.count_nonzero(self.marks))

    @classmethod
    def of(cls, lp: Arrays, basis: Basis | None) -> "FarBounds":
        """A bound stays if the basis rests on it."""
        outward = np.concatenate((-lp.col_lower, -lp.row_lower, lp.col_upper, lp.row_upper)).reshape(2, -1)
        far = (outward >= FAR_ON_BOTH_SIDES) & (outward < np.inf)
        if np.count_nonzero(far):
            boxed = far.all(axis=0) & (np.arange(far.shape[1]) < lp.columns)
            far &= (boxed | (outward >= FAR_BOUND)) & (outward > -FAR_RATIO * outward[::-1])
        if np.count_nonzero(far):
            if len(others := np.abs(outward[~far & (outward != 0) & (outward < np.inf)])):
                far &= outward >= FAR_RATIO * np.median(others)
            if basis is not None:
                far &= np.append(basis.col_status, basis.row_status) != np.array([[AT_LOWER], [AT_UPPER]])
        return cls(far)

    def apply(self, lp: Arrays) -> Arrays:
        if not self:
            return lp
        return lp.with_line_bounds(*np.where(self.marks, [[-np.inf], [np.inf]], lp.line_bounds()))

    def put_back_those_in_the_way(self, lp: Arrays, answer: Result) -> bool:
        """Those that the answer passes, or that its ray would. Say whether there were any."""
        (lower, upper), level = lp.line_bounds(), sums.levels(lp, answer.x)[0]
        in_the_way = np.array([level <= lower, level >= upper])
        if answer.outcome == UNBOUNDED and answer.ray is not None:
            rate = sums.levels(lp, answer.ray)[0]
            in_the_way |= [rate < 0, rate > 0]
        in_the_way &= self.marks
        self.marks = self.marks & ~in_the_way
        return bool(in_the_way.any())
