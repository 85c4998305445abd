"""What both simplex methods work on: the LP in computational form, and one basic solution of it.

    minimise cost'x    subject to    [A  -I] x = 0,    lower <= x <= upper

Variable columns + i is the activity of row i. With B the basic columns and N the others,

    x_B = -B^-1 N x_N        y = B^-T cost_B        reduced_cost = cost - [A  -I]' y

A method may change `cost`, `lower` and `upper` for a while; the true ones stay beside them.
"""

import math

import cython
import numpy as np

from efi.inverse.form import Inverse
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import from_arrays
from efi.kernel.sparse_vector import Vector
from efi.model.arrays import Arrays, Floats, Ints

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

HUGE_EXPONENT = 200


class State:
    def __init__(self, lp: Arrays, inverse: Inverse) -> None:
        self.arena = Arena()
        self.rows, self.columns, self.variables = lp.rows, lp.columns, lp.rows + lp.columns
        self.inverse = inverse
        self.matrix = from_arrays(lp.value, lp.row, lp.start, self.rows)
        for i in range(self.rows):
            k = self.matrix.open(self.columns + i, 1)
            self.matrix.index[k], self.matrix.value[k] = i, -1.0
            self.matrix.close(self.columns + i, k + 1)

        # Arrays that Python reads or writes too.
        self.given = np.zeros((3, self.variables))
        self.pose(lp)
        self.statuses = np.zeros(self.variables, np.int8)
        self.values, self.reduced_costs, self.rays = np.zeros((3, self.variables))
        self.prices = np.zeros(self.rows)
        self.true_cost = self.arena.borrow_doubles(self.given[0])
        self.true_lower = self.arena.borrow_doubles(self.given[1])
        self.true_upper = self.arena.borrow_doubles(self.given[2])
        self.status = self.arena.borrow_flags(self.statuses)
        self.x = self.arena.borrow_doubles(self.values)  # of a basic variable: as last computed afresh
        self.y = self.arena.borrow_doubles(self.prices)
        self.reduced_cost = self.arena.borrow_doubles(self.reduced_costs)
        self.ray = self.arena.borrow_doubles(self.rays)  # by variable if unbounded, by row if infeasible

        self.cost = self.arena.doubles(self.variables)
        self.lower = self.arena.doubles(self.variables)
        self.upper = self.arena.doubles(self.variables)
        self.move = self.arena.flags(self.variables)  # 1 up, -1 down; 0 if basic, fixed or free
        self.basic = self.arena.ints(self.rows)
        self.basic_value = self.arena.doubles(self.rows)
        self.basic_lower = self.arena.doubles(self.rows)
        self.basic_upper = self.arena.doubles(self.rows)
        self.weight = self.arena.doubles(self.rows)  # of dual steepest edge, by position
        self.has_weights = self.is_restored = self.moved = False
        self.scratch = Vector(self.rows)
        self.primal_tolerance = tolerances.PRIMAL_FEASIBILITY
        self.dual_tolerance = tolerances.DUAL_FEASIBILITY
        self.free_count, self.phase = 0, 2
        self.reset_counts()

    def pose(self, lp: Arrays) -> None:
        """Take the true costs and bounds. They come into force at the next `restore`."""
        n, (cost, lower, upper) = self.columns, self.given
        cost[:n], lower[:n], upper[:n] = lp.cost, lp.col_lower, lp.col_upper
        lower[n:], upper[n:] = lp.row_lower, lp.row_upper

    def reset_counts(self) -> None:
        self.iterations = 0
        self.work = self.inverse.work = 0.0

    def start_from(self, statuses: np.ndarray) -> None:
        """Take statuses of which exactly `rows` are basic."""
        self.statuses[:], self.has_weights = statuses, False
        position: cython.int = 0
        for j in range(self.variables):
            if self.status[j] == BASIC:
                if position < self.rows:
                    self.basic[position] = j
                position += 1
        if position != self.rows:
            raise ValueError("a basis has one basic variable for each row")
        self.restore_costs()
        self.restore_bounds()

    def rest(self, j: cython.int, status: cython.int) -> None:
        """Put a nonbasic variable at the bound named, or else at one that it has."""
        lower, upper, before = self.lower[j], self.upper[j], self.x[j]
        if upper < INFINITY and (status == AT_UPPER or lower == -INFINITY):
            self.status[j], self.x[j], self.move[j] = AT_UPPER, upper, -1 if lower < upper else 0
        elif lower > -INFINITY:
            self.status[j], self.x[j], self.move[j] = AT_LOWER, lower, 1 if lower < upper else 0
        else:
            self.status[j], self.x[j], self.move[j] = AT_ZERO, 0.0, 0
            self.free_count += 1
        self.moved |= self.x[j] != before

    def nearer_bound(self, j: cython.int, value: cython.double) -> cython.int:
        return AT_UPPER if self.upper[j] - value < value - self.lower[j] else AT_LOWER

    def settle(self) -> None:
        """Bring every variable into line with its status and working bounds."""
        self.free_count = 0
        for j in range(self.variables):
            if self.status[j] == BASIC:
                self.move[j] = 0
            else:
                self.rest(j, self.status[j])

    def restore_costs(self) -> None:
        for j in range(self.variables):
            self.cost[j] = self.true_cost[j]

    def restore_bounds(self) -> None:
        for j in range(self.variables):
            self.lower[j], self.upper[j] = self.true_lower[j], self.true_upper[j]
        self.settle()

    def compute_values(self) -> None:
        start, end, index, entry = self.matrix.start, self.matrix.end, self.matrix.index, self.matrix.value
        x, status, total = self.x, self.status, self.scratch.value
        self.scratch.clear()
        for j in range(self.variables):
            if x[j] != 0.0 and status[j] != BASIC:
                for k in range(start[j], end[j]):
                    total[index[k]] -= entry[k] * x[j]
        self.scratch.reindex()
        self.inverse.ftran(self.scratch)
        for position in range(self.rows):
            x[self.basic[position]] = total[position]
        self.gather_basic()
        self.work += 2.0 * self.variables + 4.0 * self.rows

    def gather_basic(self) -> None:
        for position in range(self.rows):
            j = self.basic[position]
            self.basic_value[position] = self.x[j]
            self.basic_lower[position], self.basic_upper[position] = self.lower[j], self.upper[j]

    def compute_prices(self) -> None:
        start, end, index, entry = self.matrix.start, self.matrix.end, self.matrix.index, self.matrix.value
        y, status, cost, reduced_cost = self.y, self.status, self.cost, self.reduced_cost
        self.scratch.clear()
        for position in range(self.rows):
            self.scratch.value[position] = cost[self.basic[position]]
        self.scratch.reindex()
        self.inverse.btran(self.scratch)
        for i in range(self.rows):
            y[i] = self.scratch.value[i]
        for j in range(self.variables):
            total = 0.0
            if status[j] != BASIC:
                total = cost[j]
                for k in range(start[j], end[j]):
                    total -= entry[k] * y[index[k]]
            reduced_cost[j] = total
        self.work += self.matrix.used + 4.0 * self.variables

    def load_column(self, j: cython.int, column: Vector) -> None:
        """column = B^-1 a_j, for a variable that may enter."""
        column.clear()
        column.add_line(self.matrix, j, 1.0)
        self.inverse.ftran_entering(column)

    def exchange(
        self,
        position: cython.int,
        entering: cython.int,
        status: cython.int,
        step: cython.double,
        column: Vector,
    ) -> cython.int:
        assert self.inverse.age < self.inverse.max_age
        self.swap(position, entering, status, step)
        return self.inverse.update(position, column)

    def swap(
        self, position: cython.int, entering: cython.int, status: cython.int, step: cython.double
    ) -> None:
        """The entering variable, moved by `step`, takes the position; the leaving one takes the status."""
        assert self.status[entering] != BASIC
        self.has_weights = False  # until the dual method says that it has updated them
        self.rest(self.basic[position], status)
        self.free_count -= self.status[entering] == AT_ZERO
        self.basic[position], self.status[entering], self.move[entering] = entering, BASIC, 0
        self.basic_value[position] = self.x[entering] + step
        self.basic_lower[position], self.basic_upper[position] = self.lower[entering], self.upper[entering]

    def violation(self, position: cython.int) -> cython.double:
        """How far a basic variable lies outside its bounds; negative inside them."""
        value = self.basic_value[position]
        return max(self.basic_lower[position] - value, value - self.basic_upper[position])

    def gain(self, j: cython.int) -> cython.double:
        """How fast the objective falls as a variable moves off its place; positive means dual infeasible."""
        return (
            abs(self.reduced_cost[j]) if self.status[j] == AT_ZERO else -self.move[j] * self.reduced_cost[j]
        )

    def working_objective(self) -> cython.double:
        """As of the last `compute_values`."""
        total: cython.double = 0.0
        for j in range(self.variables):
            total += self.cost[j] * self.x[j]
        return total

    def infeasibility(self) -> cython.double:
        """Measured on `lower` and `upper`, since primal phase 1 moves the basic bounds."""
        total: cython.double = 0.0
        for position in range(self.rows):
            j, value = self.basic[position], self.basic_value[position]
            total += max(self.lower[j] - value, value - self.upper[j], 0.0)
        return total

    def has_basic_columns(self) -> cython.bint:
        for position in range(self.rows):
            if self.basic[position] < self.columns:
                return True
        return False

    def total_work(self) -> cython.double:
        return self.work + self.inverse.work

    def restore(self) -> None:
        with cython.nogil:
            self.take_true_data()

    def take_true_data(self) -> None:
        """Return to the true costs and bounds, and compute the basic solution afresh. B must be inverted.

        If no method has run since the last time, only what new costs or bounds have changed is computed.
        """
        has_prices: cython.bint = self.is_restored
        has_values: cython.bint = self.is_restored
        for j in range(self.variables):
            has_prices &= self.cost[j] == self.true_cost[j]
        self.restore_costs()
        self.moved = False
        self.restore_bounds()
        if not has_prices:
            self.compute_prices()
        if has_values and not self.moved:
            self.gather_basic()
        else:
            self.compute_values()
        self.is_restored = True

    def rest_on_true_bounds(self) -> None:
        """After pivots on a basis that needed refinement, whose updated weights are not to be trusted."""
        self.is_restored = self.has_weights = False
        self.restore_bounds()

    def adopt(self, values: Floats, reduced_costs: Floats) -> None:
        """Take better figures for the same basic solution."""
        self.values[:], self.reduced_costs[:] = values, reduced_costs
        self.gather_basic()

    def basic_variables(self) -> Ints:
        variables = np.empty(self.rows, np.int32)
        variable = Arena().borrow_ints(variables)
        for position in range(self.rows):
            variable[position] = self.basic[position]
        return variables

    def weights(self) -> Floats | None:
        """By variable, since another inversion may give the positions another order."""
        weights = np.ones(self.variables)
        weight = Arena().borrow_doubles(weights)
        for position in range(self.rows):
            weight[self.basic[position]] = self.weight[position]
        return weights if self.has_weights else None

    def take_weights(self, weights: Floats) -> None:
        weight, self.has_weights = Arena().borrow_doubles(weights), True
        for position in range(self.rows):
            self.weight[position] = weight[self.basic[position]]

    def solved(self, right: Floats, transposed: bool) -> Floats:
        """B^-1 or B^-T times a vector of any size. It is made huge first, so that no entry is negligible."""
        exponent = HUGE_EXPONENT - math.frexp(np.abs(right).max(initial=0))[1]
        result = np.ldexp(right, exponent)
        entry = Arena().borrow_doubles(result)
        self.scratch.clear()
        for i in range(self.rows):
            self.scratch.value[i] = entry[i]
        self.scratch.reindex()
        if transposed:
            self.inverse.btran(self.scratch)
        else:
            self.inverse.ftran(self.scratch)
        for i in range(self.rows):
            entry[i] = self.scratch.value[i]
        return np.ldexp(result, -exponent)

    def count_violations(self) -> cython.int:
        count: cython.int = 0
        for position in range(self.rows):
            count += not self.violation(position) <= self.primal_tolerance
        return count

    def count_infeasibilities(self) -> tuple[int, int, int]:
        """Primal ones; dual ones; and those dual ones that no change of bound can mend."""
        dual: cython.int = 0
        unbounded: cython.int = 0
        for j in range(self.variables):
            if not self.gain(j) <= self.dual_tolerance:
                dual += 1
                unbounded += self.upper[j] - self.lower[j] == INFINITY
        return self.count_violations(), dual, unbounded

    def point(self) -> Floats:
        """The present value of every variable."""
        for position in range(self.rows):
            self.x[self.basic[position]] = self.basic_value[position]
        return self.values

    def objective(self) -> float:
        return float((self.given[0] * self.point()).sum())

    def basis_nonzeros(self) -> int:
        total: cython.longlong = 0
        for position in range(self.rows):
            total += self.matrix.end[self.basic[position]] - self.matrix.start[self.basic[position]]
        return total

    def counted_work(self) -> float:
        return self.total_work()
