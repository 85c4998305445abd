from efi.presolve.columns cimport fix_column
from efi.presolve.lines cimport allowance, sign
from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.rows cimport drop_row
from efi.presolve.tape cimport FORCING_ROW, Step


cdef int reduce_by_activity(Problem lp, int i) except -1 nogil
cdef bint _is_redundant(Problem lp, int i, int side) noexcept nogil
cdef bint _is_forcing(Problem lp, int i, int side) noexcept nogil
cdef int _force(Problem lp, int i, int side) except -1 nogil
cdef void restore_forcing_row(Point point, Step step) noexcept nogil
