cdef Py_ssize_t _skip_digits(str text, Py_ssize_t at) except -1
cdef bint _in_name(Py_UCS4 letter) noexcept
