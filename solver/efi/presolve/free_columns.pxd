from efi.presolve.columns cimport find_lock
from efi.presolve.lines cimport INF, allowance, sign
from efi.presolve.problem cimport Problem
from efi.presolve.rows cimport make_equation
from efi.presolve.substitution cimport is_stable, keeps_costs, substitute
from efi.presolve.sums cimport slot


cdef void note_implied_bounds(Problem lp, int i) noexcept nogil
cdef int substitute_free_columns(Problem lp) except -1 nogil
cdef int _examine(Problem lp, int j) except -1 nogil
cdef bint _is_implied(Problem lp, int j, int side) noexcept nogil
cdef int _shortest_equation(Problem lp, int j) noexcept nogil
cdef bint _suits(Problem lp, int j, int k) noexcept nogil
cdef int _substitute(Problem lp, int j, int k, bint no_lower, bint no_upper) except -1 nogil
