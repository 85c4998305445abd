from efi.presolve.columns cimport fix_column
from efi.presolve.lines cimport INF
from efi.presolve.problem cimport Problem
from efi.presolve.propagation cimport Propagation
from efi.presolve.rows cimport make_equation
from efi.presolve.sums cimport slot


cdef int reduce_by_implied_bounds(Problem lp, Propagation primal) except -1 nogil
cdef int reduce_by_implied_prices(Problem lp, Propagation dual) except -1 nogil
