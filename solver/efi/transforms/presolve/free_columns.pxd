from efi.transforms.presolve.activity_bounds cimport slot
from efi.transforms.presolve.columns cimport find_lock
from efi.transforms.presolve.integers cimport stays_whole
from efi.transforms.presolve.lines cimport INF, allowance, sign
from efi.transforms.presolve.rows cimport make_equation
from efi.transforms.presolve.substitution cimport is_stable, keeps_costs, substitute
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef void note_implied_bounds(WorkingLP lp, int i) noexcept nogil
cdef int substitute_free_columns(WorkingLP lp) except -1 nogil
cdef int _examine(WorkingLP lp, int j) except -1 nogil
cdef bint _is_implied(WorkingLP lp, int j, int side) noexcept nogil
cdef int _shortest_equation(WorkingLP lp, int j) noexcept nogil
cdef bint _suits(WorkingLP lp, int j, int k) noexcept nogil
cdef int _substitute(WorkingLP lp, int j, int k, bint no_lower, bint no_upper) except -1 nogil
