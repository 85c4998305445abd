cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport merit_of
from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_ZERO, BASIC
from efi.simplex.candidates cimport Candidates
from efi.simplex.pivot_row cimport PivotRow
from efi.simplex.state cimport State


@cython.final
cdef class PrimalPricing:
    cdef Arena arena
    cdef State state
    cdef Candidates candidates
    cdef double *weight
    cdef signed char *in_reference
    cdef Vector edge

    cdef void rate_all(self) noexcept nogil
    cdef void rate(self, int j) noexcept nogil
    cdef void rate_row(self, PivotRow row) noexcept nogil
    cdef bint confirm(self, int entering, Vector column) noexcept nogil
    cdef void update_weights(self, int entering, int leaving, double pivot, PivotRow row) noexcept nogil
