cimport cython

from efi.formats.line cimport Line
from efi.kernel.arena cimport Arena


@cython.final
cdef class NameTable:
    cdef Arena arena
    cdef bytearray pool
    cdef const unsigned char *letters
    cdef int *start
    cdef int *slots
    cdef int mask
    cdef unsigned int seed
    cdef readonly int count

    cdef bint holds(self, int index, Line line, int k) noexcept
    cdef int find(self, Line line, int k) noexcept
    cdef int add(self, Line line, int k) except -1
    cdef int _first_slot(self, const unsigned char *text, int begin, int end) noexcept
    cdef void _enter(self, int index) noexcept


@cython.final
cdef class Entries:
    cdef Arena arena
    cdef tuple arrays
    cdef int *first
    cdef int *second
    cdef double *value
    cdef int count, capacity

    cdef int add(self, int first, int second, double value) except -1
