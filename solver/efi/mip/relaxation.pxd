cimport cython
from efi.kernel.arena cimport Arena
from efi.mip.clock cimport Clock
from efi.mip.domain cimport Domain
from efi.mip.fresh_start cimport FreshStart
from efi.model.codes cimport BASIC, CUTOFF, INFEASIBLE, ITERATION_LIMIT, OPTIMAL, PROCEED, TROUBLE, WORK_LIMIT
from efi.simplex.checkpoint cimport Checkpoint
from efi.simplex.dual cimport Dual
from efi.simplex.monitor cimport Monitor
from efi.simplex.reinversion cimport Reinversion
from efi.simplex.state cimport State
from libc.math cimport INFINITY, rint


@cython.final
cdef class Relaxation:
    cdef Arena arena, borrower
    cdef readonly Domain domain
    cdef readonly FreshStart fresh_start
    cdef readonly Clock clock
    cdef readonly State state
    cdef Reinversion reinversion
    cdef Monitor monitor
    cdef Dual dual
    cdef Checkpoint checkpoint
    cdef double far
    cdef public object take_point
    cdef readonly int columns, fractions, integers
    cdef int steered_count, dual_faults
    cdef readonly double objective, scale
    cdef readonly object simplex, idle_counts, values
    cdef int *fractional
    cdef int *steered
    cdef double *unit
    cdef int *idle
    cdef double *value

    cdef int solve(self, double most_iterations, bint perturb) except -1 nogil
    cdef void _take_bounds(self) noexcept nogil
    cdef int _run_dual(self, bint perturb, bint may_start_afresh) except -1 nogil
    cdef int _restore(self) except -1 nogil
    cdef int _reoptimize(self, bint perturb, double work) except -1 nogil
    cdef double _dual_bound(self) noexcept nogil
    cdef void _read_point(self) noexcept nogil
    cdef double reduced_cost(self, int j) noexcept nogil
    cpdef void age_rows(self) noexcept nogil
    cpdef bint offer_point(self) except -1 nogil
