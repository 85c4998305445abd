cimport cython

from efi.kernel.arena cimport Arena


@cython.final
cdef class Line:
    cdef Arena arena
    cdef bytes block
    cdef const unsigned char *text
    cdef int *begin
    cdef int *end
    cdef int start, stop, size
    cdef readonly int count
    cdef readonly Py_ssize_t number
    cdef bint fixed

    cpdef void load(self, bytes block)
    cpdef bint advance(self) except -1
    cdef void _join_names(self) noexcept
    cdef int position(self, int k) noexcept
    cdef int length(self, int k) noexcept
    cdef int initial(self, int k) noexcept
    cdef bint starts_remark(self, int k) noexcept
    cpdef bytes word(self, int k)
    cdef double value(self, int k) except? -1
    cdef double number_or_nan(self, int k) except? -1
