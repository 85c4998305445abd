cimport cython

from efi.kernel.arena cimport Arena
from efi.transforms.presolve.lines cimport INF


@cython.final
cdef class Point:
    cdef Arena arena
    cdef bint is_vertex
    cdef double *value
    cdef double *dual
    cdef signed char *status

    cdef bint is_basic(self, int v) noexcept nogil
    cdef int side(self, int v) noexcept nogil
    cdef void make_basic(self, int v) noexcept nogil
    cdef void rest(self, int v, int side) noexcept nogil
    cdef void rest_by_dual(self, int v) noexcept nogil
    cdef void place(self, int v, int side, double lower, double upper) noexcept nogil
