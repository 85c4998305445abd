"""The two simplex methods on one scaled LP, taking turns until the basis is optimal for the true data.

Each method may end on perturbed costs or bounds. With the true ones restored, the dual method leaves
a basis that is primal feasible and the primal method one that is dual feasible, so the other finishes.
"""

import math
from collections.abc import Callable
from functools import cached_property
from numbers import Integral
from time import perf_counter

import numpy as np

from efi.inverse.choice import make_inverse
from efi.inverse.schedule import Schedule
from efi.model.arrays import Arrays, Flags, Floats
from efi.model.basis import Basis
from efi.model.control import OutOfTime, Run
from efi.model.outcomes import (
    AT_LOWER,
    AT_UPPER,
    BASIC,
    INTERRUPTED,
    OPTIMAL,
    PROCEED,
    STATUS,
    TIME_LIMIT,
    TROUBLE,
)
from efi.model.result import Vertex
from efi.model.solution import Status
from efi.simplex.dual import Dual
from efi.simplex.monitor import Monitor
from efi.simplex.perturbation import Perturbation
from efi.simplex.pivot_row import PivotRow
from efi.simplex.primal import Primal
from efi.simplex.rays import farkas_ray, improving_ray
from efi.simplex.reinversion import Reinversion
from efi.simplex.state import State
from efi.transforms.scaling import Scaled

MOST_TURNS = 12
MOST_UPDATES = 2000  # between reinversions, unless the user sets the interval
MOST_CHOSEN_UPDATES = 100_000

WorkLimit = Callable[[State], float]  # see Monitor.begin


class Reporter:
    """Apart from the engine, so that no cycle of references keeps the kernels' memory alive."""

    def __init__(self, state: State, run: Run) -> None:
        self.state, self.run, self.method = state, run, ""
        self.magnified: Callable[[], tuple[float, float]] | None = None  # gives the true figures

    def __call__(self) -> bool:
        if self.run.is_watched:
            phase = self.method.format(self.state.phase)
            objective, infeasibility = self.state.objective(), self.state.infeasibility()
            if self.magnified:
                phase, (objective, infeasibility) = "refinement", self.magnified()
            elif phase == "dual phase 1":  # which solves an LP with other bounds
                objective = math.nan
            self.run.report(phase, self.state.iterations, objective, infeasibility)
        return self.run.stopped


class Engine:
    """Good for one solve."""

    def __init__(self, scaled: Scaled, run: Run) -> None:
        options, lp = run.options, scaled.lp
        self.scaled, self.run, self.outcome = scaled, run, PROCEED
        run.cost_scale = scaled.cost_scale
        inverse = make_inverse(
            lp.rows, _most_updates(lp, run), options.inverse, options.update, options.pivoting
        )
        inverse.watch.look = run.check_time
        self.state = State(lp, inverse)
        self.reinversion = Reinversion(self.state, Schedule(options.reinversion))
        self.reporter = Reporter(self.state, run)
        self.monitor = Monitor(self.state, options.trace, self.reporter)

    @cached_property
    def parts(self) -> tuple:
        """What a PivotLoop is made from."""
        return self.state, self.reinversion, self.monitor, Perturbation(self.state), PivotRow(self.state)

    def solve(self, statuses: Flags, method: str = "auto", allow: WorkLimit | None = None) -> Vertex:
        return self.follow(statuses, lambda engine: engine.take_turns(method), allow)

    def follow(
        self, statuses: Flags, plan: Callable[["Engine"], int], allow: WorkLimit | None = None
    ) -> Vertex:
        """Invert the basis, and let the plan run methods on it until it returns their outcome."""
        started = perf_counter()
        self.monitor.begin(self.run.seconds_left, self.run.iterations_left, allow)
        try:
            self.start_from(statuses)
            self.outcome = plan(self)
        except KeyboardInterrupt:
            self.outcome, self.run.interrupted = INTERRUPTED, True
        except OutOfTime:
            self.outcome = TIME_LIMIT
        if self.outcome != OPTIMAL and self.reinversion.inverted:
            self.state.restore()
        self._account(perf_counter() - started)
        return self._vertex(STATUS[self.outcome])

    def start_from(self, statuses: Flags) -> None:
        self.state.start_from(statuses)
        self.reinversion.invert_new_basis()

    def take_turns(self, method: str = "auto") -> int:
        state, outcome = self.state, OPTIMAL
        for turn in range(MOST_TURNS):
            self.reinversion.catch_up()
            state.restore()
            primal_faults, dual_faults, lasting_dual_faults = state.count_infeasibilities()
            if not primal_faults and not dual_faults:
                return OPTIMAL
            if outcome == TROUBLE:
                method = "primal" if method == "dual" else "dual"
            elif turn or method == "auto":
                method = "dual" if primal_faults else "primal"
            if method == "dual":
                outcome = self.run_dual(
                    perturb=turn == 0 or outcome == TROUBLE, phase_1=lasting_dual_faults > 0
                )
            else:
                outcome = self.run_primal()
            if outcome not in (OPTIMAL, TROUBLE):
                return outcome
        return TROUBLE

    def run_dual(self, perturb: bool, phase_1: bool) -> int:
        self.reporter.method = "dual phase {}"
        return Dual(*self.parts).run(perturb, phase_1)

    def run_primal(self) -> int:
        self.reporter.method = "primal phase {}"
        return Primal(*self.parts).run()

    def basis(self, reduced_costs: Floats) -> Basis:
        """A fixed variable rests on both bounds: its status names the one that its price belongs to."""
        (_, lower, upper), statuses = self.state.given, self.state.statuses.copy()
        fixed = (lower == upper) & (statuses != BASIC)
        statuses[fixed] = np.where(reduced_costs[fixed] < 0, AT_UPPER, AT_LOWER)
        return Basis(statuses[: self.state.columns], statuses[self.state.columns :])

    def _account(self, seconds: float) -> None:
        run, state = self.run, self.state
        run.iterations += state.iterations
        run.reinversions += self.reinversion.count
        run.work += state.counted_work()
        run.simplex_seconds += seconds
        run.basis_nonzeros, run.inverse_nonzeros = state.basis_nonzeros(), state.inverse.nonzeros
        if run.options.trace:
            run.traces.append(self.monitor.trace())

    def _vertex(self, status: Status) -> Vertex:
        state, scaled, columns = self.state, self.scaled, self.state.columns
        basis = self.basis(state.reduced_costs)
        duals = np.where(basis.row_status == BASIC, 0.0, state.prices) * scaled.row_scale / scaled.cost_scale
        ray = None
        if status == Status.infeasible:
            ray = farkas_ray(scaled, state.rays[: state.rows])
        elif status == Status.unbounded:
            ray = improving_ray(scaled, state.rays[:columns])
        return Vertex(status, basis, state.values[:columns] * scaled.col_scale, duals, ray)


def _most_updates(lp: Arrays, run: Run) -> int:
    plan = run.options.reinversion
    if plan is None:
        return min(MOST_UPDATES, 50 + lp.rows)
    longest = plan if isinstance(plan, Integral) else max(np.diff(plan, prepend=0), default=0)
    return int(min(max(longest, MOST_UPDATES), MOST_CHOSEN_UPDATES))
