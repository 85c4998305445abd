"""The primal simplex method: keep every variable within its bounds, and bring in those that gain.

Phase 1 minimises the sum of violations. A basic variable below its lower bound costs -1 and may rise
only as far as that bound, and likewise above; when it gets there it leaves, and costs nothing again.
"""

from typing import Any

import cython

from efi.kernel import tolerances
from efi.simplex.loop import PivotLoop
from efi.simplex.primal_pricing import PrimalPricing
from efi.simplex.primal_ratio import PrimalRatioTest

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_LOWER, AT_UPPER
    from efi.model.outcomes import INFEASIBLE, OPTIMAL, PROCEED, UNBOUNDED, UNSTABLE_PIVOT

ABSORBED_VIOLATION = cython.declare(cython.double, tolerances.ABSORBED_VIOLATION)


class Primal(PivotLoop):
    def __init__(self, *parts: Any) -> None:
        PivotLoop.__init__(self, *parts)
        self.pricing = PrimalPricing(self.state)
        self.ratio = PrimalRatioTest(self.state)

    def run(self, horizon: cython.double) -> int:
        """Start from a restored state. The horizon is for sifting, as in PivotRow."""
        with cython.nogil:
            self.state.phase, self.state.is_restored = 1, False
            self.row.horizon = horizon
            self.begin()
        return self.resume()

    def resume(self) -> int:
        with cython.nogil:
            outcome = self.iterate_to_end()
        return outcome

    def iterate(self) -> cython.int:
        entering = self.pricing.candidates.best() if self.state.phase == 2 or self.violations else -1
        if entering < 0:
            return self._no_candidate()
        stop = self.monitor.check()
        if stop != PROCEED:
            return stop
        self.state.load_column(entering, self.column)
        if not self.pricing.confirm(entering, self.column):
            return PROCEED
        direction = 1.0 if self.state.reduced_cost[entering] < 0.0 else -1.0

        span = self.state.upper[entering] - self.state.lower[entering]
        self.ratio.choose(self.column, direction, span, self.least_pivot(), self.state.primal_tolerance)
        if self.ratio.position >= 0:
            return self._pivot(entering, self.ratio.position, direction)
        if span == INFINITY:
            self._record_ray(entering, direction)
            return UNBOUNDED if self.state.phase == 2 else self._set_aside(entering)

        self._move_values(direction * span)
        self.state.rest(entering, AT_UPPER if direction > 0.0 else AT_LOWER)
        self.pricing.rate(entering)
        self.count_iteration(False)
        return self.monitor.note(max(self.state.inverse.age, 1))

    def recompute(self) -> None:
        self.state.compute_values()
        self.violations = 0
        for position in range(self.state.rows):
            violation = self.state.violation(position)
            if violation > (ABSORBED_VIOLATION if self.state.phase == 2 else self.state.primal_tolerance):
                self.violations += 1
            elif violation > self.state.primal_tolerance:
                self.perturbation.shift_bound(position, self.state.primal_tolerance)
        if self.violations:
            self._price_violations()
        elif self.state.phase == 1:
            self.state.restore_costs()
        self.state.phase = 1 if self.violations else 2
        self.state.compute_prices()
        self.pricing.rate_all()

    def break_ties(self, strength: cython.double) -> None:
        self.perturbation.perturb_bounds(strength)

    def phase_objective(self) -> cython.double:
        return self.state.working_objective() if self.state.phase == 2 else self.state.infeasibility()

    def _pivot(self, entering: cython.int, position: cython.int, direction: cython.double) -> cython.int:
        leaving, pivot = self.state.basic[position], self.column.value[position]
        self.row.btran(position)
        if not self.trusts(self.row.entry(entering), pivot):
            return self._set_aside(entering)
        self.row.compute()

        if self.ratio.step == 0.0 and self.state.violation(position) > 0.0:  # or it would step backwards
            self.perturbation.shift_bound(position, 0.0)
        falls: cython.bint = direction * pivot > 0.0
        bound = self.state.basic_lower[position] if falls else self.state.basic_upper[position]
        status = AT_LOWER if bound == self.state.lower[leaving] else AT_UPPER
        self._move_values(direction * self.ratio.step)
        self.row.update_prices(entering, leaving, self.state.reduced_cost[entering] / pivot)
        if self.state.phase == 1 and self.state.cost[leaving] != 0.0:
            self.perturbation.shift_cost(leaving, self.state.reduced_cost[leaving] - self.state.cost[leaving])
            self.state.cost[leaving] = 0.0
            self.violations -= 1

        self.pricing.update_weights(entering, leaving, pivot, self.row)
        self.state.exchange(position, entering, status, direction * self.ratio.step, self.column)
        self.row.exchange(entering, leaving)
        self.pricing.rate_row(self.row)
        self.pricing.rate(entering)
        self.pricing.rate(leaving)
        self.count_iteration(self.ratio.step * abs(pivot) <= 0.01 * self.state.primal_tolerance)
        return self.monitor.note(self.state.inverse.age)

    def _set_aside(self, entering: cython.int) -> cython.int:
        if not self.fresh:
            return UNSTABLE_PIVOT
        self.pricing.candidates.merit[entering] = 0.0
        self.refusals += 1
        return PROCEED

    def _move_values(self, step: cython.double) -> None:
        value, index, a = self.state.basic_value, self.column.index, self.column.value
        if step != 0.0:
            for k in range(self.column.count):
                value[index[k]] -= step * a[index[k]]

    def _price_violations(self) -> None:
        lower, upper, cost = self.state.basic_lower, self.state.basic_upper, self.state.cost
        for j in range(self.state.variables):
            cost[j] = 0.0
        for position in range(self.state.rows):
            if self.state.violation(position) > self.state.primal_tolerance:
                j = self.state.basic[position]
                if self.state.basic_value[position] < lower[position]:
                    cost[j], lower[position], upper[position] = -1.0, -INFINITY, lower[position]
                else:
                    cost[j], lower[position], upper[position] = 1.0, upper[position], INFINITY

    def _no_candidate(self) -> cython.int:
        if self.state.phase == 2:
            return OPTIMAL
        for i in range(self.state.rows):
            self.state.ray[i] = self.state.y[i]
        return UNSTABLE_PIVOT if self.refusals else INFEASIBLE

    def _record_ray(self, entering: cython.int, direction: cython.double) -> None:
        for j in range(self.state.variables):
            self.state.ray[j] = 0.0
        self.state.ray[entering] = direction
        for k in range(self.column.count):
            position = self.column.index[k]
            self.state.ray[self.state.basic[position]] = -direction * self.column.value[position]
