"""From a point near the optimum to a basis near it, by the pushes of Megiddo (1991).

The estimate is made exact for a nearby LP: a row with a price has its bounds moved to its activity,
and costs are moved until the estimated reduced costs are zero on the basis and of the right sign off it.

Primal push: each nonbasic column that lies between its bounds moves the way that lowers
the true cost, until it reaches a bound or takes the place of a basic variable that does.
Dual push: each basic variable that sits on a bound with a price gives that price up, until it has none
or a nonbasic variable, whose reduced cost has reached zero, takes its place.
"""

from typing import Any

import cython

from efi.crossover.updates import OneSidedUpdates
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.model.arrays import Floats, Ints
from efi.simplex.dual_ratio import DualRatioTest
from efi.simplex.loop import PivotLoop
from efi.simplex.primal_ratio import PrimalRatioTest

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from efi.model.outcomes import PROCEED

PUSH_PIVOT = cython.declare(cython.double, tolerances.PUSH_PIVOT)
DENSE_COLUMN = cython.declare(cython.int, 1000)


class Push(PivotLoop):
    def __init__(self, *parts: Any) -> None:
        PivotLoop.__init__(self, *parts)
        self.arena = Arena()
        self.primal_ratio, self.dual_ratio = PrimalRatioTest(self.state), DualRatioTest(self.state)
        self.updates, self.test = (
            OneSidedUpdates(self.state.rows, self.state.rows + 1),
            Vector(self.state.rows),
        )

    def push_values(self, values: Floats, reduced_costs: Floats, columns: Ints, error: cython.double) -> int:
        """Start from an inverted basis, and push these nonbasic columns in turn. End on the true bounds."""
        value, order = self.arena.borrow_doubles(values), self.arena.borrow_ints(columns)
        self.estimate = self.arena.borrow_doubles(reduced_costs)
        count: cython.int = len(columns)
        with cython.nogil:
            for j in range(self.state.columns):
                if self.state.status[j] != BASIC:
                    self.state.rest(j, AT_UPPER if value[j] >= self.state.upper[j] else AT_LOWER)
            for j in range(self.state.columns, self.state.variables):
                if self.estimate[j] != 0.0 or self.state.lower[j] == self.state.upper[j]:
                    self.state.lower[j] = self.state.upper[j] = value[j]
            for i in range(self.state.rows):
                j = self.state.basic[i]
                self.state.basic_value[i] = value[j]
                self.state.basic_lower[i] = self.state.lower[j]
                self.state.basic_upper[i] = self.state.upper[j]
            self.reinversion.finish()
            outcome = self._push_in_turn(order, count, value, self.state.primal_tolerance + error)
            for j in range(self.state.columns, self.state.variables):
                if self.state.status[j] != BASIC and self.estimate[j] != 0.0:
                    self.state.status[j] = AT_LOWER if self.estimate[j] > 0.0 else AT_UPPER
            self.state.restore_bounds()
            self._reinvert()
            self._adopt_prices()
        return outcome

    def push_prices(self, error: cython.double) -> int:
        """Start where the values have been pushed, and end dual feasible for the moved costs."""
        outcome: cython.int = PROCEED
        usual = self.state.dual_tolerance
        self.state.dual_tolerance += error
        try:
            with cython.nogil:
                self.row.rebuild()
                for position in range(self.state.rows):
                    j = self.state.basic[position]
                    on_bound: cython.bint = self.state.violation(position) >= -self.state.primal_tolerance
                    if on_bound and abs(self.state.true_cost[j] - self.state.cost[j]) > usual:
                        outcome = self.monitor.check()
                        if outcome != PROCEED:
                            break
                        self._push_price(position)
                self._reinvert()
        finally:
            self.state.dual_tolerance = usual
        for j in range(self.state.variables):
            if self.state.gain(j) > 0.0:
                self.perturbation.shift_cost(j, 0.0)
        return outcome

    def _push_in_turn(
        self, order: cython.p_int, count: cython.int, value: cython.p_double, tolerance: cython.double
    ) -> cython.int:
        """A few dense columns wait until last, since their updates would make the others dense."""
        waiting: cython.int = 0
        for turn in range(2 * count):
            if turn >= count + waiting:
                break
            outcome = self.monitor.check()
            if outcome != PROCEED:
                return outcome
            j = order[turn % count]
            self.column.clear()
            self.column.add_line(self.state.matrix, j, 1.0)
            self.state.inverse.ftran(self.column)
            self._update(self.column)
            if self.column.count > DENSE_COLUMN and 4 * waiting <= turn < count:
                order[waiting] = j
                waiting += 1
            else:
                self.state.x[j] = value[j]
                self._push_value(j, tolerance)
        return PROCEED

    def _push_value(self, j: cython.int, tolerance: cython.double) -> cython.int:
        index, a, basic = self.column.index, self.column.value, self.state.basic
        lower, upper, value = self.state.basic_lower, self.state.basic_upper, self.state.basic_value
        slope: cython.double = self.estimate[j]
        for k in range(self.column.count):
            i = index[k]
            slope -= a[i] * self.estimate[basic[i]] if lower[i] < upper[i] else 0.0
        down, up = self.state.x[j] - self.state.lower[j], self.state.upper[j] - self.state.x[j]
        rises: cython.bint = slope < 0.0
        self.primal_ratio.choose(
            self.column, 1.0 if rises else -1.0, up if rises else down, PUSH_PIVOT, tolerance
        )
        if self.primal_ratio.step == INFINITY:
            rises = not rises
            self.primal_ratio.choose(
                self.column, 1.0 if rises else -1.0, up if rises else down, PUSH_PIVOT, tolerance
            )
        position = self.primal_ratio.position
        step = self.primal_ratio.step if rises else -self.primal_ratio.step
        if step != 0.0 and abs(step) < INFINITY:
            for k in range(self.column.count):
                value[index[k]] -= step * a[index[k]]
        if position < 0:
            self.state.rest(j, AT_UPPER if rises else AT_LOWER)
            return 0
        pivot = a[position]
        self.state.swap(position, j, AT_LOWER if rises == (pivot > 0.0) else AT_UPPER, step)
        self.test.set_unit(position)
        a[position] -= 1.0
        self.updates.append(self.test, self.column, pivot)
        return self._finish_step()

    def _push_price(self, position: cython.int) -> cython.int:
        leaving, cost = self.state.basic[position], self.state.cost
        price = self.state.true_cost[leaving] - cost[leaving]
        self.row.multipliers.set_unit(position)
        self.state.inverse.btran(self.row.multipliers)
        self._update(self.row.multipliers)
        self.row.compute()
        step = price
        if self.dual_ratio.choose(self.row, 1.0 if price > 0.0 else -1.0, 0.0, PUSH_PIVOT):
            entering = self.dual_ratio.entering
            if abs(self.state.reduced_cost[entering]) < abs(price) * self.dual_ratio.pivot:
                pivot = self.row.entry(entering)
                if self.state.gain(entering) > 0.0:  # or it would step backwards
                    self.perturbation.shift_cost(entering, 0.0)
                step = self.state.reduced_cost[entering] / pivot
                self.row.update_prices(entering, leaving, step)
                self.perturbation.shift_cost(leaving, price - step)
                status = self.state.nearer_bound(leaving, self.state.basic_value[position])
                self.state.swap(position, entering, status, 0.0)
                self.row.exchange(entering, leaving)
                self.test.clear()
                self.test.add_line(self.state.matrix, entering, 1.0)
                self.updates.append(self.test, self.row.multipliers, pivot)
                return self._finish_step()
        self.row.update_prices(leaving, leaving, step)
        cost[leaving], self.state.reduced_cost[leaving] = self.state.true_cost[leaving], 0.0
        return 0

    def _update(self, vector: Vector) -> None:
        work = self.updates.apply(vector)
        self.state.inverse.work += work
        self.state.inverse.update_work += work

    def _finish_step(self) -> cython.int:
        self.count_iteration(False)
        self.reinversion.inverted = False
        self.monitor.note(self.updates.count)
        if self.updates.count > self.state.rows or self.reinversion.is_due():
            self._reinvert()
            self.monitor.note(0)
        return 0

    def _reinvert(self) -> cython.int:
        if self.reinversion.invert():
            self.row.rebuild()
        self.reinversion.finish()
        self.updates.clear()
        return 0

    def _adopt_prices(self) -> None:
        cost, reduced_cost, move = self.state.cost, self.state.reduced_cost, self.state.move
        for j in range(self.state.variables):
            fixed: cython.bint = (
                self.state.status[j] != BASIC and self.state.status[j] != AT_ZERO and not move[j]
            )
            reduced_cost[j] = self.estimate[j] if fixed or move[j] * self.estimate[j] > 0.0 else 0.0
            cost[j] = self.state.true_cost[j] - self.estimate[j] + reduced_cost[j]
