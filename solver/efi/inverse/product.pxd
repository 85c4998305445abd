from efi.intrinsics cimport bits_above, lowest_bit, set_bit
from efi.inverse.elementary cimport ElementaryMatrices
from efi.inverse.elimination cimport Elimination
from efi.inverse.form cimport Inverse
from efi.inverse.lines cimport Lines
from efi.inverse.tables cimport Tables
from efi.inverse.vector cimport Vector


cdef class Product(Inverse):
    cdef ElementaryMatrices factors, updates
    cdef Elimination elimination
    cdef Tables tables
    cdef Vector column
    cdef int *position_of_row
    cdef int *row_of_position
    cdef int *factor_of_row
    cdef unsigned long long *needed
    cdef double *scale

    cdef int invert(self, Lines matrix, int *basic) except -1 nogil
    cdef void solve(self, Vector vector) noexcept nogil
    cdef void solve_transposed(self, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef int _bring_in(self, Lines matrix, int line, int step) except -1 nogil
    cdef void _add(self, Lines lines, int line, double factor) noexcept nogil
    cdef void _move(self, Vector vector, int *place, bint to_rows) noexcept nogil
