cimport cython
from efi.kernel.arena cimport Arena
from libc.math cimport sqrt


@cython.final
cdef class Candidates:
    cdef Arena arena
    cdef int size, count, target, limit
    cdef double cutoff
    cdef double *merit
    cdef double *top
    cdef int *shortlist
    cdef signed char *listed

    cdef void review(self, int *index, int count) noexcept nogil
    cdef void review_one(self, int i) noexcept nogil
    cdef int best(self) noexcept nogil
    cdef void rebuild(self) noexcept nogil
    cdef int _scan(self) noexcept nogil
    cdef double _sample_cutoff(self, int positive) noexcept nogil
