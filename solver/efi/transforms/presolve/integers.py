"""What integer columns change in presolve.

Their bounds are rounded inwards. They are never slacks, and never merge. An equation may substitute one only
if the result is sure to be whole: the other columns are integer, and the pivot divides every number in the
row.
"""

import cython

from efi.kernel import tolerances
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.kernel.uncompiled import floor, rint

FEASIBILITY = cython.declare(cython.double, tolerances.FEASIBILITY)
INTEGRALITY = cython.declare(cython.double, tolerances.INTEGRALITY)
WHOLE_COEFFICIENT = cython.declare(cython.double, tolerances.WHOLE_COEFFICIENT)


def is_whole(number: cython.double) -> cython.bint:
    return abs(number - rint(number)) <= WHOLE_COEFFICIENT * abs(number)


def whole_part(bound: cython.double, coefficient: cython.double) -> cython.double:
    """An upper bound from a row with this coefficient. The row goes, so it is all that forgives a miss."""
    forgiven: cython.double = FEASIBILITY / abs(coefficient) + WHOLE_COEFFICIENT * abs(bound)
    return floor(bound + min(forgiven, INTEGRALITY))


def stays_whole(lp: WorkingLP, i: cython.int, j: cython.int, pivot: cython.double) -> cython.bint:
    """Can equation i substitute column j?"""
    if not lp.integer[j]:
        return True
    for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
        if not (lp.integer[lp.rows.index[k]] and is_whole(lp.rows.value[k] / pivot)):
            return False
    return is_whole(lp.rows.lower[i] / pivot)
