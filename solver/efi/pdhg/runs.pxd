cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport LANES


@cython.final
cdef class Runs:
    cdef Arena arena
    cdef readonly int lines, chunks, pieces, patterns, loose_entries
    cdef readonly object pattern_table
    cdef signed char *is_whole
    cdef int *piece_start
    cdef int *source
    cdef int *pattern
    cdef int *mask
    cdef float *pattern_values
    cdef int *start
    cdef int *index
    cdef float *value

    cdef int _share_pattern(self, float *values, int at, int *recent) noexcept nogil
