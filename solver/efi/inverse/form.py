"""What the simplex method asks of any form of the inverse of its basis B.

Column p of B is line basic[p] of the matrix. An iteration that puts the column a in position p calls

    btran_leaving(p, y)     y = B^-T e_p      BTRAN, the backward transformation
    ftran_entering(a)       a = B^-1 a        FTRAN, the forward transformation
    update(p, a)

with the two solves in either order. A form may keep from them whatever its update needs.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector
from efi.kernel.watch import Watch


class Inverse:
    def __init__(self, size: cython.int, max_age: cython.int) -> None:
        self.arena = Arena()
        self.size = size
        self.age = 0  # updates since the last inversion
        self.max_age = max_age
        self.nonzeros = 0  # at the last inversion
        self.work = 0.0  # entries touched, in all
        self.update_work = 0.0  # the part of it that updates have added to solves since the last inversion
        self.threshold = tolerances.PIVOT_THRESHOLD
        self.watch = Watch()
        self.spare_rows = self.arena.ints(size)
        self.dependent = self.arena.ints(size)

    def invert(self, matrix: SparseStore, basic: cython.p_int) -> cython.int:
        """Return d, the order of B less its rank. If that is not zero, nothing can be solved yet:
        B becomes regular when the positions dependent[:d] take the unit columns of spare_rows[:d].
        """
        raise NotImplementedError

    def ftran(self, vector: Vector) -> None:
        """vector = B^-1 vector"""

    def btran(self, vector: Vector) -> None:
        """vector = B^-T vector"""

    def ftran_entering(self, vector: Vector) -> None:
        self.ftran(vector)

    def btran_leaving(self, position: cython.int, vector: Vector) -> None:
        vector.set_unit(position)
        self.btran(vector)

    def update(self, position: cython.int, column: Vector) -> cython.int:
        """Allowed while age < max_age."""
        raise NotImplementedError

    def mark(self) -> None:
        """Remember the present B, so that `rewind` can return to it."""

    def rewind(self) -> cython.bint:
        """Take back the updates since the mark. False if that cannot be done, and B must be inverted."""
        return False

    def list_unpivoted(self, pivot_of: cython.p_int, lines: cython.p_int) -> cython.int:
        """List the rows, or the positions, whose pivot is negative, and return their number."""
        count: cython.int = 0
        for line in range(self.size):
            if pivot_of[line] < 0:
                lines[count] = line
                count += 1
        return count
