"""A basis for an estimate of the optimum, from one elimination.

At a vertex, the columns between their bounds and the rows that have a price meet in a square, regular matrix.
An estimate gives one that is nearly so. Markowitz's rule finds a regular part of it, whose columns become
basic in place of its rows' slacks.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from efi.inverse.adapter import eliminate, read_steps
from efi.inverse.lu.markowitz import Markowitz
from efi.kernel.tolerances import PUSH_PIVOT
from efi.kernel.watch import WORK_BETWEEN_LOOKS
from efi.model.arrays import Arrays, Flags, Floats
from efi.model.basis import AT_LOWER, BASIC
from efi.model.control import Control, Halt
from efi.model.outcomes import WORK_LIMIT
from efi.simplex.starting_basis import slack_basis

MOST_ROWS_PER_COLUMN = 4


def crash_basis(lp: Arrays, x: Floats, duals: Floats, control: Control) -> Flags:
    columns = np.flatnonzero((lp.col_lower < x) & (x < lp.col_upper))
    weights = np.where(lp.row_lower == lp.row_upper, np.inf, np.abs(duals))
    rows, most = np.flatnonzero(weights), MOST_ROWS_PER_COLUMN * len(columns)
    if len(rows) > most:  # as in a fit to many points, where most prices have yet to fade
        rows = np.flatnonzero(weights >= np.partition(weights, -most - 1)[-most - 1])
    part = lp.as_matrix()[:, columns][rows]
    part.resize((max(part.shape),) * 2)
    rule = Markowitz()
    rule.watch.look = partial(_look, control, count(0, WORK_BETWEEN_LOOKS))
    lu = eliminate(part.data, part.indices.astype(np.int32), part.indptr.astype(np.int32), rule)
    control.totals.work += lu.work
    places, pivots = read_steps(lu)
    pivot_rows, pivot_columns = places[np.abs(pivots) >= PUSH_PIVOT].T
    statuses = slack_basis(lp)
    statuses[columns[pivot_columns]], statuses[lp.columns + rows[pivot_rows]] = BASIC, AT_LOWER
    return statuses


def _look(control: Control, work: Iterator[float]) -> None:
    control.check()
    if control.is_out_of_work(next(work)):
        raise Halt(WORK_LIMIT)
