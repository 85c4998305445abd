cimport cython

from efi.kernel.arena cimport Arena
from efi.transforms.presolve.activity_bounds cimport ActivityBounds, slot
from efi.transforms.presolve.lines cimport INF, Lines, allowance, sign


@cython.final
cdef class Propagation:
    cdef Arena arena
    cdef Lines lines, across
    cdef ActivityBounds sums
    cdef double *lower
    cdef double *upper
    cdef double *line_lower
    cdef double *line_upper
    cdef int *source
    cdef signed char *pinned
    cdef signed char *affected
    cdef signed char *stale
    cdef signed char *tightened

    cdef void set_variable(self, int j, double lower, double upper) noexcept nogil
    cdef void set_line(self, int line, double lower, double upper) noexcept nogil
    cdef void run(self) noexcept nogil
    cdef bint stays_inside(self, int j, int side, double bound) noexcept nogil
    cdef bint release(self, int line, int side, double limit) noexcept nogil
    cdef void _tighten(self, int line, int side, double limit) noexcept nogil
    cdef void _refresh(self, int line) noexcept nogil
    cdef void _pin_sources(self, int line, int side) noexcept nogil
