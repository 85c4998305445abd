cimport cython

from efi.transforms.presolve.lines cimport Lines, net


@cython.final
cdef class Matrix:
    cdef Lines rows, columns
    cdef int *place
    cdef long long nonzeros, work

    cdef int load(self, int *start, int *row, double *value) except -1 nogil
    cdef int insert(self, int i, int j, double value) except -1 nogil
    cdef void remove_row(self, int i) noexcept nogil
    cdef void remove_column(self, int j) noexcept nogil
    cdef void shift_row(self, int i, double change) noexcept nogil
    cdef int eliminate(self, int i, int j, double pivot) except -1 nogil
    cdef int count_fill(self, int i, int j) noexcept nogil
    cdef void _link(self, int i, int j, double value, int in_row, int in_column) noexcept nogil
    cdef int _add_row(self, int target, int source, double multiple, int skipped) except -1 nogil
    cdef void _locate(self, int target, int source) noexcept nogil
    cdef void _remove(self, Lines lines, Lines across, int line) noexcept nogil
    cdef void _delete(self, int j, int offset) noexcept nogil


cdef void _detach(Lines lines, Lines across, int line, int offset) noexcept nogil
