cimport cython
from efi.inverse.lines cimport Lines
from efi.memory cimport Arena


@cython.final
cdef class Triangle:
    cdef Arena arena
    cdef Lines lines
    cdef int *owner
    cdef int capacity, short_steps

    cdef int take(self, Lines across, int size, double *scale) except -1 nogil
    cdef void retire(self, int step) noexcept nogil
    cdef long long take_long_steps(self, double *x, int last, int first) noexcept nogil
    cdef long long take_short_steps(self, double *x, int last) noexcept nogil
