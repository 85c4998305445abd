cimport cython
from efi.intrinsics cimport merit_of
from efi.inverse.vector cimport Vector
from efi.memory cimport Arena
from efi.simplex.candidates cimport Candidates
from efi.simplex.chance cimport Chance
from efi.simplex.state cimport State


@cython.final
cdef class DualPricing:
    cdef Arena arena
    cdef State state
    cdef Chance chance
    cdef Candidates candidates
    cdef double *weight
    cdef Vector tau

    cdef void estimate_weights(self) noexcept nogil
    cdef void rate_all(self) noexcept nogil
    cdef void rate(self, int position) noexcept nogil
    cdef bint confirm(self, int position, Vector multipliers) noexcept nogil
    cdef void update_weights(self, int position, Vector multipliers, Vector column) noexcept nogil
    cdef void move_values(self, Vector direction, double step) noexcept nogil
