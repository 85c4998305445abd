cimport cython
from efi.inverse.factors cimport Factors
from efi.inverse.lines cimport Lines
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.vector cimport Vector
from efi.memory cimport Arena


@cython.final
cdef class ElementaryMatrices:
    cdef Arena arena
    cdef int count
    cdef int *position
    cdef Lines etas

    cdef void clear(self) noexcept nogil
    cdef int append(self, int position, Vector column) except -1 nogil
    cdef double apply(self, Vector vector) noexcept nogil
    cdef double apply_transposed(self, Vector vector) noexcept nogil


cdef class ElementaryUpdates(Factors):
    cdef ElementaryMatrices updates

    cdef int invert(self, Lines matrix, int *basic) except -1 nogil
    cdef void solve(self, Vector vector) noexcept nogil
    cdef void solve_transposed(self, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef void _count(self, double work) noexcept nogil
