cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sorting cimport sort_by
from efi.kernel.sparse_store cimport SparseStore
from efi.mip.clock cimport Clock
from libc.math cimport INFINITY, floor


@cython.final
cdef class Domain:
    cdef Arena arena
    cdef readonly Clock clock
    cdef readonly SparseStore rows
    cdef SparseStore uses
    cdef readonly int columns, links, count, length
    cdef object bounds, root_bounds
    cdef int head, waiting, room
    cdef bint is_empty
    cdef readonly double cutoff
    cdef double *bound
    cdef double *root
    cdef signed char *whole
    cdef signed char *integer
    cdef int *link
    cdef double *limit
    cdef double *activity
    cdef int *infinite
    cdef double *reach
    cdef double *span
    cdef int *queue
    cdef signed char *queued
    cdef int *trail
    cdef double *earlier

    cdef int _add_row(self, SparseStore given, int line, double side, double limit, int *order) except -1 nogil
    cdef double width(self, int j) noexcept nogil
    cdef double root_width(self, int j) noexcept nogil
    cdef bint is_binary(self, int j) noexcept nogil
    cdef int locks(self, int s) noexcept nogil
    cpdef void set_cutoff(self, double cutoff) noexcept nogil
    cdef int tighten(self, int s, double value) except -1 nogil
    cdef int fix(self, int j, double value) except -1 nogil
    cpdef void undo(self, int length) noexcept nogil
    cpdef void commit(self) noexcept nogil
    cpdef bint propagate(self) except -1 nogil
    cdef void _enqueue(self, int i) noexcept nogil
    cdef double _sum(self, int i) noexcept nogil
    cdef int _read_row(self, int i) except -1 nogil
    cdef bint _is_tighter(self, int s, double cap) noexcept nogil
    cdef int _cap(self, int s, double base, double slack, double a, double doubt) except -1 nogil
