cimport cython
from efi.kernel.arena cimport Arena


@cython.final
cdef class SparseStore:
    cdef Arena arena
    cdef int *start
    cdef int *end
    cdef int *limit
    cdef int *index
    cdef double *value
    cdef int used, capacity

    cdef int reserve(self, Py_ssize_t entries) except -1 nogil
    cdef int open(self, int line, int room) except -1 nogil
    cdef void close(self, int line, int end) noexcept nogil
    cdef int widen(self, int line, int room) except -1 nogil
    cdef int lay_out(self, int count, int spare) except -1 nogil
    cdef int transpose(self, SparseStore other, int other_count, int count) except -1 nogil
