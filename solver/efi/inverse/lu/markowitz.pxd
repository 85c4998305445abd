from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule
from libc.math cimport INFINITY


cdef class Markowitz(PivotRule):
    cdef double count, share

    cdef int choose(self, ActiveMatrix active, LUFactors lu) except -1 nogil
    cdef void _search_column(self, ActiveMatrix active, int column, int others) noexcept nogil
    cdef void _search_row(self, ActiveMatrix active, int row, int others) noexcept nogil
    cdef void _consider(self, ActiveMatrix active, int k, int column, double count) noexcept nogil
