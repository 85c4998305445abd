from efi.presolve.lines cimport net
from efi.presolve.merging cimport absorb_slack
from efi.presolve.point cimport Point
from efi.presolve.problem cimport Problem
from efi.presolve.singleton_rows cimport remove_singleton_row
from efi.presolve.tape cimport ELIMINATION, Step


cdef int substitute(Problem lp, int i, int j, double pivot) except -1 nogil
cdef void restore_elimination(Point point, Step step) noexcept nogil
cdef bint keeps_costs(Problem lp, int i, int j, double pivot) noexcept nogil
cdef bint is_stable(Problem lp, int i, int j, double pivot) noexcept nogil
cdef int remove_doubleton_equation(Problem lp, int i) except -1 nogil
cdef int remove_slack_columns(Problem lp) except -1 nogil
