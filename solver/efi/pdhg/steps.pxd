cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport LANES, PIECES_AHEAD
from efi.kernel.lanes cimport WIDTH, Lanes, firsts, gather, greater, lesser, load, prefetch, seconds, spread, store
from efi.kernel.team cimport Job, Team
from efi.pdhg.slices cimport Slices


cdef class Pass(Job):
    cdef Arena arena
    cdef Slices slices
    cdef Team team
    cdef int kind
    cdef float *pattern
    cdef float *value
    cdef float *own
    cdef float *across
    cdef float *end
    cdef int *entry
    cdef float share
    cdef bint is_last

    cdef void perform(self, int task) noexcept nogil


cdef class Product(Pass):
    pass


cdef class HalfStep(Pass):
    cdef readonly object mirror, table, reached


@cython.final
cdef class HalpernSteps:
    cdef readonly HalfStep primal, dual
    cdef Team team
    cdef int age


cdef void _loose_sums(Slices slices, int number, float *value, float *vector, float *total) noexcept nogil
cdef void _gather_sums(
    int *index, float *value, Py_ssize_t first, Py_ssize_t last, float *vector, float *total
) noexcept nogil
