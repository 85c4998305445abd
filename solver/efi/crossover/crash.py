"""A basis for an estimate of the optimum, from one elimination.

At a vertex, the columns between their bounds and the rows that have a price meet in a square, regular matrix.
An estimate gives one that is nearly so. Markowitz's rule finds a regular part of it, whose columns become
basic in place of its rows' slacks.
"""

import numpy as np

from efi.inverse.adapter import eliminate, read_steps
from efi.inverse.lu.markowitz import Markowitz
from efi.kernel.tolerances import PUSH_PIVOT
from efi.model.arrays import Arrays, Flags, Floats
from efi.model.basis import AT_LOWER, BASIC
from efi.model.control import Control
from efi.simplex.starting_basis import slack_basis


def crash_basis(lp: Arrays, x: Floats, duals: Floats, control: Control) -> Flags:
    rows = np.flatnonzero((duals != 0) | (lp.row_lower == lp.row_upper))
    columns = np.flatnonzero((lp.col_lower < x) & (x < lp.col_upper))
    part = lp.as_matrix()[:, columns][rows]
    part.resize((max(part.shape),) * 2)
    rule = Markowitz()
    rule.watch.look = control.check
    lu = eliminate(part.data, part.indices.astype(np.int32), part.indptr.astype(np.int32), rule)
    places, pivots = read_steps(lu)
    pivot_rows, pivot_columns = places[np.abs(pivots) >= PUSH_PIVOT].T
    statuses = slack_basis(lp)
    statuses[columns[pivot_columns]], statuses[lp.columns + rows[pivot_rows]] = BASIC, AT_LOWER
    return statuses
