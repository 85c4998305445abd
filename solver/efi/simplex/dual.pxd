from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_LOWER, AT_UPPER, CUTOFF, UNSTABLE_PIVOT, INFEASIBLE, OPTIMAL, PROCEED, TROUBLE, WORK_LIMIT
from efi.simplex.dual_pricing cimport DualPricing
from efi.simplex.dual_ratio cimport DualRatioTest
from efi.simplex.loop cimport PivotLoop
from libc.math cimport INFINITY


cdef class Dual(PivotLoop):
    cdef DualPricing pricing
    cdef DualRatioTest ratio
    cdef Vector flipped
    cdef double cutoff, objective

    cdef int reoptimize(self, bint perturb, bint phase_1, double cutoff) except -1 nogil
    cdef int _finish_phases(self) except -1 nogil
    cdef int iterate(self) except -1 nogil
    cdef void recompute(self) noexcept nogil
    cdef void break_ties(self, double strength) noexcept nogil
    cdef double phase_objective(self) noexcept nogil
    cdef void _flip_bounds(self) noexcept nogil
    cdef void _pose_phase_1(self) noexcept nogil
    cdef void _record_ray(self, double direction) noexcept nogil
