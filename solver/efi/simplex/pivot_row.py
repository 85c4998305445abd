"""Row p of the tableau, and the change of prices that a pivot in it makes.

    multipliers = B^-T e_p        alpha[j] = multipliers' a_j        reduced_cost -= step * alpha

The sum runs over the rows with a nonzero multiplier, in a copy of the matrix by rows that holds only
the variables that can move. So the reduced cost of a fixed variable is not kept up to date.

Near the optimum, prices hardly move. Then the primal method may also leave out the variables whose reduced
cost is beyond a horizon, which is sifting (Bixby et al., 1992). Each reinversion prices them again, and takes
back any that gain.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_ZERO

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
CANCELLED = cython.declare(cython.double, tolerances.CANCELLED)


class PivotRow:
    """alpha[index[k]] is value[k], for k < count."""

    def __init__(self, state: State) -> None:
        self.arena = Arena()
        self.state = state
        self.rows = SparseStore(state.rows, state.matrix.used)
        for k in range(state.matrix.used):
            self.rows.end[state.matrix.index[k]] += 1
        self.rows.lay_out(state.rows, 0)
        self.multipliers = Vector(state.rows)
        self.count, self.horizon = 0, INFINITY
        self.index, self.value = self.arena.ints(state.variables + 1), self.arena.doubles(state.variables + 1)
        self.total = self.arena.doubles(state.variables)

    def rebuild(self) -> cython.int:
        """Call when the basis or the bounds have changed other than by a pivot."""
        end, index, value = self.rows.end, self.rows.index, self.rows.value
        row, entry = self.state.matrix.index, self.state.matrix.value
        move, reduced_cost = self.state.move, self.state.reduced_cost
        for i in range(self.state.rows):
            end[i] = self.rows.start[i]
        for j in range(self.state.variables):
            if (move[j] or self.state.status[j] == AT_ZERO) and not move[j] * reduced_cost[j] > self.horizon:
                for k in range(self.state.matrix.start[j], self.state.matrix.end[j]):
                    index[end[row[k]]], value[end[row[k]]] = j, entry[k]
                    end[row[k]] += 1
        return 0

    def btran(self, position: cython.int) -> None:
        self.state.inverse.btran_leaving(position, self.multipliers)

    def entry(self, j: cython.int) -> cython.double:
        """alpha[j] alone."""
        total = 0.0
        for k in range(self.state.matrix.start[j], self.state.matrix.end[j]):
            total += self.state.matrix.value[k] * self.multipliers.value[self.state.matrix.index[k]]
        return total

    def compute(self) -> None:
        start, end, row = self.rows.start, self.rows.end, self.multipliers.index
        entries = 0
        for r in range(self.multipliers.count):
            entries += end[row[r]] - start[row[r]]
        if 2 * entries > self.state.variables:
            self._sum_densely()
        else:
            self._sum_sparsely()
        self.state.work = self.state.work + entries + 6.0 * (self.multipliers.count + self.count)

    def update_prices(self, entering: cython.int, leaving: cython.int, step: cython.double) -> None:
        reduced_cost, index, value = self.state.reduced_cost, self.index, self.value
        if step != 0.0:
            for k in range(self.count):
                reduced_cost[index[k]] -= step * value[k]
        reduced_cost[entering], reduced_cost[leaving] = 0.0, -step

    def exchange(self, entering: cython.int, leaving: cython.int) -> None:
        """Call after the state's exchange."""
        start, end, index, value = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        row, entry = self.state.matrix.index, self.state.matrix.value
        for k in range(self.state.matrix.start[entering], self.state.matrix.end[entering]):
            i = row[k]
            place = start[i]
            while index[place] != entering:
                place += 1
            end[i] -= 1
            index[place], value[place] = index[end[i]], value[end[i]]
        if self.state.move[leaving] or self.state.status[leaving] == AT_ZERO:
            for k in range(self.state.matrix.start[leaving], self.state.matrix.end[leaving]):
                index[end[row[k]]], value[end[row[k]]] = leaving, entry[k]
                end[row[k]] += 1

    def _sum_sparsely(self) -> None:
        start, end, column, entry = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        row, multiplier, total = self.multipliers.index, self.multipliers.value, self.total
        index, value = self.index, self.value
        met: cython.int = 0
        for r in range(self.multipliers.count):
            factor = multiplier[row[r]]
            for k in range(start[row[r]], end[row[r]]):
                j = column[k]
                index[met] = j
                met += total[j] == 0.0
                total[j] = (total[j] + factor * entry[k]) + CANCELLED
        count: cython.int = 0
        for k in range(met):
            j = index[k]
            index[count], value[count] = j, total[j]
            count += abs(total[j]) > NEGLIGIBLE
            total[j] = 0.0
        self.count = count

    def _sum_densely(self) -> None:
        start, end, column, entry = self.rows.start, self.rows.end, self.rows.index, self.rows.value
        row, multiplier, total = self.multipliers.index, self.multipliers.value, self.total
        index, value = self.index, self.value
        for r in range(self.multipliers.count):
            factor = multiplier[row[r]]
            for k in range(start[row[r]], end[row[r]]):
                total[column[k]] += factor * entry[k]
        count: cython.int = 0
        for j in range(self.state.variables):
            index[count], value[count] = j, total[j]
            count += abs(total[j]) > NEGLIGIBLE
            total[j] = 0.0
        self.count = count
