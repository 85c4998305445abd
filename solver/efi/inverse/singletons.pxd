cimport cython
from efi.inverse.lines cimport Lines
from efi.inverse.tables cimport Tables
from efi.memory cimport Arena


@cython.final
cdef class Singletons:
    cdef Arena arena
    cdef Lines rows
    cdef int *live
    cdef int *queue

    cdef int eliminate(self, Lines matrix, int *chosen, Tables tables) except -1 nogil
    cdef int _copy_by_rows(self, Lines matrix, int *chosen, int size) except -1 nogil
    cdef int _take_columns(self, Lines matrix, int *chosen, Tables tables) except -1 nogil
    cdef int _take_rows(self, Lines matrix, int *chosen, Tables tables) except -1 nogil
