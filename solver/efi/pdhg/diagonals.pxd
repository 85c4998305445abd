cimport cython
from efi.kernel.arena cimport Arena


@cython.final
cdef class Diagonals:
    cdef Arena arena
    cdef readonly int rows, columns, nonzeros
    cdef int count
    cdef int *start
    cdef int *row
    cdef float *value

    cdef void add_transposed_product(self, float *y, float *total) noexcept nogil
    cdef void subtract_activities(self, float *x, float *total) noexcept nogil
