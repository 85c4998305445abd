"""The dual and the primal method on one LP, taking turns until the basis is optimal for the true data.

Each method may end on perturbed costs or bounds. With the true ones restored, the dual method leaves
a basis that is primal feasible and the primal method one that is dual feasible, so the other finishes.
The LP is taken as it is, so the caller scales it.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from numbers import Integral
from time import perf_counter

import numpy as np

from efi.inverse.choice import make_inverse
from efi.inverse.schedule import Schedule
from efi.model.arrays import Arrays, Flags, Floats
from efi.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from efi.model.certificates import farkas_ray, improving_ray
from efi.model.control import Control, Halt
from efi.model.options import Options, SimplexMethod
from efi.model.outcomes import CUTOFF, INFEASIBLE, OPTIMAL, TROUBLE, UNBOUNDED, Outcome
from efi.model.result import Result, Sizes
from efi.simplex.dual import Dual
from efi.simplex.monitor import Monitor
from efi.simplex.perturbation import Perturbation
from efi.simplex.pivot_row import PivotRow
from efi.simplex.primal import Primal
from efi.simplex.reinversion import Reinversion
from efi.simplex.starting_basis import starting_statuses
from efi.simplex.state import State

MOST_TURNS = 12
QUICK_TURNS = 2  # after which no updated inverse is trusted, and no cutoff is tried
MOST_UPDATES = 2000  # between reinversions, unless the user sets the interval
MOST_CHOSEN_UPDATES = 100_000


def simplex(lp: Arrays, start: Result, control: Control, method: SimplexMethod = "auto") -> Result:
    engine = Engine(lp, control.options)
    return engine.follow(control, lambda: engine.take_turns(method), starting_statuses(lp, start.basis))


class Engine:
    def __init__(self, lp: Arrays, options: Options) -> None:
        most_updates = _most_updates(lp, options)
        inverse = make_inverse(lp.rows, most_updates, options.inverse, options.update, options.pivoting)
        self.state = State(lp, inverse)
        cost, lower, upper = self.state.given  # `lp` shows whatever is written there
        self.lp = lp.with_line_bounds(lower, upper)._replace(cost=cost[: lp.columns])
        self.reinversion = Reinversion(self.state, Schedule(options.reinversion))
        self.monitor = Monitor(self.state, options.trace)
        self.loop: Dual | Primal | None = None  # the method that is running

    @cached_property
    def parts(self) -> tuple:
        """What a PivotLoop is made from."""
        return self.state, self.reinversion, self.monitor, Perturbation(self.state), PivotRow(self.state)

    @property
    def is_broken(self) -> bool:
        """Whether an inversion was stopped part way, which leaves its work space unusable."""
        return self.reinversion.count > 0 and not self.reinversion.inverted

    def follow(
        self, control: Control, plan: Callable[[], int], statuses: Flags, weights: Floats | None = None
    ) -> Result:
        """Stand on the basis, and let the plan run methods on it until it returns their outcome."""
        self.begin(control)
        started = perf_counter()
        try:
            self.start_from(statuses)
            if weights is not None:
                self.state.take_weights(weights)
            outcome = Outcome(plan())
        except (Halt, KeyboardInterrupt) as halt:
            outcome = control.halted_by(halt)
        control.totals.simplex_seconds += perf_counter() - started
        return self.end(control, outcome)

    def begin(self, control: Control) -> None:
        self.earlier_reinversions = self.reinversion.count
        self.state.reset_counts()
        self.monitor.begin(control)

    def end(self, control: Control, outcome: Outcome) -> Result:
        state, totals, self.loop = self.state, control.totals, None
        if outcome != OPTIMAL and self.reinversion.inverted:
            state.restore()
        self.reinversion.end_solve()
        totals.iterations += state.iterations
        totals.reinversions += self.reinversion.count - self.earlier_reinversions
        totals.work += state.counted_work()
        if control.options.trace:
            totals.traces.append(self.monitor.trace())
        return self._result(outcome)

    def start_from(self, statuses: Flags) -> None:
        """The factors and weights stay if the same variables are basic."""
        state, reinversion = self.state, self.reinversion
        is_same = reinversion.inverted and np.array_equal(statuses == BASIC, state.statuses == BASIC)
        reinversion.trusts_updates = is_same
        if is_same:
            state.statuses[:] = statuses
        else:
            state.start_from(statuses)
            reinversion.invert_new_basis()

    def take_turns(self, method: SimplexMethod = "auto", cutoff: float = math.inf) -> int:
        return next(self.turns(method, cutoff))

    def turns(self, method: SimplexMethod, cutoff: float = math.inf) -> Iterator[int]:
        """Yields the outcome. If that is WORK_LIMIT, it can be asked to go on."""
        state = self.state
        outcome: int = OPTIMAL
        for turn in range(MOST_TURNS):
            if turn >= QUICK_TURNS or outcome == TROUBLE:
                self.reinversion.trusts_updates, cutoff = False, math.inf
            self.reinversion.catch_up()
            state.restore()
            primal_faults, dual_faults, lasting_dual_faults = state.count_infeasibilities()
            if not primal_faults and not dual_faults:
                yield OPTIMAL
            if cutoff < math.inf and not dual_faults and state.objective() > cutoff:
                yield CUTOFF
            if outcome == TROUBLE:
                method = "primal" if method == "dual" else "dual"
            elif turn or method == "auto":
                method = "dual" if primal_faults else "primal"
            if method == "dual":
                # After a small change, perturbation would cost more pivots than it saves.
                perturb = outcome == TROUBLE or (turn == 0 and not self.reinversion.trusts_updates)
                outcome = self.run_dual(perturb, lasting_dual_faults > 0, cutoff)
            else:
                outcome = self.run_primal()
            while outcome not in (OPTIMAL, TROUBLE, CUTOFF):
                yield outcome
                assert self.loop
                outcome = self.loop.resume()
        yield TROUBLE

    def run_dual(self, perturb: bool, phase_1: bool, cutoff: float = math.inf) -> int:
        self.monitor.activity = "dual phase {}"
        self.loop = Dual(*self.parts)
        return self.loop.run(perturb, phase_1, cutoff)

    def run_primal(self, horizon: float = math.inf) -> int:
        self.monitor.activity = "primal phase {}"
        self.loop = Primal(*self.parts)
        return self.loop.run(horizon)

    def basis(self, reduced_costs: Floats) -> Basis:
        """A fixed variable rests on both bounds: its status names the one that its price belongs to."""
        (_, lower, upper), statuses = self.state.given, self.state.statuses.copy()
        fixed = np.flatnonzero((lower == upper) & (statuses != BASIC))
        statuses[fixed] = np.where(reduced_costs[fixed] < 0, AT_UPPER, AT_LOWER)
        return Basis(statuses[: self.state.columns], statuses[self.state.columns :])

    def _result(self, outcome: Outcome) -> Result:
        lp, state, basis = self.lp, self.state, self.basis(self.state.reduced_costs)
        duals, ray = np.where(basis.row_status == BASIC, 0.0, state.prices), None
        if outcome == INFEASIBLE:
            ray = farkas_ray(lp, state.rays[: lp.rows])
        elif outcome == UNBOUNDED:
            ray = improving_ray(lp, state.rays[: lp.columns])
        sizes = Sizes(lp.rows, lp.columns, state.basis_nonzeros(), state.inverse.nonzeros)
        return Result(outcome, basis, state.values[: lp.columns].copy(), duals, sizes, ray)


def _most_updates(lp: Arrays, options: Options) -> int:
    plan = options.reinversion
    if plan is None:
        return min(MOST_UPDATES, 50 + lp.rows)
    longest = plan if isinstance(plan, Integral) else max(np.diff(plan, prepend=0), default=0)
    return int(min(max(longest, MOST_UPDATES), MOST_CHOSEN_UPDATES))
