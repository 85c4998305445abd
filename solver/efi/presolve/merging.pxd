from efi.presolve.lines cimport Lines, net, sign
from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.tape cimport MERGED_COLUMN, Step


cdef int absorb_slack(Problem lp, int j) except -1 nogil
cdef int merge_column(Problem lp, int j, Lines lines, int line, double ratio) except -1 nogil
cdef void restore_merged_column(Point point, Step step) noexcept nogil
