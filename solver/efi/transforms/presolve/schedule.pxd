cimport cython

from efi.transforms.presolve.columns cimport EITHER_SIDE, fix_column
from efi.transforms.presolve.dependent cimport remove_dependent_equations
from efi.transforms.presolve.dominated_columns cimport reduce_by_locks
from efi.transforms.presolve.forcing_rows cimport reduce_by_activity
from efi.transforms.presolve.free_columns cimport note_implied_bounds, substitute_free_columns
from efi.transforms.presolve.implied cimport reduce_by_implied_bounds, reduce_by_implied_prices
from efi.transforms.presolve.lines cimport Queue
from efi.transforms.presolve.matrix cimport Matrix
from efi.transforms.presolve.merging cimport absorb_slack
from efi.transforms.presolve.parallel cimport ParallelSearch
from efi.transforms.presolve.propagation cimport Propagation
from efi.transforms.presolve.rows cimport drop_row
from efi.transforms.presolve.singleton_rows cimport remove_singleton_row
from efi.transforms.presolve.substitution cimport remove_doubleton_equation, remove_slack_columns
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int _run_rounds(WorkingLP lp, ParallelSearch parallel, Propagation primal, Propagation dual) except -1 nogil
cdef int _substitute(WorkingLP lp) except -1 nogil
cdef int _settle(WorkingLP lp) except -1 nogil
cdef int _examine_batch(WorkingLP lp, Queue columns, Queue rows) except -1 nogil
cdef int _examine_row(WorkingLP lp, int i) except -1 nogil
cdef int _examine_column(WorkingLP lp, int j) except -1 nogil
