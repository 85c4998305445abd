cimport cython

from efi.memory cimport Arena
from efi.presolve.columns cimport fix_column
from efi.presolve.lines cimport Lines, net, sign
from efi.presolve.merging cimport merge_column
from efi.presolve.problem cimport Problem
from efi.presolve.singleton_rows cimport move_bounds


@cython.final
cdef class ParallelSearch:
    cdef Arena arena
    cdef Problem lp
    cdef double *weight
    cdef double *scattered
    cdef int *key
    cdef int *latest
    cdef int *earlier

    cdef int reduce(self, Lines lines) except -1 nogil
    cdef int _key(self, Lines lines, int line) noexcept nogil
    cdef double _ratio(self, Lines lines, int line, int other) noexcept nogil


cdef int _reduce_columns(Problem lp, int j, int other, double ratio) except -1 nogil
cdef bint _can_merge(Lines columns, int j, int other, double ratio) noexcept nogil
cdef bint _is_dominated(Problem lp, int j, int other, double ratio, int side) noexcept nogil
