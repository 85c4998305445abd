"""How an iteration ends, and where a variable stands. codes.pxd repeats the numbers."""

from efi.basis import BasisStatus
from efi.solution import Status

BASIC, AT_LOWER, AT_UPPER, AT_ZERO = map(int, BasisStatus)

# TIRED: the caller's budget of work is spent. DOUBT: the numbers disagree, and nothing was changed.
PROCEED, OPTIMAL, INFEASIBLE, UNBOUNDED, TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED = range(7)
TROUBLE, TIRED, DOUBT = range(7, 10)

STATUS = dict(enumerate(Status, start=OPTIMAL)) | {TIRED: Status.iteration_limit}
