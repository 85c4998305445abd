cimport cython
from libc.stdlib cimport calloc, free, realloc


@cython.final
cdef class Arena:
    cdef void **blocks
    cdef int count, capacity
    cdef list borrowed

    cdef void *_allocate(self, Py_ssize_t count, size_t width) except NULL nogil
    cdef void *_reallocate(self, void *block, Py_ssize_t count, size_t width) except NULL nogil
    cdef int *ints(self, Py_ssize_t count) except NULL nogil
    cdef double *doubles(self, Py_ssize_t count) except NULL nogil
    cdef float *floats(self, Py_ssize_t count) except NULL nogil
    cdef signed char *flags(self, Py_ssize_t count) except NULL nogil
    cdef unsigned long long *bits(self, Py_ssize_t count) except NULL nogil
    cdef int *resize_ints(self, int *block, Py_ssize_t count) except NULL nogil
    cdef double *resize_doubles(self, double *block, Py_ssize_t count) except NULL nogil
    cdef int *borrow_ints(self, object array) except? NULL
    cdef double *borrow_doubles(self, object array) except? NULL
    cdef float *borrow_floats(self, object array) except? NULL
    cdef signed char *borrow_flags(self, object array) except? NULL
