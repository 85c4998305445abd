cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_vector cimport Vector
from efi.simplex.state cimport State


@cython.final
cdef class PrimalRatioTest:
    cdef Arena arena
    cdef State state
    cdef int *blocking
    cdef double *room
    cdef int position
    cdef double step

    cdef void choose(
        self, Vector column, double direction, double span, double least_pivot, double tolerance
    ) noexcept nogil
