cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.mip.domain cimport Domain


@cython.final
cdef class Probing:
    cdef Arena arena
    cdef readonly Domain domain
    cdef readonly SparseStore implications
    cdef SparseStore found
    cdef readonly object ties, tied_values
    cdef int stamps, gains
    cdef int *tie
    cdef double *at
    cdef int *stamp
    cdef double *other

    cdef int _probe(self, int j) except -1 nogil
    cdef bint _try(self, int literal, int way) except -1 nogil
    cdef void _tie(self, int j) noexcept nogil
    cdef int _compare(self) except -1 nogil
    cdef int _keep(self, int literal, int way) except -1 nogil
    cdef int _settle(self) except -1 nogil
