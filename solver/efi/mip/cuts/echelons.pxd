cimport cython
from efi.kernel.random_numbers cimport RandomNumbers
from efi.kernel.sparse_vector cimport Vector
from efi.mip.cuts.paths cimport Path
from efi.mip.cuts.vertex cimport Vertex


@cython.final
cdef class Echelons:
    cdef Path path
    cdef Vector row
    cdef RandomNumbers random
    cdef Vertex vertex
    cdef int rows, partner
    cdef double weight

    cdef bint _is_balance(self, int i) noexcept nogil
    cdef int _follow(self, int i, double sign) except -1 nogil
    cdef int _cancel_runs(self, double sign) noexcept nogil
    cdef bint _is_run(self, int j) noexcept nogil
    cdef bint _find_next_period(self, int i, double sign) noexcept nogil
    cdef bint _find_partner(self, int j, double sign) noexcept nogil
