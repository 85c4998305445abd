cimport cython
from efi.mip.clock cimport Clock


@cython.final
cdef class FreshStart:
    cdef readonly Clock clock
    cdef public object control
    cdef readonly double work
    cdef double work_per_violation

    cdef double allowance(self, int violations) noexcept nogil
    cdef void note_dual(self, int violations, double work, bint is_finished) noexcept nogil
