from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule


cdef class Diagonal(PivotRule):
    cdef int expected, turn

    cdef int choose(self, ActiveMatrix active, LUFactors lu) except -1 nogil
    cdef int _largest_row(self, ActiveMatrix active, int column) noexcept nogil
