cimport cython
from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.factors cimport LUFactors
from efi.kernel.arena cimport Arena
from efi.kernel.watch cimport Watch


@cython.final
cdef class DenseFinish:
    cdef Arena arena
    cdef int order
    cdef Py_ssize_t capacity
    cdef double *block
    cdef int *rows
    cdef int *columns
    cdef int *place

    cdef int eliminate(self, ActiveMatrix active, LUFactors lu, Watch watch) except -1 nogil
    cdef int _gather(self, ActiveMatrix active, LUFactors lu) except -1 nogil
    cdef double _apply_steps(self, int j, int steps) noexcept nogil
    cdef bint _pivot(self, int j) noexcept nogil
    cdef int _record(self, int k, int rank, LUFactors lu) except -1 nogil
