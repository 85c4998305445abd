from efi.transforms.presolve.lines cimport Lines, net, sign
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.tape cimport MERGED_COLUMN, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int absorb_slack(WorkingLP lp, int j) except -1 nogil
cdef int merge_column(WorkingLP lp, int j, Lines lines, int line, double ratio) except -1 nogil
cdef void restore_merged_column(Point point, Step step) noexcept nogil
