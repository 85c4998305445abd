cimport cython
from efi.kernel.random_numbers cimport RandomNumbers
from efi.kernel.sparse_vector cimport Vector
from efi.mip.cuts.gomory cimport separate_row
from efi.mip.cuts.knapsack cimport Knapsack
from efi.mip.cuts.paths cimport Path
from efi.mip.cuts.vertex cimport Vertex


@cython.final
cdef class Aggregation:
    cdef readonly Knapsack knapsack
    cdef readonly Vector row
    cdef readonly RandomNumbers random
    cdef Path path
    cdef readonly Vertex vertex
    cdef readonly int rows
    cdef int partner
    cdef double weight

    cdef bint _is_tight(self, int i) noexcept nogil
    cdef int _follow(self, int i, double sign) except -1 nogil
    cdef int _choose_column(self, double sign) noexcept nogil
    cdef bint _find_partner(self, int j) noexcept nogil
