from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.tape cimport DROPPED_ROW, TIGHT_ROW, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int drop_row(WorkingLP lp, int i) except -1 nogil
cdef void restore_dropped_row(Point point, Step step) noexcept nogil
cdef int make_equation(WorkingLP lp, int i, int side) except -1 nogil
cdef void restore_tight_row(Point point, Step step) noexcept nogil
