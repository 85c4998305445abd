from efi.inverse.active cimport ActiveMatrix
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.tables cimport Tables
from efi.memory cimport Arena


cdef class Following(PivotRule):
    cdef Arena arena
    cdef PivotRule rule, planner
    cdef ActiveMatrix pattern
    cdef Tables agenda
    cdef int *every_column
    cdef bint outdated
    cdef int failures
    cdef readonly list failed_steps

    cdef int choose(self, ActiveMatrix active, Tables tables) except -1 nogil
    cdef bint _replace_row(self, ActiveMatrix active) noexcept nogil
    cdef int _remake(self, ActiveMatrix active, Tables tables) except -1 nogil
