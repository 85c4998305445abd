cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_vector cimport Vector
from efi.mip.cuts.pool cimport CutPool
from efi.mip.cuts.vertex cimport Vertex
from libc.math cimport INFINITY, rint, sqrt


@cython.final
cdef class Knapsack:
    cdef Arena arena
    cdef readonly Vertex vertex
    cdef readonly CutPool pool
    cdef readonly Vector integers
    cdef readonly int count
    cdef int active, slacks
    cdef double limit, slack_level, slack_square, efficacy, best_rate, best_right
    cdef int *variable
    cdef double *a
    cdef double *level
    cdef double *span
    cdef double *g
    cdef int *slack
    cdef double *slack_weight
    cdef signed char *is_switched
    cdef int *best_variable
    cdef double *best_g
    cdef double *key
    cdef int *order

    cdef bint pose(self, Vector row, double sign, bint uses_switches) noexcept nogil
    cdef bint _substitute(self, int j, double a, bint uses_switches) noexcept nogil
    cdef bint _shift_integers(self) noexcept nogil
    cdef void complement(self, int k) noexcept nogil
    cdef void propose(self, double rate, double right) noexcept nogil
    cdef bint submit(self) except -1 nogil
    cdef double write(self, int s, double g, bint is_switched) noexcept nogil
