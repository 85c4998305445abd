# The compiled twin of outcomes.py and of efi.BasisStatus, so that these are constants to the C compiler.

cdef enum:
    BASIC, AT_LOWER, AT_UPPER, AT_ZERO

cdef enum:
    PROCEED, OPTIMAL, INFEASIBLE, UNBOUNDED, TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED, TROUBLE, WORK_LIMIT, UNSTABLE_PIVOT
