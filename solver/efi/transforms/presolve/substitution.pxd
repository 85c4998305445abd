from efi.transforms.presolve.integers cimport stays_whole
from efi.transforms.presolve.lines cimport net
from efi.transforms.presolve.merging cimport absorb_slack
from efi.transforms.presolve.point cimport Point
from efi.transforms.presolve.singleton_rows cimport remove_singleton_row
from efi.transforms.presolve.tape cimport ELIMINATION, Step
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int substitute(WorkingLP lp, int i, int j, double pivot) except -1 nogil
cdef void restore_elimination(Point point, Step step) noexcept nogil
cdef bint keeps_costs(WorkingLP lp, int i, int j, double pivot) noexcept nogil
cdef bint is_stable(WorkingLP lp, int i, int j, double pivot) noexcept nogil
cdef int remove_doubleton_equation(WorkingLP lp, int i) except -1 nogil
cdef int remove_slack_columns(WorkingLP lp) except -1 nogil
