cimport cython
from efi.inverse.active cimport ActiveMatrix
from efi.inverse.tables cimport Tables
from efi.inverse.watch cimport Watch
from efi.memory cimport Arena


@cython.final
cdef class DenseFinish:
    cdef Arena arena
    cdef int order
    cdef Py_ssize_t capacity
    cdef double *block
    cdef int *rows
    cdef int *columns
    cdef int *place

    cdef int eliminate(self, ActiveMatrix active, Tables tables, Watch watch) except -1 nogil
    cdef int _gather(self, ActiveMatrix active, Tables tables) except -1 nogil
    cdef double _apply_steps(self, int j, int steps) noexcept nogil
    cdef bint _pivot(self, int j) noexcept nogil
    cdef int _record(self, int k, int rank, Tables tables) except -1 nogil
