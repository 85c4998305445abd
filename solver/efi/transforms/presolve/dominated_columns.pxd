from efi.transforms.presolve.columns cimport NO_LOCK, find_lock, fix_column
from efi.transforms.presolve.lines cimport INF, sign
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.rows cimport drop_row
from efi.transforms.presolve.tape cimport FORCING_COLUMN, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int reduce_by_locks(WorkingLP lp, int j) except -1 nogil
cdef int _remove_with_rows(WorkingLP lp, int j, int side) except -1 nogil
cdef void restore_forcing_column(Point point, Step step) noexcept nogil
