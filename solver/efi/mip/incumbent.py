"""The best point so far. A point counts once it is feasible in the model as given, its integers rounded.

One that fails has its continuous columns solved for again, with the integers fixed, by the certified LP
pipeline. So nothing trickles through a big M on a switch that is almost zero.
"""

import math

import numpy as np

from efi.driver.pipeline import run_pipeline
from efi.kernel.tolerances import LEAST_IMPROVEMENT, SPARE_DIGITS
from efi.mip.clock import Clock
from efi.mip.program import MIP
from efi.model.arrays import Floats
from efi.model.certificates import audit
from efi.model.control import Control
from efi.model.magnitudes import unit_of
from efi.model.outcomes import INFEASIBLE, OPTIMAL
from efi.model.result import unsolved

GAP_USED = 0.999  # so that rounding cannot leave the gap above the option
CHECK_PASSES, LEAST_CHECK = 30.0, 2e5


class Incumbent:
    def __init__(self, given: MIP, control: Control, clock: Clock) -> None:
        self.given, self.control, self.clock = given, control, clock
        self.x: Floats | None = None
        self.has_failed = False  # to decide whether some point could be made feasible
        self.objective, self.cost_unit = math.inf, unit_of((given.lp.cost,))

    def offer(self, x: Floats) -> float:
        """Return the objective of the feasible point that comes of it, or infinity."""
        lp, (switches, linked) = self.given.lp, self.given.links.T
        self.clock.count(CHECK_PASSES * lp.pass_work + LEAST_CHECK)
        is_held, x = self.given.integer != 0, x.clip(lp.col_lower, lp.col_upper)
        x[is_held] = np.rint(x[is_held])
        off = linked[x[switches] == 0]
        x[off], is_held[off] = 0.0, True
        errors, tolerance = audit(lp, x), self.control.options.feasibility_tolerance
        if not errors.primal <= (tolerance if is_held.all() else SPARE_DIGITS * tolerance):
            if is_held.all() or ((x < lp.col_lower) | (x > lp.col_upper)).any():
                return math.inf
            fixed = lp._replace(
                col_lower=np.where(is_held, x, lp.col_lower), col_upper=np.where(is_held, x, lp.col_upper)
            )
            before = self.control.totals.work
            self.clock.book(self.control)
            result = run_pipeline(fixed, unsolved(fixed), self.control)
            self.clock.book(self.control)
            self.clock.count(self.control.totals.work - before + 10 * CHECK_PASSES * lp.pass_work)
            if result.outcome != OPTIMAL:
                self.has_failed |= result.outcome != INFEASIBLE
                self.control.check()
                return math.inf
            x = np.where(is_held, x, result.x)
            errors = audit(lp, x)
        if errors.objective < self.objective:
            self.x, self.objective = x, errors.objective
        return errors.objective

    def cutoff(self) -> float:
        """What a point must not exceed, to be better."""
        if self.x is None:
            return math.inf
        return self.objective - LEAST_IMPROVEMENT * (abs(self.objective) + self.cost_unit)

    def enough(self) -> float:
        """A bound from which the gap is within the options."""
        if self.x is None:
            return math.inf
        options, shown = self.control.options, self.control.scale * self.objective + self.control.offset
        allowed = max(options.gap * abs(shown) if shown else 0.0, options.absolute_gap)
        return self.objective - GAP_USED * allowed
