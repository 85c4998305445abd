cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector
from efi.mip.domain cimport Domain
from efi.transforms.presolve.integers cimport is_whole
from libc.math cimport INFINITY


@cython.final
cdef class Vertex:
    cdef Arena arena
    cdef readonly Domain domain
    cdef SparseStore by_columns, by_rows
    cdef readonly int columns
    cdef int variables
    cdef double *value
    cdef double *bound
    cdef signed char *whole
    cdef double *distance
    cdef int *switch
    cdef double *constant
    cdef double *slope
    cdef signed char *is_variable_bound

    cdef double signed(self, int s) noexcept nogil
    cdef double gap(self, int s) noexcept nogil
    cdef double width(self, int j) noexcept nogil
    cdef double freedom(self, int j) noexcept nogil
    cdef void add_row(self, Vector total, int i, double weight) noexcept nogil
    cdef void _read_row(self, int i) noexcept nogil
    cdef bint _is_whole_bound(self, int s) noexcept nogil
    cdef void _read_implications(self, SparseStore implications, int literal) noexcept nogil
    cdef void _offer(self, int s, int z, double constant, double slope, double favour) noexcept nogil
