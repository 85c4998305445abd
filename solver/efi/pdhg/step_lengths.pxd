cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport LANES
from libc.math cimport sqrt, sqrtf


@cython.final
cdef class StepLengths:
    cdef Arena arena
    cdef int last
    cdef object product, inputs, totals
    cdef readonly object working, weights, lengths, moves
    cdef readonly double mean_move, typical_move
    cdef float bias
    cdef signed char *is_working
    cdef float *weight
    cdef float *length
    cdef float *move
    cdef float *drift
    cdef float *reach
    cdef float *input
    cdef float *total
