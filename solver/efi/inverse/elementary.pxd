cimport cython
from efi.inverse.lu.elimination_form cimport EliminationForm
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


@cython.final
cdef class ElementaryMatrices:
    cdef Arena arena
    cdef int count
    cdef int *position
    cdef SparseStore etas

    cdef void clear(self) noexcept nogil
    cdef int append(self, int position, Vector column) except -1 nogil
    cdef double apply(self, Vector vector) noexcept nogil
    cdef double apply_transposed(self, Vector vector) noexcept nogil


cdef class ElementaryUpdates(EliminationForm):
    cdef ElementaryMatrices updates

    cdef int invert(self, SparseStore matrix, int *basic) except -1 nogil
    cdef void ftran(self, Vector vector) noexcept nogil
    cdef void btran(self, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef void _count(self, double work) noexcept nogil
