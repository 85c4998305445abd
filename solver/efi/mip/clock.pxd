cimport cython


@cython.final
cdef class Clock:
    cdef readonly double work
    cdef double iterations_allowed
    cdef readonly long long iterations

    cpdef void count(self, double work) noexcept nogil
