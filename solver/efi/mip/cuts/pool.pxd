cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sorting cimport sort_by
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector
from efi.mip.domain cimport Domain
from libc.math cimport INFINITY, floor, rint, sqrt


@cython.final
cdef class CutPool:
    cdef Arena arena
    cdef readonly Domain domain
    cdef readonly SparseStore cuts
    cdef Vector draft
    cdef int room, longest
    cdef readonly int count
    cdef readonly object points
    cdef double magnitude
    cdef double *limit
    cdef int *age
    cdef double *point

    cdef void add_signed(self, int s, double a) noexcept nogil
    cdef bint offer(self, double limit) except -1 nogil
    cdef bint _store(self, double limit) except -1 nogil
    cdef void _tighten(self, int cut) noexcept nogil
    cdef void _make_whole(self, int cut) noexcept nogil
    cdef double _efficacy(self, int cut) noexcept nogil
    cdef double _score(self, int cut) noexcept nogil
    cdef double _norm(self, int cut) noexcept nogil
    cdef bint _is_novel(self, int cut, SparseStore units, Vector cosines) noexcept nogil
    cdef int _take(self, int cut, SparseStore taken, SparseStore units, int line) except -1 nogil
    cdef void _forget_old(self) noexcept nogil
