cimport cython
from efi.inverse.schedule cimport Schedule
from efi.kernel.arena cimport Arena
from efi.model.codes cimport BASIC
from efi.simplex.state cimport State


@cython.final
cdef class Reinversion:
    cdef Arena arena
    cdef State state
    cdef Schedule schedule
    cdef int *good_basic
    cdef signed char *good_status
    cdef int careful_age
    cdef long long careful_until
    cdef readonly bint inverted
    cdef public bint trusts_updates
    cdef int returns
    cdef long long landmark
    cdef double work_before
    cdef readonly int count, repairs

    cdef bint is_due(self) noexcept nogil
    cdef int invert(self) except -1 nogil
    cdef void finish(self) noexcept nogil
    cdef void tighten(self) noexcept nogil
    cdef void _remember(self) noexcept nogil
    cdef void _go_back(self) noexcept nogil
    cdef void _repair(self, int missing) noexcept nogil
