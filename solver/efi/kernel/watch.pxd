cimport cython
from cpython.exc cimport PyErr_CheckSignals


@cython.final
cdef class Watch:
    cdef public object look
    cdef double work, interval

    cdef int count(self, double work) except -1 nogil
