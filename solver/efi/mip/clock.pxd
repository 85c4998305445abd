cimport cython


@cython.final
cdef class Clock:
    cdef public double work, iterations_allowed
    cdef public long long iterations

    cpdef void count(self, double work) noexcept nogil
