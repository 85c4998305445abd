"""The two ratio tests of ranging: how far one number can shift by t before an optimal basis must change.

    a nonbasic variable j shifts:          x_B - t B^-1 a_j                 must stay within its bounds
    the cost in basic position p shifts:   reduced_cost - t (B^-T e_p)' N   must keep its signs

They are the primal and the dual ratio test, taken in both directions, and each costs one sparse solve.
"""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.simplex.pivot_row import PivotRow
from efi.simplex.state import State

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_ZERO, BASIC

RANGING_RATE = cython.declare(cython.double, tolerances.RANGING_RATE)


class Ratios:
    """The state must hold an inverted basis with its values and prices. Each test gives down <= 0 <= up."""

    def __init__(self, state: State) -> None:
        self.arena = Arena()
        self.state = state
        self.row = PivotRow(state)
        self.row.rebuild()
        self.column = Vector(state.rows)
        self.position = self.arena.ints(state.variables)
        for position in range(state.rows):
            self.position[state.basic[position]] = position

    def value_shifts(self, variables: np.ndarray) -> np.ndarray:
        """For nonbasic variables, whatever their own bounds."""
        return self._shifts(variables, False)

    def cost_shifts(self, variables: np.ndarray) -> np.ndarray:
        return self._shifts(variables, True)

    def _shifts(self, variables: np.ndarray, of_costs: cython.bint) -> np.ndarray:
        """A line of [down, up] for each variable. Other threads can work meanwhile."""
        arena = Arena()
        count: cython.int = len(variables)
        shifts = np.empty(2 * count)
        chosen, ends = arena.borrow_ints(variables.astype(np.int32)), arena.borrow_doubles(shifts)
        k: cython.int
        with cython.nogil:
            for k in range(count):
                if of_costs:
                    self._shift_cost(chosen[k])
                else:
                    self._shift_value(chosen[k])
                ends[2 * k], ends[2 * k + 1] = self.down, self.up
        return shifts.reshape(-1, 2)

    def _shift_value(self, j: cython.int) -> None:
        self.down, self.up = -INFINITY, INFINITY
        self.column.clear()
        self.column.add_line(self.state.matrix, j, -1.0)
        self.state.inverse.ftran(self.column)
        index, rate = self.column.index, self.column.value
        value, lower, upper = self.state.basic_value, self.state.basic_lower, self.state.basic_upper
        for k in range(self.column.count):
            p = index[k]
            self._keep_within(rate[p], value[p] - lower[p], upper[p] - value[p])

    def _shift_cost(self, j: cython.int) -> None:
        self.down, self.up = -INFINITY, INFINITY
        if self.state.lower[j] == self.state.upper[j]:
            return  # no cost can move it
        if self.state.status[j] != BASIC:
            self._keep_sign(j, 1.0)
            return
        self.row.btran(self.position[j])
        self.row.compute()
        for k in range(self.row.count):
            self._keep_sign(self.row.index[k], -self.row.value[k])

    def _keep_sign(self, j: cython.int, rate: cython.double) -> None:
        """The reduced cost of the nonbasic variable j changes at this rate."""
        move = self.state.move[j]
        if self.state.status[j] == AT_ZERO:
            self._keep_within(rate, 0.0, 0.0)
        else:
            self._keep_within(move * rate, move * self.state.reduced_cost[j], INFINITY)

    def _keep_within(self, rate: cython.double, room_below: cython.double, room_above: cython.double) -> None:
        """Room that is negative, within the solver's tolerances, counts as none."""
        if abs(rate) > RANGING_RATE:
            first, second = -max(room_below, 0.0) / rate, max(room_above, 0.0) / rate
            self.down, self.up = max(self.down, min(first, second)), min(self.up, max(first, second))
