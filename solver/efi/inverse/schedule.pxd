cimport cython
from efi.inverse.form cimport Inverse
from efi.kernel.arena cimport Arena


@cython.final
cdef class Schedule:
    cdef Arena arena
    cdef int interval, points, next_point
    cdef int *point
    cdef double alpha

    cdef void note_reinversion(self, double work, long long iterations) noexcept nogil
    cdef bint is_due(self, Inverse inverse, long long iterations) noexcept nogil
