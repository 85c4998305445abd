from efi.intrinsics cimport set_bit
from efi.inverse.elimination cimport Elimination
from efi.inverse.form cimport Inverse
from efi.inverse.lines cimport Lines
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.sweep cimport Sweep
from efi.inverse.tables cimport Tables
from efi.inverse.triangle cimport Triangle
from efi.inverse.vector cimport Vector


cdef class Factors(Inverse):
    cdef Elimination elimination
    cdef readonly Tables tables
    cdef Triangle lower_rows, upper_columns
    cdef Sweep sweep
    cdef double *reciprocal
    cdef double *ones
    cdef unsigned long long *has_multipliers
    cdef unsigned long long *every_step

    cdef int invert(self, Lines matrix, int *basic) except -1 nogil
    cdef void solve(self, Vector vector) noexcept nogil
    cdef void solve_transposed(self, Vector vector) noexcept nogil
    cdef void _solve_lower(self, Vector vector) noexcept nogil
    cdef void _solve_upper(self, Vector vector) noexcept nogil
    cdef void _solve_upper_transposed(self, Vector vector) noexcept nogil
    cdef void _solve_lower_transposed(self, Vector vector) noexcept nogil
