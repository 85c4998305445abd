cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sorting cimport sort_by
from efi.mip.domain cimport Domain
from efi.mip.pseudocosts cimport Pseudocosts
from efi.mip.relaxation cimport Relaxation
from efi.model.codes cimport CUTOFF, INFEASIBLE, INTERRUPTED, OPTIMAL, PROCEED, TIME_LIMIT, WORK_LIMIT
from libc.math cimport INFINITY, ceil


@cython.final
cdef class Branching:
    cdef Arena arena
    cdef readonly Relaxation lp
    cdef readonly Pseudocosts pseudocosts
    cdef readonly Domain domain
    cdef int column, forced
    cdef readonly double value, work
    cdef double forced_value
    cdef double *key
    cdef int *candidate
    cdef double *point
    cdef double *trial_bound
    cdef double *child_bound

    cdef int choose(self, double allowance) except -1 nogil
    cdef int _rank(self) noexcept nogil
    cdef int _try_both(self, int j, double objective) except -1 nogil
    cdef int _try(self, int s, double value, double objective) except -1 nogil
