"""Why a method stops. codes.pxd repeats the numbers for the kernels."""

from enum import IntEnum

from efi.model.solution import Status


class Outcome(IntEnum):
    PROCEED = 0  # nothing has stopped it: it has yet to start, or is between two iterations
    OPTIMAL = 1
    INFEASIBLE = 2
    UNBOUNDED = 3
    TROUBLE = 4  # rounding errors allow no claim
    TIME_LIMIT = 5
    ITERATION_LIMIT = 6
    INTERRUPTED = 7
    WORK_LIMIT = 8  # the driver's own limit, after which it tries something else
    CUTOFF = 9  # the optimum, if there is one, is above the cutoff
    UNSTABLE_PIVOT = 10  # two computations of a pivot disagree; the method deals with this itself
    ESTIMATED = 11  # the point is near an optimum, but is no vertex
    DIVERGING = 12  # there seems to be no optimum
    NODE_LIMIT = 13


PROCEED, OPTIMAL, INFEASIBLE, UNBOUNDED, TROUBLE, TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED = list(Outcome)[:8]
WORK_LIMIT, CUTOFF, UNSTABLE_PIVOT, ESTIMATED, DIVERGING, NODE_LIMIT = list(Outcome)[8:]

VERDICTS = (OPTIMAL, INFEASIBLE, UNBOUNDED)
USER_LIMITS = (TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED, NODE_LIMIT)
STATUS = {outcome: Status[outcome.name.lower()] for outcome in VERDICTS + USER_LIMITS}
STATUS[TROUBLE] = Status.numerical_trouble
