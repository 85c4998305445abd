from efi.presolve.lines cimport Lines, allowance, sign
from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.tape cimport MOVED_BOUNDS, Step


cdef int remove_singleton_row(Problem lp, int i) except -1 nogil
cdef int move_bounds(Problem lp, int i, Lines lines, int line, double ratio) except -1 nogil
cdef void restore_moved_bounds(Point point, Step step) noexcept nogil
