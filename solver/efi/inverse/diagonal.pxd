from efi.inverse.active cimport ActiveMatrix
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.tables cimport Tables


cdef class Diagonal(PivotRule):
    cdef int expected, turn

    cdef int choose(self, ActiveMatrix active, Tables tables) except -1 nogil
    cdef int _largest_row(self, ActiveMatrix active, int column) noexcept nogil
