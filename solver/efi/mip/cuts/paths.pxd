cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_vector cimport Vector
from efi.mip.cuts.knapsack cimport Knapsack
from efi.mip.cuts.vertex cimport Vertex
from libc.math cimport INFINITY


@cython.final
cdef class Path:
    cdef Arena arena
    cdef readonly Knapsack knapsack
    cdef readonly Vertex vertex
    cdef Vector rises
    cdef double demand, shortfall
    cdef int *side
    cdef int *gate
    cdef double *greatest

    cdef void _choose_side(self, int j) noexcept nogil
    cdef int _gate(self, int s) noexcept nogil
    cdef void begin(self) noexcept nogil
    cdef bint extend(self, Vector row, double sign) except -1 nogil
    cdef double _coefficient(self, Vector row, double sign, int j) noexcept nogil
    cdef double _as_flow(self, int j) noexcept nogil
    cdef double _as_switch(self, int j) noexcept nogil
    cdef bint _submit(self) except -1 nogil
