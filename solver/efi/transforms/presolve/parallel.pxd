cimport cython

from efi.kernel.arena cimport Arena
from efi.transforms.presolve.columns cimport fix_column
from efi.transforms.presolve.integers cimport is_whole
from efi.transforms.presolve.lines cimport Lines, net, sign
from efi.transforms.presolve.merging cimport merge_column
from efi.transforms.presolve.singleton_rows cimport move_bounds
from efi.transforms.presolve.working_lp cimport WorkingLP


@cython.final
cdef class ParallelSearch:
    cdef Arena arena
    cdef WorkingLP lp
    cdef double *weight
    cdef double *scattered
    cdef int *key
    cdef int *latest
    cdef int *earlier

    cdef int reduce(self, Lines lines) except -1 nogil
    cdef int _key(self, Lines lines, int line) noexcept nogil
    cdef double _ratio(self, Lines lines, int line, int other) noexcept nogil


cdef int _reduce_columns(WorkingLP lp, int j, int other, double ratio) except -1 nogil
cdef bint _can_merge(Lines columns, int j, int other, double ratio) noexcept nogil
cdef bint _is_dominated(WorkingLP lp, int j, int other, double ratio, int side) noexcept nogil
