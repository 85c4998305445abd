from efi.inverse.form cimport Inverse
from efi.inverse.lu.elimination cimport Elimination
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.inverse.lu.triangular_factor cimport TriangularFactor
from efi.inverse.lu.triangular_solve cimport TriangularSolve
from efi.kernel.intrinsics cimport set_bit
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


cdef class EliminationForm(Inverse):
    cdef Elimination elimination
    cdef readonly LUFactors lu
    cdef TriangularFactor lower_rows, upper_columns
    cdef TriangularSolve triangular
    cdef double *reciprocal
    cdef double *ones
    cdef unsigned long long *has_multipliers
    cdef unsigned long long *every_step

    cdef int invert(self, SparseStore matrix, int *basic) except -1 nogil
    cdef void ftran(self, Vector vector) noexcept nogil
    cdef void btran(self, Vector vector) noexcept nogil
    cdef void _solve_lower(self, Vector vector) noexcept nogil
    cdef void _solve_upper(self, Vector vector) noexcept nogil
    cdef void _solve_upper_transposed(self, Vector vector) noexcept nogil
    cdef void _solve_lower_transposed(self, Vector vector) noexcept nogil
