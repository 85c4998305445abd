from efi.presolve.columns cimport NO_LOCK, find_lock, fix_column
from efi.presolve.lines cimport INF, sign
from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.rows cimport drop_row
from efi.presolve.tape cimport FORCING_COLUMN, Step


cdef int reduce_by_locks(Problem lp, int j) except -1 nogil
cdef int _remove_with_rows(Problem lp, int j, int side) except -1 nogil
cdef void restore_forcing_column(Point point, Step step) noexcept nogil
