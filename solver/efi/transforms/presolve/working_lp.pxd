cimport cython

from efi.kernel.arena cimport Arena
from efi.kernel.watch cimport Watch
from efi.transforms.presolve.activity_bounds cimport ActivityBounds, slot
from efi.transforms.presolve.lines cimport INF, Lines
from efi.transforms.presolve.matrix cimport Matrix
from efi.transforms.presolve.tape cimport Tape


@cython.final
cdef class WorkingLP:
    cdef Arena arena
    cdef Matrix matrix
    cdef Lines rows, columns
    cdef ActivityBounds activity
    cdef Tape tape
    cdef double *cost
    cdef double offset
    cdef signed char *integer
    cdef signed char *moved
    cdef signed char *promising
    cdef signed char *maybe_implied
    cdef signed char *loose
    cdef int reductions
    cdef readonly bint hopeless
    cdef long long work_limit, watched_work
    cdef readonly Watch watch

    cdef bint uses(self, int reduction) noexcept nogil
    cdef bint can_go_on(self) except -1 nogil
    cdef int size(self) noexcept nogil
    cdef void check_violation(self, double violation, double size) noexcept nogil
    cdef void measure_row(self, int i) noexcept nogil
    cdef bint never_stops(self, int j, int side) noexcept nogil
    cdef void set_bounds(self, Lines lines, int line, double lower, double upper) noexcept nogil
    cdef void drop_bound(self, Lines lines, int line, int side) noexcept nogil
    cdef void announce_bounds(self, int j) noexcept nogil
