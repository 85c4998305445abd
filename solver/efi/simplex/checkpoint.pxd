cimport cython
from efi.kernel.arena cimport Arena
from efi.simplex.reinversion cimport Reinversion
from efi.simplex.state cimport State


@cython.final
cdef class Checkpoint:
    cdef Arena arena
    cdef readonly State state
    cdef Reinversion reinversion
    cdef bint has_weights
    cdef signed char *status
    cdef double *reduced_cost
    cdef double *x
    cdef int *basic
    cdef double *weight

    cdef void save(self) noexcept nogil
    cdef int go_back(self) except -1 nogil
