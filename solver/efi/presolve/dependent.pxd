from efi.presolve.lines cimport Lines
from efi.presolve.matrix cimport Matrix
from efi.presolve.problem cimport Problem
from efi.presolve.rows cimport drop_row


cdef int remove_dependent_equations(Problem lp, Matrix copy) except -1 nogil
cdef int _find_core(Problem lp, Lines rows, Lines columns) noexcept nogil
cdef int _eliminate_column(Matrix copy, int j) except -1 nogil
