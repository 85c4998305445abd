from efi.transforms.presolve.integers cimport whole_part
from efi.transforms.presolve.lines cimport Lines, allowance, sign
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.tape cimport MOVED_BOUNDS, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int remove_singleton_row(WorkingLP lp, int i) except -1 nogil
cdef int move_bounds(WorkingLP lp, int i, Lines lines, int line, double ratio) except -1 nogil
cdef void restore_moved_bounds(Point point, Step step) noexcept nogil
