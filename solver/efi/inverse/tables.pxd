cimport cython
from efi.inverse.lines cimport Lines
from efi.memory cimport Arena


@cython.final
cdef class Tables:
    cdef Arena arena
    cdef readonly int size, steps
    cdef int *row
    cdef int *column
    cdef double *pivot
    cdef int *step_of_row
    cdef int *step_of_column
    cdef readonly Lines lower, upper
    cdef double work

    cdef void clear(self) noexcept nogil
    cdef int add_step(self, int row, int column, double pivot, int below, int beside) except -1 nogil
