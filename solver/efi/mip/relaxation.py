"""The LP of a node: the lasting simplex, with the domain's bounds on the integer columns.

The dual method goes on from whatever basis it stands on. Since [A -I] x = 0, any prices give the bound

    cost'x  =  sum of d_j x_j  >=  sum of min(d_j lower_j, d_j upper_j),     d the reduced costs,

so a run that is cut short, or that ends on shifted costs, still proves something.
"""

from collections.abc import Callable

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.mip.clock import Clock
from efi.mip.domain import Domain
from efi.mip.fresh_start import FreshStart
from efi.model.arrays import Floats
from efi.simplex.checkpoint import Checkpoint
from efi.simplex.dual import Dual
from efi.simplex.monitor import Monitor
from efi.simplex.reinversion import Reinversion
from efi.simplex.simplex import Simplex
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, rint
    from efi.model.basis import BASIC
    from efi.model.outcomes import CUTOFF, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, PROCEED, TROUBLE, WORK_LIMIT

INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
UNLIMITED = cython.declare(cython.double, float("inf"))
SOLVE_WORK = cython.declare(cython.double, 12.0)  # for each variable, beyond what the simplex counts


class Relaxation:
    """After OPTIMAL, `value` has the columns and then the rows, and `fractional` lists `fractions` columns.

    `take_point` is given points that seem feasible, and says whether one is as good as the bound.
    """

    def __init__(
        self,
        domain: Domain,
        far: cython.double,
        fresh_start: FreshStart,
        take_point: Callable[[Floats, float], bool],
    ) -> None:
        self.arena = arena = Arena()
        self.domain, self.far, self.fresh_start, self.take_point = domain, far, fresh_start, take_point
        self.clock: Clock = domain.clock
        self.columns: cython.int = domain.columns
        self.fractional, self.fractions = arena.ints(self.columns), 0
        self.steered, self.steered_count = arena.ints(self.columns + domain.links), 0
        for j in range(self.columns):
            self.steered[self.steered_count] = j
            self.steered_count += domain.integer[j]
        self.integers = self.steered_count
        for k in range(domain.links):
            self.steered[self.integers + k] = domain.link[2 * k + 1]
        self.steered_count += domain.links
        self.objective, self.dual_faults = -INFINITY, 0

    def attach(self, simplex: Simplex, idle: np.ndarray) -> None:
        """Call whenever the simplex has other rows. `idle` counts for each how long it has been slack."""
        self.simplex, self.idle_counts, self.borrower = simplex, idle, Arena()
        simplex.prepare(
            self.fresh_start.control.limited(lambda _: 0.0)
        )  # the monitor's own limit is the last word
        self.fresh_start.control.check()
        engine = simplex.engine
        self.state: State = engine.state
        self.reinversion: Reinversion = engine.reinversion
        self.monitor: Monitor = engine.monitor
        self.dual, self.checkpoint = Dual(*engine.parts), Checkpoint(self.state, self.reinversion)
        self.scale: cython.double = simplex.scaling.scale
        self.unit = self.borrower.borrow_doubles(simplex.scaling.units)
        self.idle = self.borrower.borrow_ints(idle)
        self.values = np.zeros(self.state.variables)
        self.value = self.borrower.borrow_doubles(self.values)
        self.clock.count(self.state.total_work() + 60.0 * self.state.matrix.used + 1e6)

    def solve_whole(self, perturb: cython.bint = False) -> int:
        with cython.nogil:
            outcome = self.solve(UNLIMITED, perturb)
        return outcome

    def solve(self, most_iterations: cython.double, perturb: cython.bint) -> cython.int:
        """WORK_LIMIT after so many iterations. That, OPTIMAL and CUTOFF leave a bound in `objective`."""
        iterations, work = self.state.iterations, self.state.total_work()
        allowed = self.clock.iterations_allowed - self.clock.iterations
        self.monitor.iteration_limit = iterations + min(most_iterations, allowed)
        self._take_bounds()
        outcome: cython.int = self._run_dual(perturb, most_iterations == UNLIMITED)
        if outcome == PROCEED:
            with cython.gil:
                self.reinversion.trusts_updates = self.state.inverse.age < self.state.inverse.max_age
                outcome = self.simplex.engine.take_turns()
            self.objective = self._dual_bound() if outcome == OPTIMAL else -INFINITY
        if outcome == ITERATION_LIMIT and most_iterations < allowed:
            outcome = WORK_LIMIT
        if (outcome == OPTIMAL or outcome == WORK_LIMIT) and self.objective > self.domain.cutoff:
            outcome = CUTOFF
        if outcome == OPTIMAL:
            self._read_point()
        self.clock.iterations = self.clock.iterations + self.state.iterations - iterations
        self.clock.count(
            self.state.total_work() - work + SOLVE_WORK * self.state.variables + self.state.matrix.used
        )
        return outcome

    def _take_bounds(self) -> None:
        bound, unit, lower, upper = self.domain.bound, self.unit, self.state.true_lower, self.state.true_upper
        for k in range(self.steered_count):
            j = self.steered[k]
            lower[j] = bound[2 * j] / unit[j] if bound[2 * j] > -self.far else -INFINITY
            upper[j] = -bound[2 * j + 1] / unit[j] if bound[2 * j + 1] > -self.far else INFINITY

    def _run_dual(self, perturb: cython.bint, may_start_afresh: cython.bint) -> cython.int:
        """PROCEED if it takes more than one run of the dual method."""
        self._restore()
        violations, before = self.state.count_violations(), self.state.total_work()
        allowance = self.fresh_start.allowance(violations) if may_start_afresh else UNLIMITED
        outcome: cython.int = self._reoptimize(perturb, allowance) if allowance else WORK_LIMIT
        if allowance and may_start_afresh:
            self.fresh_start.note_dual(violations, self.state.total_work() - before, outcome != WORK_LIMIT)
        if outcome == WORK_LIMIT:
            with cython.gil:
                if not self.fresh_start.move(self.simplex.engine):
                    return INFEASIBLE
            self._restore()
            outcome = self._reoptimize(False, UNLIMITED)
        if outcome != OPTIMAL and outcome != CUTOFF and outcome != ITERATION_LIMIT:
            return outcome if outcome == INFEASIBLE or outcome > TROUBLE else PROCEED
        self.state.take_true_data()
        self.objective = self._dual_bound()
        if outcome == ITERATION_LIMIT:
            return outcome
        if self.objective > self.domain.cutoff:
            return CUTOFF
        return PROCEED if self.dual_faults or self.state.count_violations() else OPTIMAL

    def _restore(self) -> cython.int:
        self.reinversion.trusts_updates, self.objective = True, -INFINITY
        if self.state.inverse.age == self.state.inverse.max_age:
            self.reinversion.invert()
        self.state.take_true_data()
        return 0

    def _reoptimize(self, perturb: cython.bint, work: cython.double) -> cython.int:
        self.monitor.work_limit = self.state.total_work() + work
        needs_phase_1: cython.bint = self._dual_bound() == -INFINITY
        outcome = self.dual.reoptimize(perturb, needs_phase_1, self.domain.cutoff / self.scale)
        self.monitor.work_limit = UNLIMITED
        return outcome

    def _dual_bound(self) -> cython.double:
        cost, x, lower, upper = self.state.reduced_cost, self.state.x, self.state.lower, self.state.upper
        total, tolerance, move = 0.0, self.state.dual_tolerance, self.state.move
        faults: cython.int = 0
        for j in range(self.state.variables):
            is_free: cython.bint = lower[j] == -INFINITY and upper[j] == INFINITY
            if move[j] * cost[j] < -tolerance or (is_free and abs(cost[j]) > tolerance):
                total += cost[j] * (lower[j] if cost[j] > 0.0 else upper[j])
                faults += 1
            else:
                total += cost[j] * x[j]
        for k in range(self.integers):  # a big M makes its switch's price tiny and its range huge
            j = self.steered[k]
            if -tolerance <= move[j] * cost[j] < 0.0 and upper[j] - lower[j] < INFINITY:
                total += move[j] * cost[j] * (upper[j] - lower[j])
        self.dual_faults = faults
        return self.scale * total

    def _read_point(self) -> None:
        x, unit, value, bound = self.state.x, self.unit, self.value, self.domain.bound
        for j in range(self.state.variables):
            value[j] = x[j] * unit[j]
        for k in range(self.domain.links):  # a switch that the LP takes for off is half on
            switch, linked = self.domain.link[2 * k], self.domain.link[2 * k + 1]
            if value[switch] <= INTEGRALITY and abs(x[linked]) > self.state.primal_tolerance:
                value[switch] = 0.5
        count: cython.int = 0
        for k in range(self.integers):
            j = self.steered[k]
            value[j] = min(max(value[j], bound[2 * j]), -bound[2 * j + 1])
            self.fractional[count] = j
            count += abs(value[j] - rint(value[j])) > INTEGRALITY
        self.fractions = count

    def reduced_cost(self, j: cython.int) -> cython.double:
        return self.state.reduced_cost[j] * self.scale / self.unit[j]

    def age_rows(self) -> None:
        for i in range(self.state.rows):
            self.idle[i] = self.idle[i] + 1 if self.state.status[self.columns + i] == BASIC else 0

    def offer_point(self) -> cython.bint:
        with cython.gil:
            return self.take_point(self.values[: self.columns], self.objective)
