"""Moving bounds outward, for an LP that misses feasibility by less than the tolerance.

Where equations are redundant, or a row holds an earlier optimum, rounding decides whether the LP is feasible.
A Farkas ray with weights w on the bounds b shows the miss w'b, and the bounds that it leans on move just far
enough to cancel that. Any more would be spent on the objective, and big M multiplies what is spent.
"""

import numpy as np

from efi.kernel.tolerances import DATA_ROUNDING, EPSILON, FEASIBILITY, SUMMED_BOUND
from efi.model import sums
from efi.model.arrays import OUTWARD, Arrays, Floats
from efi.model.certificates import Contradiction
from efi.model.magnitudes import level_unit
from efi.model.result import Result
from efi.transforms.transform import Transform

NARROW_MOVES = 8  # after so many conflicts all bounds move, by a share of their allowance that grows
GROWTH = 16.0
SURPLUS = 1.001  # the weights are rounded


class Widening(Transform):
    """Holds the moves so far of one LP's bounds. Tables are like `Arrays.bound_table`."""

    def __init__(self, lp: Arrays, tolerance: float) -> None:
        self.lp, self.bounds = lp, lp.bound_table()
        self.tolerance, self.moves, self.broad_share = tolerance, 0, EPSILON

    def apply(self, lp: Arrays) -> Arrays:
        return lp.with_line_bounds(*self.bounds.T.copy()) if self.moves else lp

    def may_excuse(self, found: Contradiction) -> bool:
        """A contradiction beyond rounding stands, however small, unless the user has asked for leniency."""
        shares = np.where(_last_place(found.bounds) > 0, SUMMED_BOUND, DATA_ROUNDING)
        rounding = sums.dot(np.abs(found.weights * found.bounds), shares)
        return self.tolerance > FEASIBILITY or found.margin <= rounding

    def absorb(self, found: Contradiction) -> bool:
        """Move the bounds, if they may move far enough."""
        miss = SURPLUS * max(found.margin, found.doubt)
        if not (0 < miss < np.inf and self.broad_share < 1):
            return False
        given, bounds = self.lp.bound_table(), self.bounds.copy()
        weights, allowance = -OUTWARD * found.weights[:, None], self._allowance(given)
        leant_on = weights > 0
        weight, bound, outward = weights[leant_on], bounds[leant_on], (OUTWARD * leant_on)[leant_on]
        room = (allowance - np.abs(bounds - given))[leant_on].clip(min=0)
        # A unit in the last place may be far more than the miss. Only a bound that is rounded must bear that.
        most = np.minimum(room, np.maximum(2 * miss / weight, _last_place(given[leant_on])))
        share = np.divide(miss, sums.dot(weight, room))
        while True:
            moved = bound + outward * np.minimum(share * room, most)
            if sums.dot(weight, np.abs(moved - bound)) >= miss:  # a move below the last place is lost
                break
            if not 0 < share < 1:
                return False
            share *= 2
        bounds[leant_on] = moved
        self.moves += 1
        if self.moves > NARROW_MOVES:
            self.broad_share = min(max(share, GROWTH * self.broad_share), 1.0)
            bounds = OUTWARD * np.maximum(OUTWARD * bounds, OUTWARD * given + self.broad_share * allowance)
        self.bounds = bounds
        return True

    def undo(self, result: Result) -> Result:
        """From a result of the widened LP to an answer for the given one, with x within its bounds."""
        if result.tails is None or not (self.moves or result.tails.widened):
            return result
        x = np.clip(result.x, self.lp.col_lower, self.lp.col_upper)
        tail = np.where(x == result.x, result.tails.x, 0.0)
        return result._replace(x=x, tails=result.tails._replace(x=tail, widened=True))

    def _allowance(self, given: Floats) -> Floats:
        """A column's bound may move only by its own rounding, since x must stay within it."""
        size, n = np.where(np.isfinite(given), np.abs(given), 0.0), self.lp.columns
        allowance = np.where(_last_place(size) > 0, DATA_ROUNDING * size, 0.0)
        allowance[n:] = self.tolerance * level_unit(self.lp) / SURPLUS + SUMMED_BOUND * size[n:]
        return allowance


def _last_place(bounds: Floats) -> Floats:
    """Zero for a whole number, which rounding has not touched."""
    return np.where(bounds == np.rint(bounds), 0.0, np.spacing(np.abs(bounds)))
