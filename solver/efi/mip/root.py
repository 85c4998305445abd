"""The root of a search: a presolved program with its LP, and the rounds of cuts that raise its bound."""

import math
from typing import Self

import numpy as np

from efi.kernel.tolerances import FAR_BOUND, OPTIMALITY
from efi.mip.campaign import Campaign
from efi.mip.cuts.separation import Separation
from efi.mip.fresh_start import FreshStart
from efi.mip.presolving import Presolved
from efi.mip.program import MIP
from efi.mip.reduced_costs import ReducedCostFixing
from efi.mip.relaxation import Relaxation
from efi.mip.strengthening import objective_step, tightened_coefficients
from efi.model.arrays import Floats
from efi.model.basis import BASIC
from efi.model.control import Halt
from efi.model.outcomes import CUTOFF, INFEASIBLE, OPTIMAL, USER_LIMITS, Outcome
from efi.simplex.simplex import Simplex

ROOT_PATIENCE = 3  # solves for which a cut may be slack
BIG_M = 1e3  # a coefficient that is worth a restart, if it can be made this many times smaller
STEP_MARGIN = 1e-3  # of the objective's step


class Root:
    """Objectives are the presolved program's, without its offset. `guide` is the best point's columns."""

    def __init__(self, presolved: Presolved, campaign: Campaign) -> None:
        self.campaign, self.incumbent, self.clock = campaign, campaign.incumbent, campaign.clock
        self.domain, self.mip = presolved.domain, presolved.mip.with_bounds(*presolved.domain.root_box())
        self.step, self.guide = objective_step(self.mip.lp, presolved.whole), np.zeros(self.mip.lp.columns)
        self.integers, lp = len(self.open_integers()), self.mip.lp
        self.first_values = tightened_coefficients(lp, self.mip.integer).value
        self.has_big_m = bool((np.abs(lp.value) * self.mip.integer[lp.entry_columns()] > BIG_M).any())
        self.lp = self._relaxation()
        self.fixing = ReducedCostFixing(self.lp)
        self.separation = Separation(self.lp, presolved.probing.implications)
        self.bound, self.outcome, self.known = -math.inf, OPTIMAL, math.inf
        self.catch_up()

    def _relaxation(self) -> Relaxation:
        """Far bounds are left out, unless the optimum needs them."""
        lp, basis, control = self.mip.lp, self.mip.basis, self.campaign.control
        fresh_start, (lower, upper), far = FreshStart(lp, control, self.clock), lp.line_bounds(), FAR_BOUND
        is_far = np.isfinite([lower, upper]) & ([lower, -upper] <= np.array(-far))
        if basis is None or is_far.any():
            result = fresh_start.solve(lp)
            basis, levels = result.basis, np.append(result.x, lp.as_matrix() @ result.x)
            far = far if (np.abs(levels) < far / 2).all() else math.inf
        lp = lp.with_line_bounds(np.where(lower > -far, lower, -np.inf), np.where(upper < far, upper, np.inf))
        relaxation = Relaxation(self.domain, far, fresh_start, self.offer)
        relaxation.attach(Simplex(lp, control.options, basis), np.zeros(lp.rows, np.int32))
        return relaxation

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """The LP points back here, which would leave all of it to the garbage collector."""
        self.lp.take_point = lambda *_: False

    def offer(self, x: Floats, bound: float = math.inf) -> bool:
        """Whether the point is as good as this bound."""
        claim = bound + self.mip.offset
        found = self.incumbent.offer(self.mip.restored(x))
        self.catch_up()
        return found <= claim + OPTIMALITY * (abs(claim) + self.incumbent.cost_unit)

    def catch_up(self) -> None:
        """With the best point, which another search may have found."""
        if self.incumbent.x is None or self.incumbent.objective == self.known:
            return
        self.known, self.guide[:] = self.incumbent.objective, self.incumbent.x[self.mip.origin]
        cutoff = self.incumbent.cutoff() - self.mip.offset
        if step := self.step:
            margin = self._margin(cutoff)
            cutoff = min(cutoff, step * math.floor((self.known - self.mip.offset - margin) / step) + margin)
        self.domain.set_cutoff(cutoff)

    def _margin(self, objective: float) -> float:
        """By how much an LP's objective may miss a multiple of the step."""
        return min(STEP_MARGIN * self.step + OPTIMALITY * abs(objective), self.step / 2)

    def raised(self, bound: float) -> float:
        """To the next value that the objective can take, and with the offset."""
        if self.step and math.isfinite(bound):
            bound = max(bound, self.step * math.ceil((bound - self._margin(bound)) / self.step))
        return bound + self.mip.offset

    @property
    def point(self) -> Floats:
        return self.lp.values[: self.mip.lp.columns]

    @property
    def is_closed(self) -> bool:
        return self.outcome in (INFEASIBLE, CUTOFF) or self.raised(self.bound) >= self.incumbent.enough()

    @property
    def is_open(self) -> bool:
        """Whether there is a fractional optimum to work from."""
        return self.outcome == OPTIMAL and not self.is_closed and self.lp.fractions > 0

    def solve(self, perturb: bool = False) -> bool:
        """The domain must stand at the root. Return `is_open`."""
        self.outcome = Outcome(self.lp.solve_whole(perturb)) if self.fixing.tighten_root() else INFEASIBLE
        if self.outcome in (INFEASIBLE, CUTOFF):
            self.bound = math.inf
        elif self.outcome == OPTIMAL:
            self.bound = max(self.bound, self.lp.objective)
            self.fixing.remember_root()
            if not self.lp.fractions and self.lp.offer_point():
                self.bound, self.outcome = math.inf, CUTOFF
        self.campaign.check()
        if self.outcome in USER_LIMITS:
            raise Halt(self.outcome)
        return self.is_open

    def cut(self, effort: float = 1.0, patience: int = ROOT_PATIENCE) -> int:
        """One round, at the LP's optimum, which is then to be solved again. Return the number of cuts."""
        self.lp.age_rows()
        cuts, limits = self.separation.separate(effort)
        if (witness := self.campaign.witness) and witness.is_wanted(self.incumbent):
            witness.check_cuts(cuts, limits)
        if len(limits):
            self.separation.exchange(cuts, limits, patience)
        return len(limits)

    def open_integers(self) -> np.ndarray:
        lower, upper = self.domain.root_box()
        return np.flatnonzero((self.mip.integer != 0) & (lower < upper))

    def has_shrunk(self, share: float) -> bool:
        """Whether presolve could take out so many integer columns, or the cutoff has made a big M small."""
        if not self.campaign.control.options.presolve or len(self.mip.links):
            return False
        if self.has_big_m:
            tighter = tightened_coefficients(
                self.mip.with_bounds(*self.domain.root_box()).lp, self.mip.integer
            )
            if (BIG_M * np.abs(tighter.value) < np.abs(self.first_values)).any():
                return True
        return len(self.open_integers()) < (1 - share) * self.integers

    def restart(self, share: float) -> MIP | None:
        return self.program(*self.domain.root_box()) if self.has_shrunk(share) else None

    def box_holding(self, columns: np.ndarray, values: Floats) -> tuple[Floats, Floats]:
        """The root's bounds, with these columns fixed, unless the root has ruled their values out."""
        lower, upper = np.array(self.domain.root_box())
        columns = columns[((lower <= values) & (values <= upper))[columns]]
        lower[columns] = upper[columns] = values[columns]
        return lower, upper

    def program(self, lower: Floats, upper: Floats) -> MIP:
        """Within these bounds, and with the LP's basis and its tight cuts."""
        engine, rows = self.lp.simplex.engine, self.mip.lp.rows
        basis = engine.basis(engine.state.reduced_costs)
        tight = rows + np.flatnonzero(basis.row_status[rows:] != BASIC)
        mip = self.mip.with_bounds(lower, upper)._replace(basis=None)
        cuts, limits = self.separation.cuts(tight)
        basis = basis.mapped(np.append(np.arange(rows), tight), np.arange(mip.lp.columns))
        return mip.with_more_rows(cuts, np.full(len(tight), -np.inf), limits)._replace(basis=basis)
