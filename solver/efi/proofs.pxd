cimport cython
from efi.memory cimport Arena
from libc.math cimport INFINITY


@cython.final
cdef class Tally:
    cdef Arena arena
    cdef double primal, dual, gap, objective_size, level_unit, price_unit

    cdef void _add(
        self, double level, double level_size, double lower, double upper, double price, double price_weight
    ) noexcept
