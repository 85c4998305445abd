cimport cython

from efi.presolve.columns cimport EITHER_SIDE, fix_column
from efi.presolve.dependent cimport remove_dependent_equations
from efi.presolve.dominated_columns cimport reduce_by_locks
from efi.presolve.forcing_rows cimport reduce_by_activity
from efi.presolve.free_columns cimport note_implied_bounds, substitute_free_columns
from efi.presolve.implied cimport reduce_by_implied_bounds, reduce_by_implied_prices
from efi.presolve.lines cimport Queue
from efi.presolve.matrix cimport Matrix
from efi.presolve.merging cimport absorb_slack
from efi.presolve.parallel cimport ParallelSearch
from efi.presolve.problem cimport Problem
from efi.presolve.propagation cimport Propagation
from efi.presolve.rows cimport drop_row
from efi.presolve.singleton_rows cimport remove_singleton_row
from efi.presolve.substitution cimport remove_doubleton_equation, remove_slack_columns


cdef int _run_rounds(Problem lp, ParallelSearch parallel, Propagation primal, Propagation dual) except -1 nogil
cdef int _substitute(Problem lp) except -1 nogil
cdef int _settle(Problem lp) except -1 nogil
cdef int _examine_batch(Problem lp, Queue columns, Queue rows) except -1 nogil
cdef int _examine_row(Problem lp, int i) except -1 nogil
cdef int _examine_column(Problem lp, int j) except -1 nogil
