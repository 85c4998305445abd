cimport cython


@cython.final
cdef class PlainText:
    cdef str text
    cdef Py_ssize_t size, at
    cdef double lower, upper

    cpdef Py_ssize_t terms(self, Py_ssize_t at, list names, list values) except? -1
    cdef bint _row(self, list rows, list names, list values) except -1
    cdef bint _bound(self, object columns, dict lower, dict upper) except -1
    cdef bint _term(self, list names, list values) except -1
    cdef bint _right_side(self) except -1
    cdef Py_UCS4 _sense(self) noexcept
    cdef double _constant(self) except? -1
    cdef double _sign(self) noexcept
    cdef double _number(self) except -1
    cdef str _name(self)
    cdef str _word(self)
    cdef bint _at_heading(self) except -1
    cdef bint _end_line(self) noexcept
    cdef Py_UCS4 _next(self) noexcept
    cdef void _skip_blanks(self) noexcept
    cdef void _skip_lines(self) noexcept


cdef Py_ssize_t _skip_digits(str text, Py_ssize_t at) noexcept
cdef Py_ssize_t _skip_letters(str text, Py_ssize_t at) noexcept
cdef bint _is_infinity(str word) except -1
