from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.kernel.arena cimport Arena


cdef class Following(PivotRule):
    cdef Arena arena
    cdef PivotRule rule, planner
    cdef ActiveMatrix pattern
    cdef LUFactors agenda
    cdef int *every_column
    cdef bint outdated
    cdef int failures
    cdef readonly list failed_steps

    cdef int choose(self, ActiveMatrix active, LUFactors lu) except -1 nogil
    cdef bint _replace_row(self, ActiveMatrix active) noexcept nogil
    cdef int _remake(self, ActiveMatrix active, LUFactors lu) except -1 nogil
