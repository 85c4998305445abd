from efi.model.codes cimport AT_LOWER, AT_UPPER, UNSTABLE_PIVOT, INFEASIBLE, OPTIMAL, PROCEED, UNBOUNDED
from efi.simplex.loop cimport PivotLoop
from efi.simplex.primal_pricing cimport PrimalPricing
from efi.simplex.primal_ratio cimport PrimalRatioTest
from libc.math cimport INFINITY


cdef class Primal(PivotLoop):
    cdef PrimalPricing pricing
    cdef PrimalRatioTest ratio
    cdef int violations

    cdef int iterate(self) except -1 nogil
    cdef void recompute(self) noexcept nogil
    cdef void break_ties(self, double strength) noexcept nogil
    cdef double phase_objective(self) noexcept nogil
    cdef int _pivot(self, int entering, int position, double direction) except -1 nogil
    cdef int _set_aside(self, int entering) noexcept nogil
    cdef void _move_values(self, double step) noexcept nogil
    cdef void _price_violations(self) noexcept nogil
    cdef int _no_candidate(self) noexcept nogil
    cdef void _record_ray(self, int entering, double direction) noexcept nogil
