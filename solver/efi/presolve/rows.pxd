from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.tape cimport DROPPED_ROW, TIGHT_ROW, Step


cdef int drop_row(Problem lp, int i) except -1 nogil
cdef void restore_dropped_row(Point point, Step step) noexcept nogil
cdef int make_equation(Problem lp, int i, int side) except -1 nogil
cdef void restore_tight_row(Point point, Step step) noexcept nogil
