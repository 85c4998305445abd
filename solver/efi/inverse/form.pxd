from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector
from efi.kernel.watch cimport Watch


cdef class Inverse:
    cdef Arena arena
    cdef readonly int size, age, max_age
    cdef readonly long long nonzeros
    cdef readonly double work, update_work
    cdef public double threshold
    cdef readonly Watch watch
    cdef int *spare_rows
    cdef int *dependent

    cdef int invert(self, SparseStore matrix, int *basic) except -1 nogil
    cdef void ftran(self, Vector vector) noexcept nogil
    cdef void btran(self, Vector vector) noexcept nogil
    cdef void ftran_entering(self, Vector vector) noexcept nogil
    cdef void btran_leaving(self, int position, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef void mark(self) noexcept nogil
    cdef bint rewind(self) noexcept nogil
    cdef int list_unpivoted(self, int *pivot_of, int *lines) noexcept nogil
