cimport cython
from efi.kernel.random_numbers cimport RandomNumbers
from efi.model.codes cimport AT_LOWER, AT_UPPER, BASIC
from efi.simplex.state cimport State
from libc.math cimport INFINITY, sqrt


@cython.final
cdef class Perturbation:
    cdef State state
    cdef RandomNumbers random

    cdef void perturb_costs(self, double strength) noexcept nogil
    cdef void perturb_bounds(self, double strength) noexcept nogil
    cdef void force_dual_feasibility(self) noexcept nogil
    cdef void shift_cost(self, int j, double reduced_cost) noexcept nogil
    cdef void shift_bound(self, int position, double margin) noexcept nogil
