"""The basic solution that postsolve carries back, with columns and rows alike as variables.

A column's value and dual are x_j and its reduced cost z_j; a row's are its activity and its price y_i.
Undoing a step turns an optimal basic solution of the LP after the step into one of the LP before it:

    a basic variable has dual 0,   one at its lower bound has dual >= 0,   one at its upper has dual <= 0.

This holds even where the two bounds are equal, since an earlier step may have made them so.
"""

import cython

from efi.kernel.arena import Arena
from efi.model.arrays import Flags, Floats
from efi.model.basis import BasisStatus

if not cython.compiled:
    from efi.transforms.presolve.lines import INF

BASIC = cython.declare(cython.schar, BasisStatus.BASIC)
AT_LOWER = cython.declare(cython.schar, BasisStatus.AT_LOWER)
AT_UPPER = cython.declare(cython.schar, BasisStatus.AT_UPPER)
AT_ZERO = cython.declare(cython.schar, BasisStatus.AT_ZERO)


class Point:
    def __init__(self, value: Floats, dual: Floats, status: Flags, is_vertex: bool = True) -> None:
        """Of a point that is no vertex, only the values mean anything."""
        self.arena, self.is_vertex = Arena(), is_vertex
        self.value = self.arena.borrow_doubles(value)
        self.dual = self.arena.borrow_doubles(dual)
        self.status = self.arena.borrow_flags(status)

    def is_basic(self, v: cython.int) -> cython.bint:
        return self.status[v] == BASIC

    def side(self, v: cython.int) -> cython.int:
        return 1 if self.status[v] == AT_UPPER else -1

    def make_basic(self, v: cython.int) -> cython.void:
        self.status[v] = BASIC
        self.dual[v] = 0.0

    def rest(self, v: cython.int, side: cython.int) -> cython.void:
        self.status[v] = AT_UPPER if side > 0 else AT_LOWER

    def rest_by_dual(self, v: cython.int) -> cython.void:
        """For a variable with equal bounds."""
        self.rest(v, 1 if self.dual[v] < 0 else -1)

    def place(
        self, v: cython.int, side: cython.int, lower: cython.double, upper: cython.double
    ) -> cython.void:
        """Make v nonbasic: on this side if it has a bound there, or else on the other, or else at zero."""
        if upper < INF and (side > 0 or lower == -INF):
            self.status[v], self.value[v] = AT_UPPER, upper
        elif lower > -INF:
            self.status[v], self.value[v] = AT_LOWER, lower
        else:
            self.status[v], self.value[v] = AT_ZERO, 0.0
