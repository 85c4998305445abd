from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport CUTOFF, OPTIMAL, PROCEED, TIME_LIMIT, TROUBLE, UNSTABLE_PIVOT
from efi.simplex.monitor cimport Monitor
from efi.simplex.perturbation cimport Perturbation
from efi.simplex.pivot_row cimport PivotRow
from efi.simplex.reinversion cimport Reinversion
from efi.simplex.state cimport State
from libc.math cimport INFINITY


cdef class PivotLoop:
    cdef State state
    cdef Reinversion reinversion
    cdef Monitor monitor
    cdef Perturbation perturbation
    cdef PivotRow row
    cdef Vector column
    cdef bint fresh
    cdef int degenerate_steps, refusals
    cdef double[2] lowest
    cdef long long lowest_at, idle_steps, most_iterations
    cdef int most_repairs, most_returns
    cdef double strength

    cdef int iterate(self) except -1 nogil
    cdef void recompute(self) noexcept nogil
    cdef void break_ties(self, double strength) noexcept nogil
    cdef double phase_objective(self) noexcept nogil
    cdef int begin(self) except -1 nogil
    cdef int iterate_to_end(self) except -1 nogil
    cdef int refresh(self, bint invert) except -1 nogil
    cdef void _forget_progress(self) noexcept nogil
    cdef void _note_progress(self) noexcept nogil
    cdef double least_pivot(self) noexcept nogil
    cdef bint trusts(self, double by_row, double by_column) noexcept nogil
    cdef void count_iteration(self, bint degenerate) noexcept nogil
