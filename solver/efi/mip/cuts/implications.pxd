cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.mip.cuts.pool cimport CutPool
from efi.mip.domain cimport Domain
from libc.math cimport INFINITY


@cython.final
cdef class Implications:
    cdef Arena arena
    cdef readonly CutPool pool
    cdef readonly SparseStore implications
    cdef readonly Domain domain
    cdef int stamps
    cdef double *slack
    cdef int *stamp
    cdef int *found
    cdef int *candidate
    cdef double *level
    cdef signed char *is_binary
    cdef int *member
    cdef signed char *is_covered

    cdef void _measure(self) noexcept nogil
    cdef int _cut_by_bounds(self, int literal) except -1 nogil
    cdef int _cut_by_clique(self, int literal) except -1 nogil
    cdef int _find_conflicts(self, int literal) noexcept nogil
    cdef int _list(self, int literal, int count) noexcept nogil
