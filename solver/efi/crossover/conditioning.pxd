from efi.kernel.random_numbers cimport RandomNumbers
from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_LOWER, PROCEED, TROUBLE
from efi.simplex.loop cimport PivotLoop
from libc.math cimport INFINITY


cdef class Conditioning(PivotLoop):
    cdef RandomNumbers random


cdef int _largest(Vector vector) noexcept nogil
