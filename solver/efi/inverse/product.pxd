from efi.inverse.elementary cimport ElementaryMatrices
from efi.inverse.form cimport Inverse
from efi.inverse.lu.elimination cimport Elimination
from efi.inverse.lu.factors cimport LUFactors
from efi.kernel.intrinsics cimport bits_above, lowest_bit, set_bit
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


cdef class Product(Inverse):
    cdef ElementaryMatrices factors, updates
    cdef Elimination elimination
    cdef LUFactors lu
    cdef Vector column
    cdef int *position_of_row
    cdef int *row_of_position
    cdef int *factor_of_row
    cdef unsigned long long *needed
    cdef double *scale

    cdef int invert(self, SparseStore matrix, int *basic) except -1 nogil
    cdef void ftran(self, Vector vector) noexcept nogil
    cdef void btran(self, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef int _bring_in(self, SparseStore matrix, int line, int step) except -1 nogil
    cdef void _add(self, SparseStore lines, int line, double factor) noexcept nogil
    cdef void _move(self, Vector vector, int *place, bint to_rows) noexcept nogil
