cimport cython
from efi.kernel.sparse_vector cimport Vector
from libc.math cimport sqrt


@cython.final
cdef class RandomNumbers:
    cdef long long seed

    cdef double draw(self) noexcept nogil
    cdef void fill(self, Vector vector) noexcept nogil
