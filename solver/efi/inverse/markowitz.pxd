from efi.inverse.active cimport ActiveMatrix
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.tables cimport Tables
from libc.math cimport INFINITY


cdef class Markowitz(PivotRule):
    cdef double count, share

    cdef int choose(self, ActiveMatrix active, Tables tables) except -1 nogil
    cdef void _search_column(self, ActiveMatrix active, int column, int others) noexcept nogil
    cdef void _search_row(self, ActiveMatrix active, int row, int others) noexcept nogil
    cdef void _consider(self, ActiveMatrix active, int k, int column, double count) noexcept nogil
