from efi.inverse.vector cimport Vector
from efi.simplex.state cimport State
from libc.math cimport INFINITY


cdef double _whole_gain(State state, int j, Vector column) except -1
