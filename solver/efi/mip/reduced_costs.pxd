cimport cython
from efi.kernel.arena cimport Arena
from efi.mip.domain cimport Domain
from efi.mip.relaxation cimport Relaxation
from libc.math cimport INFINITY, floor


@cython.final
cdef class ReducedCostFixing:
    cdef Arena arena
    cdef readonly Relaxation lp
    cdef readonly Domain domain
    cdef double applied_cutoff
    cdef double *cost
    cdef double *base
    cdef double *optimum

    cdef int tighten_node(self) except -1 nogil
    cpdef void remember_root(self) noexcept nogil
    cpdef bint tighten_root(self) except -1 nogil
    cdef int _priced_side(self, int j) noexcept nogil
    cdef int _cap(self, int s, double base, double steps) except -1 nogil
