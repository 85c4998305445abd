from efi.transforms.presolve.activity_bounds cimport slot
from efi.transforms.presolve.columns cimport fix_column
from efi.transforms.presolve.lines cimport INF
from efi.transforms.presolve.propagation cimport Propagation
from efi.transforms.presolve.rows cimport make_equation
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef int reduce_by_implied_bounds(WorkingLP lp, Propagation primal) except -1 nogil
cdef int reduce_by_implied_prices(WorkingLP lp, Propagation dual) except -1 nogil
