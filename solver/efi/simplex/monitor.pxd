cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.time cimport perf_counter
from efi.kernel.arena cimport Arena
from efi.model.codes cimport INTERRUPTED, ITERATION_LIMIT, PROCEED, TIME_LIMIT, WORK_LIMIT
from efi.simplex.state cimport State


@cython.final
cdef class Monitor:
    cdef Arena arena
    cdef State state
    cdef public object control, activity, true_figures
    cdef signed char *stop_flag
    cdef double deadline, next_report, iteration_limit, work_limit
    cdef bint tracing
    cdef int events, capacity
    cdef double *record
    cdef double last_time, last_work

    cdef int check(self) except -1 nogil
    cdef int note(self, int age) except -1 nogil
