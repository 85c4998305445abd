from efi.inverse.blas cimport add_column, add_outer, add_product, multiply
from efi.inverse.form cimport Inverse
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


cdef class Explicit(Inverse):
    cdef Py_ssize_t order
    cdef int missing
    cdef double *entries
    cdef double *panel
    cdef double *panel_rows
    cdef double *eta
    cdef double *spare
    cdef int *waiting
    cdef int *position_of_row

    cdef int invert(self, SparseStore matrix, int *basic) except -1 nogil
    cdef void ftran(self, Vector vector) noexcept nogil
    cdef void btran(self, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef int _take_unit_columns(self, SparseStore matrix, int *basic) noexcept nogil
    cdef void _take_panel(self, SparseStore matrix, int *basic, int first, int width) noexcept nogil
    cdef int _largest_free_row(self, Py_ssize_t column) noexcept nogil
    cdef void _set_eta(self, double *column, Py_ssize_t offset, int row) noexcept nogil
    cdef void _apply_eta(self, double *block, int width, int row) noexcept nogil
    cdef void _return(self, Vector vector) noexcept nogil
