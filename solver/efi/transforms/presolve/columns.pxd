from efi.transforms.presolve.lines cimport INF
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.tape cimport FIXED_COLUMN, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int EITHER_SIDE, NO_LOCK, MANY_LOCKS

cdef int fix_column(WorkingLP lp, int j, int side) except -1 nogil
cdef void restore_fixed_column(Point point, Step step) noexcept nogil
cdef int find_lock(WorkingLP lp, int j, int side) noexcept nogil
