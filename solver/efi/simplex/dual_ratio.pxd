cimport cython
from efi.kernel.arena cimport Arena
from efi.model.codes cimport AT_ZERO
from efi.simplex.pivot_row cimport PivotRow
from efi.simplex.state cimport State
from libc.math cimport INFINITY


@cython.final
cdef class DualRatioTest:
    cdef Arena arena
    cdef State state
    cdef int count, groups, flips, entering
    cdef double pivot
    cdef int *variable
    cdef int *group_end
    cdef double *rate
    cdef double *slack

    cdef bint choose(self, PivotRow row, double direction, double violation, double least_pivot) noexcept nogil
    cdef void _collect(self, PivotRow row, double direction, double least_pivot) noexcept nogil
    cdef double _drop_unreachable(self, double slope) noexcept nogil
    cdef void _narrow(self, double bound, double slope) noexcept nogil
    cdef void _form_groups(self, double bound, double slope) noexcept nogil
    cdef int _pop_group(self, int first) noexcept nogil
    cdef void _sift(self, int place, int size) noexcept nogil
    cdef bint _is_before(self, int k, int other) noexcept nogil
    cdef void _swap(self, int k, int other) noexcept nogil
    cdef int _bring_forward(self, int first, double bound) noexcept nogil
    cdef double _slope_lost(self, int first, int last) noexcept nogil
    cdef double _harris_bound(self, int first) noexcept nogil
    cdef int _largest_rate(self, int first, int last) noexcept nogil
