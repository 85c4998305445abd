cimport cython

from efi.kernel.arena cimport Arena


cdef double INF

cdef int sign(double number) noexcept nogil
cdef double allowance(double size) noexcept nogil
cdef double net(double number, double change) noexcept nogil


@cython.final
cdef class Queue:
    cdef int *items
    cdef signed char *holds
    cdef int size, head, length

    cdef void push(self, int item) noexcept nogil
    cdef int pop(self) noexcept nogil


@cython.final
cdef class Lines:
    cdef Arena arena
    cdef Queue urgent, deferred
    cdef int size, remaining, first_variable
    cdef Py_ssize_t used, capacity
    cdef int *start
    cdef int *count
    cdef int *room
    cdef int *changes
    cdef int *index
    cdef int *twin
    cdef double *value
    cdef double *lower
    cdef double *upper
    cdef signed char *alive

    cdef int lay_out(self) except -1 nogil
    cdef int extend(self, int line) except -1 nogil
    cdef int _claim(self, Py_ssize_t length) except -1 nogil
    cdef void touch(self, int line) noexcept nogil
    cdef bint is_due(self, int line) noexcept nogil
    cdef double bound(self, int line, int side) noexcept nogil
    cdef bint is_open(self, int line, int side) noexcept nogil
    cdef bint is_fixed(self, int line) noexcept nogil
    cdef double largest(self, int line) noexcept nogil
