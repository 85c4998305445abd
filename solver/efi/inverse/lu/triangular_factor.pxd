cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore


@cython.final
cdef class TriangularFactor:
    cdef Arena arena
    cdef SparseStore lines
    cdef int *owner
    cdef int capacity, short_steps

    cdef int take(self, SparseStore across, int size, double *scale) except -1 nogil
    cdef void retire(self, int step) noexcept nogil
    cdef void revive(self, int step, double *values, int first) noexcept nogil
    cdef long long take_long_steps(self, double *x, int last, int first) noexcept nogil
    cdef long long take_short_steps(self, double *x, int last) noexcept nogil
