cimport cython
from efi.inverse.elimination cimport Elimination
from efi.inverse.form cimport Inverse
from efi.inverse.lines cimport Lines
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.tables cimport Tables
from efi.inverse.vector cimport Vector
from efi.memory cimport Arena
from libc.math cimport INFINITY


@cython.final
cdef class Driver:
    cdef Inverse inverse
    cdef Lines matrix
    cdef Vector vector
