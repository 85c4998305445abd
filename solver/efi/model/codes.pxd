# The compiled twin of BasisStatus and Outcome, so that these are constants to the C compiler.

cdef enum:
    BASIC, AT_LOWER, AT_UPPER, AT_ZERO

cdef enum:
    PROCEED, OPTIMAL, INFEASIBLE, UNBOUNDED, TROUBLE, TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED
    WORK_LIMIT, CUTOFF, UNSTABLE_PIVOT
