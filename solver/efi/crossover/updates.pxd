cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport lowest_bit, set_bit
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


@cython.final
cdef class OneSidedUpdates:
    cdef Arena arena
    cdef int count
    cdef SparseStore tests, changes, readers
    cdef unsigned long long *pending

    cdef void clear(self) noexcept nogil
    cdef int append(self, Vector test, Vector change, double pivot) except -1 nogil
    cdef double apply(self, Vector vector) noexcept nogil
    cdef int _alert(self, int i, int after) noexcept nogil
