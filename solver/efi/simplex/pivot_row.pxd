cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_ZERO
from efi.simplex.state cimport State
from libc.math cimport INFINITY


@cython.final
cdef class PivotRow:
    cdef Arena arena
    cdef State state
    cdef SparseStore rows
    cdef Vector multipliers
    cdef int count
    cdef double horizon
    cdef int *index
    cdef double *value
    cdef double *total

    cdef int rebuild(self) except -1 nogil
    cdef void btran(self, int position) noexcept nogil
    cdef double entry(self, int j) noexcept nogil
    cdef void compute(self) noexcept nogil
    cdef void update_prices(self, int entering, int leaving, double step) noexcept nogil
    cdef void exchange(self, int entering, int leaving) noexcept nogil
    cdef void _sum_sparsely(self) noexcept nogil
    cdef void _sum_densely(self) noexcept nogil
