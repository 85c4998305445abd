cimport cython
from efi.inverse.vector cimport Vector
from libc.math cimport sqrt


@cython.final
cdef class Chance:
    cdef long long seed

    cdef double draw(self) noexcept nogil
    cdef void fill(self, Vector vector) noexcept nogil
