from efi.transforms.presolve.lines cimport Lines
from efi.transforms.presolve.matrix cimport Matrix
from efi.transforms.presolve.rows cimport drop_row
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int remove_dependent_equations(WorkingLP lp, Matrix copy) except -1 nogil
cdef int _find_core(WorkingLP lp, Lines rows, Lines columns) noexcept nogil
cdef int _eliminate_column(Matrix copy, int j) except -1 nogil
