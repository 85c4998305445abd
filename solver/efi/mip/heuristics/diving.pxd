cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.random_numbers cimport RandomNumbers
from efi.kernel.sorting cimport sort_by
from efi.mip.domain cimport Domain
from efi.mip.pseudocosts cimport Pseudocosts
from efi.mip.relaxation cimport Relaxation
from efi.model.codes cimport INFEASIBLE, OPTIMAL
from libc.math cimport INFINITY, ceil, floor, rint


@cython.final
cdef class Diving:
    cdef Arena arena
    cdef readonly Relaxation lp
    cdef readonly Pseudocosts pseudocosts
    cdef readonly RandomNumbers random
    cdef readonly Domain domain
    cdef readonly int rows
    cdef double *guide
    cdef double *point
    cdef double *key
    cdef int *choice

    cdef int _round_all(self) except -1 nogil
    cdef bint _fix_near(self, int j, double value) except -1 nogil
    cdef int _step(self, int rule, double share) except -1 nogil
    cdef bint _raise(self, int s) except -1 nogil
    cdef double _beyond_slack(self, int j, double direction, double distance) noexcept nogil
    cdef void _rate(self, int k, int rule) noexcept nogil
