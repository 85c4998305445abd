cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport exponent_of
from libc.math cimport INFINITY, exp2, sqrt


@cython.final
cdef class Scaler:
    cdef Arena arena
    cdef int rows, columns
    cdef int *start
    cdef int *row
    cdef double *value
    cdef double *size
    cdef double *row_scale
    cdef double *col_scale
    cdef double *least
    cdef double *greatest

    cdef void _choose_factors(self, bint small_entries) noexcept nogil
    cdef void _leave_out_small_entries(self) noexcept nogil
    cdef void _equilibrate(self) noexcept nogil
    cdef void _balance(self) noexcept nogil
    cdef void _balance_rows(self) noexcept nogil
    cdef double _balance_columns(self, bint equilibrate) noexcept nogil


cdef double _inverse_mean(double least, double greatest) noexcept nogil
cdef double _power_of_two(double factor) noexcept nogil
