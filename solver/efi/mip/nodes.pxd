cimport cython
from efi.kernel.arena cimport Arena
from libc.math cimport INFINITY


@cython.final
cdef class Nodes:
    cdef Arena arena
    cdef int room, used, alive, spare
    cdef readonly int count
    cdef int *parent
    cdef int *column
    cdef int *holders
    cdef double *value
    cdef double *bound
    cdef double *distance
    cdef double *parent_objective
    cdef int *heap

    cdef int extend(self, int node, int s, double value) except -1 nogil
    cdef void release(self, int node) noexcept nogil
    cdef double least_bound(self) noexcept nogil
    cdef void push(self, int node) noexcept nogil
    cdef int pop(self) noexcept nogil
    cdef int _grow(self) except -1 nogil
