cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore


@cython.final
cdef class LUFactors:
    cdef Arena arena
    cdef readonly int size, steps
    cdef int *row
    cdef int *column
    cdef double *pivot
    cdef int *step_of_row
    cdef int *step_of_column
    cdef readonly SparseStore lower, upper
    cdef readonly double work

    cdef void clear(self) noexcept nogil
    cdef int add_step(self, int row, int column, double pivot, int below, int beside) except -1 nogil
