cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.intrinsics cimport LANES, first_of, pair_of, second_of
from efi.kernel.team cimport Job, Team
from efi.pdhg.slices cimport Slices
from efi.pdhg.step_lengths cimport StepLengths
from libc.math cimport INFINITY


cdef class Anchor(Job):
    cdef Arena arena
    cdef Team team
    cdef int rows, columns
    cdef readonly int interior_entries
    cdef readonly object x, y, reduced_costs, activity
    cdef int *start
    cdef int *row
    cdef double *value
    cdef double *cost
    cdef double *col_lower
    cdef double *col_upper
    cdef double *row_lower
    cdef double *row_upper
    cdef double *level
    cdef double *price
    cdef double *reduced_cost
    cdef double *total

    cdef void perform(self, int task) noexcept nogil
