cimport cython

from efi.kernel.arena cimport Arena
from efi.transforms.presolve.lines cimport INF, Lines, allowance, net, sign


@cython.final
cdef class ActivityBounds:
    cdef Arena arena
    cdef Lines lines
    cdef double *lower
    cdef double *upper
    cdef double *total
    cdef double *magnitude
    cdef int *infinite
    cdef int *found

    cdef void measure(self, int line) noexcept nogil
    cdef double extreme(self, int line, int side) noexcept nogil
    cdef double size(self, int line, int side) noexcept nogil
    cdef int find_bounded(self, int line, int side, double limit) noexcept nogil
    cdef double implied_bound(self, int line, int side, double limit, int j, double a) noexcept nogil


cdef Py_ssize_t slot(Py_ssize_t line, int side) noexcept nogil
