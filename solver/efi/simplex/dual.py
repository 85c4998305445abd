"""The dual simplex method: keep every reduced cost's sign right, and drive out the violated bounds.

Phase 1 is the same method on the same matrix, with each variable boxed by the directions in which it
is unbounded: [0, 1], [-1, 0], [0, 0], or a wide box if free. Every basis is dual feasible for that
problem, and its optimum is minus the least sum of dual infeasibilities (Fourer, 1994). Any that remain
are shifted away, which leaves it to the primal method to find the LP unbounded.
"""

from typing import Any

import cython

from efi.kernel.sparse_vector import Vector
from efi.simplex.dual_pricing import DualPricing
from efi.simplex.dual_ratio import DualRatioTest
from efi.simplex.loop import PivotLoop

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_LOWER, AT_UPPER
    from efi.model.outcomes import CUTOFF, INFEASIBLE, OPTIMAL, PROCEED, TROUBLE, UNSTABLE_PIVOT, WORK_LIMIT

FREE_BOX = cython.declare(cython.double, 1000.0)


class Dual(PivotLoop):
    def __init__(self, *parts: Any) -> None:
        PivotLoop.__init__(self, *parts)
        self.pricing = DualPricing(self.state)
        self.ratio = DualRatioTest(self.state)
        self.flipped = Vector(self.state.rows)

    def run(self, perturb: cython.bint, phase_1: cython.bint, cutoff: cython.double) -> int:
        with cython.nogil:
            outcome = self.reoptimize(perturb, phase_1, cutoff)
        return outcome

    def resume(self) -> int:
        with cython.nogil:
            outcome = self._finish_phases()
        return outcome

    def reoptimize(self, perturb: cython.bint, phase_1: cython.bint, cutoff: cython.double) -> cython.int:
        """Start from a restored state. CUTOFF is for the perturbed costs, so the caller must confirm it."""
        self.state.phase, self.row.horizon = 2, INFINITY
        self.cutoff, self.objective = cutoff, -INFINITY
        if not self.state.has_weights:
            self.pricing.estimate_weights()
        self.state.is_restored = self.state.is_restored and not (perturb or phase_1)
        if perturb:
            self.break_ties(1.0)
        if phase_1:
            self._pose_phase_1()
        self.begin()
        return self._finish_phases()

    def _finish_phases(self) -> cython.int:
        outcome = self.iterate_to_end()
        if self.state.phase == 1 and outcome != WORK_LIMIT:
            self.state.phase = 2
            self.state.restore_bounds()
            if outcome == OPTIMAL or outcome == TROUBLE or outcome == INFEASIBLE:  # zero is feasible there
                self.begin()
                outcome = self.iterate_to_end()
        return outcome

    def iterate(self) -> cython.int:
        position = self.pricing.candidates.best()
        if position < 0:
            return OPTIMAL
        if self.objective > self.cutoff and self.state.phase == 2:
            return CUTOFF
        stop = self.monitor.check()
        if stop != PROCEED:
            return stop
        self.row.btran(position)
        if not self.pricing.confirm(position, self.row.multipliers):
            return PROCEED
        too_high: cython.bint = self.state.basic_value[position] > self.state.basic_upper[position]
        direction = 1.0 if too_high else -1.0

        self.row.compute()
        if not self.ratio.choose(self.row, direction, self.state.violation(position), self.least_pivot()):
            self._record_ray(direction)
            return INFEASIBLE
        entering, leaving = self.ratio.entering, self.state.basic[position]

        self.state.load_column(entering, self.column)
        pivot = self.column.value[position]
        move = self.state.move[entering]
        if not self.trusts(self.ratio.pivot, direction * move * pivot if move else abs(pivot)):
            if not self.fresh:
                return UNSTABLE_PIVOT
            self.pricing.candidates.merit[position] = 0.0
            self.refusals += 1
            return PROCEED

        degenerate: cython.bint = move * self.state.reduced_cost[entering] <= 0.0
        if degenerate:  # a reduced cost with the wrong sign would step backwards
            self.perturbation.shift_cost(entering, 0.0)
        else:
            self._flip_bounds()
        reduced_cost = self.state.reduced_cost[entering]
        self.row.update_prices(entering, leaving, reduced_cost / pivot)

        bound = self.state.basic_upper[position] if too_high else self.state.basic_lower[position]
        step = (self.state.basic_value[position] - bound) / pivot
        self.pricing.update_weights(position, self.row.multipliers, self.column)
        self.pricing.move_values(self.column, step)
        self.state.exchange(position, entering, AT_UPPER if too_high else AT_LOWER, step, self.column)
        self.state.has_weights = True
        self.objective += reduced_cost * step
        self.row.exchange(entering, leaving)
        self.pricing.rate(position)
        self.count_iteration(degenerate and move != 0)
        return self.monitor.note(self.state.inverse.age)

    def recompute(self) -> None:
        if not self.state.is_restored:
            self.state.compute_prices()
        self.state.moved = False
        self.perturbation.force_dual_feasibility()
        if self.state.moved or not self.state.is_restored:
            self.state.compute_values()
        self.state.is_restored = False
        self.pricing.rate_all()

    def break_ties(self, strength: cython.double) -> None:
        self.perturbation.perturb_costs(strength)

    def phase_objective(self) -> cython.double:
        self.objective = self.state.working_objective()
        return -self.objective

    def _flip_bounds(self) -> None:
        if not self.ratio.flips:
            return
        self.flipped.clear()
        for k in range(self.ratio.flips):
            j = self.ratio.variable[k]
            before = self.state.x[j]
            self.state.rest(j, AT_UPPER if self.state.status[j] == AT_LOWER else AT_LOWER)
            self.flipped.add_line(self.state.matrix, j, self.state.x[j] - before)
            self.objective += self.state.reduced_cost[j] * (self.state.x[j] - before)
        self.state.inverse.ftran(self.flipped)
        self.pricing.move_values(self.flipped, 1.0)

    def _pose_phase_1(self) -> None:
        lower, upper = self.state.lower, self.state.upper
        for j in range(self.state.variables):
            box = FREE_BOX if lower[j] == -INFINITY and upper[j] == INFINITY else 1.0
            lower[j], upper[j] = -box if lower[j] == -INFINITY else 0.0, box if upper[j] == INFINITY else 0.0
        self.state.settle()
        self.state.phase = 1

    def _record_ray(self, direction: cython.double) -> None:
        for i in range(self.state.rows):
            self.state.ray[i] = direction * self.row.multipliers.value[i]
