from efi.inverse.vector cimport Vector
from efi.simplex.chance cimport Chance
from efi.simplex.codes cimport AT_LOWER, PROCEED, TROUBLE
from efi.simplex.method cimport Method
from libc.math cimport INFINITY


cdef class Conditioning(Method):
    cdef Chance chance


cdef int _largest(Vector vector) noexcept nogil
