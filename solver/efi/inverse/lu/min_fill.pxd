from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.kernel.arena cimport Arena
from libc.math cimport INFINITY


cdef class MinFill(PivotRule):
    cdef Arena arena
    cdef int expected
    cdef int *overlap
    cdef int *best_row
    cdef double *fill
    cdef double *count
    cdef signed char *known

    cdef int choose(self, ActiveMatrix active, LUFactors lu) except -1 nogil
    cdef void _forget(self, ActiveMatrix active, LUFactors lu) noexcept nogil
    cdef void _rate(self, ActiveMatrix active, int column) noexcept nogil
    cdef void _tally(self, ActiveMatrix active, int column, int change) noexcept nogil
