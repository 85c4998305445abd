cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore


@cython.final
cdef class Vector:
    cdef Arena arena
    cdef int size, count
    cdef double usual_count
    cdef int *index
    cdef double *value

    cdef void clear(self) noexcept nogil
    cdef void set_unit(self, int position) noexcept nogil
    cdef void copy(self, Vector other) noexcept nogil
    cdef void add(self, int i, double change) noexcept nogil
    cdef void add_line(self, SparseStore lines, int line, double factor) noexcept nogil
    cdef void reindex(self) noexcept nogil
    cdef double squared_norm(self) noexcept nogil
