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

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.model.arrays import Floats, Ints
from efi.simplex.dual_ratio import DualRatioTest
from efi.simplex.loop import PivotLoop
from efi.simplex.primal_ratio import PrimalRatioTest

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
    from efi.model.outcomes import PROCEED

PUSH_PIVOT = cython.declare(cython.double, tolerances.PUSH_PIVOT)


class Push(PivotLoop):
    def __init__(self, *parts: Any) -> None:
        PivotLoop.__init__(self, *parts)
        self.arena = Arena()
        self.primal_ratio, self.dual_ratio = PrimalRatioTest(self.state), DualRatioTest(self.state)

    def push_values(
        self, values: Floats, reduced_costs: Floats, columns: Ints, tolerance: cython.double
    ) -> int:
        """Start from an inverted basis, and push these nonbasic columns in turn. End on the true bounds."""
        value, order = self.arena.borrow_doubles(values), self.arena.borrow_ints(columns)
        self.estimate = self.arena.borrow_doubles(reduced_costs)
        count: cython.int = len(columns)
        outcome: cython.int = PROCEED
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
            for k in range(count):
                outcome = self.monitor.check()
                if outcome != PROCEED:
                    break
                self.state.x[order[k]] = value[order[k]]
                self._push_value(order[k], tolerance)
            for j in range(self.state.columns, self.state.variables):
                if self.state.status[j] != BASIC and self.estimate[j] != 0.0:
                    self.state.status[j] = AT_LOWER if self.estimate[j] > 0.0 else AT_UPPER
            self.state.restore_bounds()
            self.reinversion.invert()
            self._adopt_prices()
        return outcome

    def push_prices(self) -> int:
        """Start where the dual method has ended on the moved costs."""
        outcome: cython.int = PROCEED
        with cython.nogil:
            for position in range(self.state.rows):
                j = self.state.basic[position]
                on_bound: cython.bint = self.state.violation(position) >= -self.state.primal_tolerance
                if on_bound and abs(self.state.true_cost[j] - self.state.cost[j]) > self.state.dual_tolerance:
                    outcome = self.monitor.check()
                    if outcome != PROCEED:
                        break
                    self._push_price(position)
        return outcome

    def _push_value(self, j: cython.int, tolerance: cython.double) -> cython.int:
        self.state.load_column(j, self.column)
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
        self.row.btran(position)
        self.state.exchange(
            position, j, AT_LOWER if rises == (a[position] > 0.0) else AT_UPPER, step, self.column
        )
        return self._finish_step()

    def _push_price(self, position: cython.int) -> cython.int:
        leaving, cost = self.state.basic[position], self.state.cost
        price = self.state.true_cost[leaving] - cost[leaving]
        self.row.btran(position)
        self.row.compute()
        step = price
        if self.dual_ratio.choose(self.row, 1.0 if price > 0.0 else -1.0, 0.0, PUSH_PIVOT):
            entering = self.dual_ratio.entering
            if abs(self.state.reduced_cost[entering]) < abs(price) * self.dual_ratio.pivot:
                self.state.load_column(entering, self.column)
                step = self.state.reduced_cost[entering] / self.column.value[position]
                self.row.update_prices(entering, leaving, step)
                self.perturbation.shift_cost(leaving, price - step)
                status = self.state.nearer_bound(leaving, self.state.basic_value[position])
                self.state.exchange(position, entering, status, 0.0, self.column)
                self.row.exchange(entering, leaving)
                return self._finish_step()
        self.row.update_prices(leaving, leaving, step)
        cost[leaving], self.state.reduced_cost[leaving] = self.state.true_cost[leaving], 0.0
        return 0

    def _finish_step(self) -> cython.int:
        self.count_iteration(False)
        self.monitor.note(self.state.inverse.age)
        if self.reinversion.is_due():
            if self.reinversion.invert():
                self.row.rebuild()
            self.reinversion.finish()
            self.monitor.note(0)
        return 0

    def _adopt_prices(self) -> None:
        cost, reduced_cost, move = self.state.cost, self.state.reduced_cost, self.state.move
        for j in range(self.state.variables):
            fixed: cython.bint = (
                self.state.status[j] != BASIC and self.state.status[j] != AT_ZERO and not move[j]
            )
            reduced_cost[j] = self.estimate[j] if fixed or move[j] * self.estimate[j] > 0.0 else 0.0
            cost[j] = self.state.true_cost[j] - self.estimate[j] + reduced_cost[j]
