from efi.presolve.lines cimport INF
from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.tape cimport FIXED_COLUMN, Step


cdef int EITHER_SIDE, NO_LOCK, MANY_LOCKS

cdef int fix_column(Problem lp, int j, int side) except -1 nogil
cdef void restore_fixed_column(Point point, Step step) noexcept nogil
cdef int find_lock(Problem lp, int j, int side) noexcept nogil
