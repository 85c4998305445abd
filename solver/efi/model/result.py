"""The contract of a method:  run(lp, start, control) -> Result.  One method's result can start the next."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from efi.model.arrays import Arrays, Floats
from efi.model.audit import Audit
from efi.model.basis import Basis
from efi.model.control import Control
from efi.model.outcomes import PROCEED, Outcome
from efi.model.solution import Tails


class Sizes(NamedTuple):
    """Of the LP that the simplex method saw, and of its last inverted basis."""

    rows: int
    columns: int
    basis_nonzeros: int = 0
    inverse_nonzeros: int = 0


class Result(NamedTuple):
    """Where a method stopped, and why. A verdict is only a claim until it is certified."""

    outcome: Outcome
    basis: Basis | None
    x: Floats
    duals: Floats
    sizes: Sizes
    ray: Floats | None = None  # by rows if infeasible, by columns if unbounded
    tails: Tails | None = None
    settled: bool = False  # the verdict rests on no tolerance, and the numbers are precise enough to tell
    audit: Audit | None = None  # of an optimum that has been checked

    @property
    def faultless(self) -> bool:
        return self.tails is not None and self.tails.faultless


Method = Callable[[Arrays, Result, Control], Result]


def unsolved(lp: Arrays, basis: Basis | None = None) -> Result:
    """A start that has no point."""
    return Result(PROCEED, basis, np.full(lp.columns, np.nan), np.zeros(lp.rows), Sizes(lp.rows, lp.columns))
