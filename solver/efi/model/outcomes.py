"""How an iteration ends, and where a variable stands. codes.pxd repeats the numbers."""

from efi.model.basis import BasisStatus
from efi.model.solution import Status

BASIC, AT_LOWER, AT_UPPER, AT_ZERO = map(int, BasisStatus)

# UNSTABLE_PIVOT: the two computations of a pivot disagree, and nothing was changed.
PROCEED, OPTIMAL, INFEASIBLE, UNBOUNDED, TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED = range(7)
TROUBLE, WORK_LIMIT, UNSTABLE_PIVOT = range(7, 10)

STATUS = dict(enumerate(Status, start=OPTIMAL)) | {WORK_LIMIT: Status.iteration_limit}
