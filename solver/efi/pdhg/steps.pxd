cimport cython
from efi.kernel.arena cimport Arena
from efi.pdhg.diagonals cimport Diagonals
from libc.math cimport sqrt


@cython.final
cdef class HalpernSteps:
    cdef Arena arena
    cdef Diagonals matrix
    cdef readonly int age
    cdef readonly object x_next, y_next
    cdef float *cost
    cdef float *lower
    cdef float *upper
    cdef float *no_price
    cdef float *row_lower
    cdef float *row_upper
    cdef float *x
    cdef float *y
    cdef float *x_plus
    cdef float *y_plus
    cdef float *mirror

    cdef void _look_ahead(self) noexcept nogil
    cdef void _move(self, float share) noexcept nogil


cdef double _squared_distance(float *first, float *second, int count) noexcept nogil
