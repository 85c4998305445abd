from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.factors cimport LUFactors
from efi.kernel.watch cimport Watch


cdef class PivotRule:
    cdef int row, column
    cdef public double threshold
    cdef readonly Watch watch
    cdef bint takes_singletons_first, finishes_densely

    cdef int choose(self, ActiveMatrix active, LUFactors lu) except -1 nogil
    cdef double least_pivot(self, ActiveMatrix active, int column) noexcept nogil
    cdef bint accepts(self, ActiveMatrix active, int row, int column) noexcept nogil
