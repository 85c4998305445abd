cimport cython
from efi.kernel.intrinsics cimport merit_of
from efi.kernel.random_numbers cimport RandomNumbers
from efi.kernel.sparse_vector cimport Vector
from efi.simplex.candidates cimport Candidates
from efi.simplex.state cimport State


@cython.final
cdef class DualPricing:
    cdef State state
    cdef RandomNumbers random
    cdef Candidates candidates
    cdef double *weight
    cdef Vector tau

    cdef void estimate_weights(self) noexcept nogil
    cdef void rate_all(self) noexcept nogil
    cdef void rate(self, int position) noexcept nogil
    cdef bint confirm(self, int position, Vector multipliers) noexcept nogil
    cdef void update_weights(self, int position, Vector multipliers, Vector column) noexcept nogil
    cdef void move_values(self, Vector direction, double step) noexcept nogil
