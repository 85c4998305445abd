from efi.transforms.presolve.columns cimport fix_column
from efi.transforms.presolve.lines cimport allowance, sign
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.rows cimport drop_row
from efi.transforms.presolve.tape cimport FORCING_ROW, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int reduce_by_activity(WorkingLP lp, int i) except -1 nogil
cdef bint _is_redundant(WorkingLP lp, int i, int side) noexcept nogil
cdef bint _is_forcing(WorkingLP lp, int i, int side) noexcept nogil
cdef int _force(WorkingLP lp, int i, int side) except -1 nogil
cdef void restore_forcing_row(Point point, Step step) noexcept nogil
