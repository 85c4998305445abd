"""Tiny entries such as sin(2 pi) = -2.4e-16, which rounding leaves where a modeller means zero.

Taken at its word, `output + 2.4e-16 capacity <= 0` allows no capacity at all, though any sane capacity
meets it within the tolerance. An answer that rests on residue shows it by a huge price or a huge value.
Residue cannot simply be dropped beforehand, since `x <= 1e-14 y` means what it says if y is huge.
"""

import numpy as np

from efi.kernel.tolerances import FEASIBILITY
from efi.model.arrays import Arrays
from efi.model.magnitudes import is_residue, tiny_entries
from efi.model.outcomes import OPTIMAL, UNBOUNDED
from efi.model.result import Result
from efi.transforms.transform import Transform


class TinyEntries(Transform):
    """Drops the marked entries of the matrix, or else of the costs."""

    def __init__(self, marks: np.ndarray, of_costs: bool) -> None:
        self.marks, self.of_costs = marks, of_costs

    @classmethod
    def behind(cls, lp: Arrays, answer: Result) -> "TinyEntries | None":
        """None unless the answer may rest on some. A ray may owe its gain to residue in the costs."""
        if answer.outcome == UNBOUNDED:
            tiny = is_residue(np.abs(lp.cost), np.abs(lp.cost).max())
            return cls(tiny, of_costs=True) if tiny.any() else None
        if (marks := tiny_entries(lp)) is None:
            return None
        factors = np.maximum(np.abs(answer.duals[lp.row]), np.abs(answer.x[lp.entry_columns()]))
        is_felt = (np.abs(lp.value) * factors > FEASIBILITY)[marks].any()
        return cls(marks, of_costs=False) if is_felt or answer.outcome != OPTIMAL else None

    def apply(self, lp: Arrays) -> Arrays:
        if self.of_costs:
            return lp._replace(cost=np.where(self.marks, 0.0, lp.cost))
        start = np.append(0, np.cumsum(~self.marks))[lp.start].astype(np.int32)
        return lp._replace(start=start, row=lp.row[~self.marks], value=lp.value[~self.marks])
