"""Making a basis well conditioned, by trading its nearly dependent columns for slacks.

If the slack of row i takes position p, the determinant is multiplied by (B^-1)[p, i]. So a huge entry of the
inverse is a trade that removes it. One solve with a random vector shows which row of the inverse is longest,
and one more gives that row.
"""

from typing import Any

import cython

from efi.kernel import tolerances
from efi.kernel.random_numbers import RandomNumbers
from efi.kernel.sparse_vector import Vector
from efi.simplex.loop import PivotLoop

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY
    from efi.model.basis import AT_LOWER
    from efi.model.outcomes import PROCEED, TROUBLE

LARGE_INVERSE = cython.declare(cython.double, tolerances.LARGE_INVERSE)
ACCURATE_SPAN = cython.declare(cython.double, tolerances.ACCURATE_SPAN)


class Conditioning(PivotLoop):
    def __init__(self, *parts: Any) -> None:
        PivotLoop.__init__(self, *parts)
        self.random = RandomNumbers()

    def run(self) -> int:
        """Start from an inverted basis, and end on one. TROUBLE if it is beyond repair."""
        outcome: cython.int = PROCEED
        largest: cython.double = 0.0  # of the pivots since the last inversion
        with cython.nogil:
            self.reinversion.finish()
            for _ in range(self.state.rows):
                self.random.fill(self.column)
                self.state.inverse.ftran(self.column)
                position = _largest(self.column)
                self.row.btran(position)
                i = _largest(self.row.multipliers)
                pivot = abs(self.row.multipliers.value[i])
                if not pivot < INFINITY:
                    outcome = TROUBLE
                    break
                if pivot < ACCURATE_SPAN * largest or self.reinversion.is_due():
                    self.reinversion.invert()
                    self.reinversion.finish()
                    largest = 0.0
                    continue
                outcome = self.monitor.check()
                if pivot < LARGE_INVERSE or outcome != PROCEED:
                    break
                self.state.load_column(self.state.columns + i, self.column)
                self.state.exchange(position, self.state.columns + i, AT_LOWER, 0.0, self.column)
                self.count_iteration(False)
                largest = max(largest, pivot)
            self.reinversion.invert()
        return outcome


def _largest(vector: Vector) -> cython.int:
    best: cython.int = 0
    for k in range(vector.count):
        if not abs(vector.value[vector.index[k]]) <= abs(vector.value[best]):
            best = vector.index[k]
    return best
