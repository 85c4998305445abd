from efi.inverse.active cimport ActiveMatrix
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.tables cimport Tables
from efi.memory cimport Arena
from libc.math cimport INFINITY


cdef class MinFill(PivotRule):
    cdef Arena arena
    cdef int expected
    cdef int *overlap
    cdef int *best_row
    cdef double *fill
    cdef double *count
    cdef signed char *known

    cdef int choose(self, ActiveMatrix active, Tables tables) except -1 nogil
    cdef void _forget(self, ActiveMatrix active, Tables tables) noexcept nogil
    cdef void _rate(self, ActiveMatrix active, int column) noexcept nogil
    cdef void _tally(self, ActiveMatrix active, int column, int change) noexcept nogil
