"""A step length for each column and row in PDHG.

For any positive weights u and v, these are stable (by Schur's test, as in Pock and Chambolle, 2011):

    tau = u / (|A|' v)        sigma = v / (|A| u)

They work best where u and v are the sizes of the errors left in x and y, so at each restart they move
halfway, geometrically, to how far each value and its neighbours just moved. That also does the work of
PDLP's primal weight, line by line, so that a steep penalty in one place does not set the pace everywhere.
"""

from __future__ import annotations

from collections.abc import Callable

import cython
import numpy as np

from efi.kernel.arena import Arena, aligned_floats

if not cython.compiled:
    from efi.kernel.uncompiled import LANES, sqrt, sqrtf

STABILITY = 0.995  # share of the longest stable step, which leaves room to round it to eight bits
NEIGHBOURS_SHARE = cython.declare(cython.float, 2.0)  # of their moves, in a weight
EVEN_SHARE = cython.declare(cython.float, 0.003)  # of the mean move
RESTING_SHARE = cython.declare(cython.float, 0.1)  # or a line with no working neighbour would have no limit
TYPICAL_SHARE = cython.declare(cython.float, 0.3)  # of the typical move, which any value is assumed to make


class StepLengths:
    """Of the columns or of the rows. Line j is at LANES + j, but for `working`.

    `product` multiplies the sizes of these lines' entries by a vector over the lines across. `drift` is how
    far a reduced cost or an activity may change before the next restart.
    """

    def __init__(self, lines: cython.int, product: Callable, bias: float) -> None:
        self.arena, self.last = Arena(), LANES + lines
        self.mean_move = self.typical_move = 0.0
        self.product, self.bias, self.working = product, STABILITY * bias, np.ones(lines, np.int8)
        vectors = aligned_floats(7 * (lines // LANES + 4) * LANES).reshape(7, -1)
        self.weights, self.lengths, self.moves = vectors[:3, LANES : self.last]
        self.weights[:], vectors[3], self.inputs, self.totals = 1.0, np.inf, vectors[5], vectors[6]
        self.weight, self.length = self.arena.borrow_floats(vectors[0]), self.arena.borrow_floats(vectors[1])
        self.move, self.drift = self.arena.borrow_floats(vectors[2]), self.arena.borrow_floats(vectors[3])
        self.reach, self.input = self.arena.borrow_floats(vectors[4]), self.arena.borrow_floats(vectors[5])
        self.total, self.is_working = (
            self.arena.borrow_floats(vectors[6]),
            self.arena.borrow_flags(self.working),
        )

    def begin(self, across: StepLengths) -> None:
        """For weights of one."""
        across.inputs[LANES : across.last] = 1.0
        self.product(across.inputs, self.totals)
        for k in range(LANES, self.last):
            self.reach[k] = self.total[k]
            self.length[k] = 1.0 / self.total[k] if self.total[k] else 1.0

    def choose(self, across: StepLengths) -> None:
        counted, weight, is_working, resting = across.input, across.weight, across.is_working, RESTING_SHARE
        k: cython.Py_ssize_t
        last: cython.Py_ssize_t = across.last
        for k in range(LANES, last):
            share: cython.float = is_working[k - LANES]
            counted[k] = weight[k] * (share + resting - share * resting)
        self.product(across.inputs, self.totals)
        length, weight, total, bias, last = self.length, self.weight, self.total, self.bias, self.last
        for k in range(LANES, last):
            is_empty: cython.float = total[k] == 0.0
            length[k] = bias * weight[k] / (total[k] + is_empty)

    def measure_moves(self) -> None:
        size, move = self.input, self.move
        total: cython.double = 0.0
        squares: cython.double = 0.0
        for k in range(LANES, self.last):
            size[k] = abs(move[k])
            total += size[k]
            squares += cython.cast(cython.double, size[k]) * size[k]
        count = max(self.last - LANES, 1)
        self.mean_move, self.typical_move = total / count, sqrt(squares / count)

    def adapt(self, across: StepLengths) -> None:
        """Both these and those across, to the moves just measured."""
        self._feel(across)
        across._feel(self)
        self._respond()
        across._respond()
        self._follow(across)
        across._follow(self)

    def _feel(self, across: StepLengths) -> None:
        """The measured moves across."""
        self.product(across.inputs, self.totals)
        drift, total, reach = self.drift, self.total, self.reach
        typical: cython.float = TYPICAL_SHARE * across.typical_move
        k: cython.Py_ssize_t
        for k in range(LANES, cython.cast(cython.Py_ssize_t, self.last)):
            drift[k] = total[k] + typical * reach[k]

    def _respond(self) -> None:
        """How far one step could move each value, by what it has felt."""
        response, total, length = self.input, self.total, self.length
        k: cython.Py_ssize_t
        for k in range(LANES, cython.cast(cython.Py_ssize_t, self.last)):
            response[k] = length[k] * total[k]

    def _follow(self, across: StepLengths) -> None:
        """Each value's own move and, through the responses across, to its neighbours'."""
        self.product(across.inputs, self.totals)
        weight, move, total, length, share = self.weight, self.move, self.total, self.length, NEIGHBOURS_SHARE
        least: cython.float = EVEN_SHARE * self.mean_move
        k: cython.Py_ssize_t
        for k in range(LANES, cython.cast(cython.Py_ssize_t, self.last)):
            weight[k] = sqrtf(weight[k]) * sqrtf(abs(move[k]) + share * length[k] * total[k] + least)
