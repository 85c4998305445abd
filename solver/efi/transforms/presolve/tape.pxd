cimport cython

from efi.kernel.arena cimport Arena
from efi.transforms.presolve.lines cimport Lines


cdef int DROPPED_ROW, FORCING_ROW, TIGHT_ROW, MOVED_BOUNDS
cdef int FIXED_COLUMN, FORCING_COLUMN, MERGED_COLUMN, ELIMINATION


@cython.final
cdef class Tape:
    cdef Arena arena
    cdef double *numbers
    cdef Py_ssize_t length, capacity, latest

    cdef int begin(self, int kind, int variable) except -1 nogil
    cdef int put(self, double number) except -1 nogil
    cdef int put_line(self, Lines lines, Lines across, int line) except -1 nogil


@cython.final
cdef class Step:
    cdef Tape tape
    cdef int kind, variable
    cdef Py_ssize_t start, body, cursor, end

    cdef bint go_back(self) noexcept nogil
    cdef double take(self) noexcept nogil
    cdef int take_int(self) noexcept nogil
    cdef bint has_more(self) noexcept nogil
    cdef void rewind(self) noexcept nogil
