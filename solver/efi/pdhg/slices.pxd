cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport LANES, PIECES_AHEAD
from efi.pdhg.runs cimport Runs


@cython.final
cdef class Slices:
    cdef Arena arena
    cdef Runs runs
    cdef readonly int count, tasks, pieces, gathers, tails, length, used
    cdef readonly double work
    cdef readonly object values, patterns
    cdef int *line
    cdef int *home
    cdef int *place
    cdef int *working
    cdef int *loose_count
    cdef int *order
    cdef int *unsorted
    cdef int *kept
    cdef int *task_start
    cdef int *piece_start
    cdef int *gather_start
    cdef int *tail_start
    cdef int *piece
    cdef int *index
    cdef int *tail
    cdef float *value
    cdef float *pattern_values
    cdef int room, whole

    cdef void _arrange(self, signed char *is_working, signed char *is_working_across, bint sort) noexcept nogil
    cdef void _keep_loose(
        self, int first, int last, signed char *is_working, signed char *is_working_across
    ) noexcept nogil
    cdef void _pack(self, int packed) noexcept nogil
    cdef int _fill(self, Slices across) except -1 nogil
    cdef int _depth(self, int first) noexcept nogil
    cdef int _add_loose(self, int number, int *place) except -1 nogil
    cdef int _reserve(self, int gathers) except -1 nogil
