cimport cython
from efi.inverse.lu.triangular_factor cimport TriangularFactor
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport bits_above, bits_below, highest_bit, kept_if, lowest_bit, set_bit
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


@cython.final
cdef class TriangularSolve:
    cdef Arena arena
    cdef int size, length
    cdef double *x
    cdef unsigned long long *marks
    cdef bint dense
    cdef int *trail
    cdef int taken
    cdef long long work, late_work

    cdef void load(self, Vector vector, int *step_of) noexcept nogil
    cdef void ascend(self, SparseStore lines, unsigned long long *wanted, double *scale, bint scaled) noexcept nogil
    cdef void descend(self, TriangularFactor factor, double *scale, int *name, int *step_of, Vector result) noexcept nogil
    cdef int _descend_by_marks(self, SparseStore lines, double *scale, int *name, Vector result, double budget) noexcept nogil
    cdef void _descend_densely(self, TriangularFactor factor, int steps) noexcept nogil
    cdef void _gather(self, double *scale, int *step_of, Vector result) noexcept nogil
    cdef int pack(self, double *scale, int *index, double *value) noexcept nogil
