"""Steps of the primal-dual hybrid gradient method (Chambolle and Pock, 2011), which need no inverse.

x and y are moves from where the steps began, in units that make every step length one:

    x+ = the point within the bounds nearest to  x - cost + A'y
    y+ = the point within  y - A (2 x+ - x) + [row_lower, row_upper]  nearest to a price of zero

An optimum is a fixed point. Step k goes to the mirror image of z = (x, y) in z+, drawn back towards the
beginning, which damps their circling (Halpern's iteration, as in Lu and Yang, 2024):

    z = (k + 1) / (k + 2) (2 z+ - z)

A move needs only its first few digits, so all of this is in single precision.
"""

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.pdhg.diagonals import Diagonals

if not cython.compiled:
    from efi.kernel.uncompiled import sqrt


class HalpernSteps:
    """`columns` holds cost, lower and upper; `rows` the y at which a price is zero, lower and upper."""

    def __init__(self, matrix: Diagonals, columns: np.ndarray, rows: np.ndarray) -> None:
        self.arena, self.matrix, self.age = Arena(), matrix, 0
        self.cost, self.lower = self.arena.borrow_floats(columns[0]), self.arena.borrow_floats(columns[1])
        self.upper, self.no_price = self.arena.borrow_floats(columns[2]), self.arena.borrow_floats(rows[0])
        self.row_lower, self.row_upper = self.arena.borrow_floats(rows[1]), self.arena.borrow_floats(rows[2])
        self.x, self.mirror = self.arena.floats(matrix.columns), self.arena.floats(matrix.columns)
        self.y = self.arena.floats(matrix.rows)
        self.x_next, self.y_next = np.zeros(matrix.columns, np.float32), np.zeros(matrix.rows, np.float32)
        self.x_plus = self.arena.borrow_floats(self.x_next)
        self.y_plus = self.arena.borrow_floats(self.y_next)

    def take(self, count: cython.int) -> cython.double:
        """Leave the last step's z+ in x_next and y_next, and return its distance from z."""
        squared: cython.double = 0.0
        with cython.nogil:
            for step in range(count):
                self._look_ahead()
                if step == count - 1:
                    squared = _squared_distance(self.x, self.x_plus, self.matrix.columns)
                    squared += _squared_distance(self.y, self.y_plus, self.matrix.rows)
                self._move((self.age + 1.0) / (self.age + 2.0))
                self.age += 1
        return sqrt(squared)

    def _look_ahead(self) -> None:
        """In separate passes, so that the compiler can use vector instructions on those without indices."""
        x, x_plus, mirror = self.x, self.x_plus, self.mirror
        cost, lower, upper = self.cost, self.lower, self.upper
        for j in range(self.matrix.columns):
            x_plus[j] = x[j] - cost[j]
        self.matrix.add_transposed_product(self.y, x_plus)
        for j in range(self.matrix.columns):
            x_plus[j] = min(max(x_plus[j], lower[j]), upper[j])
        for j in range(self.matrix.columns):
            mirror[j] = x_plus[j] + (x_plus[j] - x[j])
        y, y_plus, no_price, lower, upper = self.y, self.y_plus, self.no_price, self.row_lower, self.row_upper
        for i in range(self.matrix.rows):
            y_plus[i] = y[i]
        self.matrix.subtract_activities(mirror, y_plus)
        for i in range(self.matrix.rows):
            y_plus[i] = min(max(no_price[i], y_plus[i] + lower[i]), y_plus[i] + upper[i])

    def _move(self, share: cython.float) -> None:
        x, mirror, y, y_plus = self.x, self.mirror, self.y, self.y_plus
        for j in range(self.matrix.columns):
            x[j] = share * mirror[j]
        for i in range(self.matrix.rows):
            y[i] = share * (y_plus[i] + (y_plus[i] - y[i]))


def _squared_distance(first: cython.p_float, second: cython.p_float, count: cython.int) -> cython.double:
    total: cython.double = 0.0
    for k in range(count):
        difference: cython.double = first[k] - second[k]
        total += difference * difference
    return total
