cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_ZERO, BASIC
from efi.simplex.pivot_row cimport PivotRow
from efi.simplex.state cimport State
from libc.math cimport INFINITY


@cython.final
cdef class Ratios:
    cdef Arena arena
    cdef State state
    cdef PivotRow row
    cdef Vector column
    cdef int *position
    cdef double down, up

    cdef void _shift_value(self, int j) noexcept nogil
    cdef void _shift_cost(self, int j) noexcept nogil
    cdef void _keep_sign(self, int j, double rate) noexcept nogil
    cdef void _keep_within(self, double rate, double room_below, double room_above) noexcept nogil
