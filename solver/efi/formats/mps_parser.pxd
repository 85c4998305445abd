cimport cython

from efi.formats.line cimport Line
from efi.formats.stores cimport Entries, NameTable


@cython.final
cdef class MpsParser:
    cdef readonly Line line
    cdef readonly NameTable rows, columns
    cdef readonly Entries matrix, rhs, ranges, lower, upper
    cdef readonly bytearray row_kinds, integer
    cdef readonly list semicontinuous, set_lines, marked_sets
    cdef readonly dict notes
    cdef readonly str name, objective
    cdef readonly bint maximize
    cdef readonly Py_ssize_t objective_line
    cdef Py_ssize_t open_set_line
    cdef list open_members
    cdef dict first_sets
    cdef bytes heading
    cdef int section, column
    cdef bint in_markers, in_first_set, ended

    cdef bint _is_remark(self) except -1
    cdef bint _lists_member(self) except -1
    cdef bint _read_heading(self) except -1
    cdef void _read_row(self)
    cdef void _read_column(self)
    cdef bint _read_marker(self) except -1
    cdef int _column(self, int k) except -1
    cdef void _read_sides(self, Entries entries)
    cdef void _read_bound(self)
    cdef bint _in_first_set(self, int k) except -1
    cdef int _row(self, int k) except -1
    cdef void _cut_remark(self, int first) noexcept
