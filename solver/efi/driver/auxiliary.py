"""Two LPs that always have an optimum, and between them show why another has none.

    elastic:  minimise sum(e) + a trace of the cost,  with  row_lower <= A x + e+ - e- <= row_upper,  e >= 0
    cone:     minimise cost'd,  over the directions d that leave no bound behind,  with -1 <= d <= 1

Without that trace, the duals of the first are a Farkas ray if its optimum is positive. A negative optimum of
the second is an improving ray.
"""

import numpy as np

from efi.model.arrays import Arrays
from efi.model.basis import Basis
from efi.model.outcomes import BASIC

COST_TRACE = 1e-4  # breaks the ties, without which there would be an optimum for every feasible corner


def elastic(lp: Arrays) -> Arrays:
    """Columns n + i and n + m + i raise and lower row i."""
    pull = np.isfinite(lp.col_lower) * 1.0 - np.isfinite(lp.col_upper)  # towards a column's only bound
    cost = np.where(np.isfinite(lp.col_upper - lp.col_lower), lp.cost, pull * np.abs(lp.cost))
    typical = np.abs(cost).sum() / max(np.count_nonzero(cost), 1) or 1.0
    rows, added = np.arange(lp.rows, dtype=np.int32), 2 * lp.rows
    return lp._replace(
        start=np.append(lp.start, lp.start[-1] + np.arange(1, added + 1, dtype=np.int32)),
        row=np.concatenate((lp.row, rows, rows)),
        value=np.append(lp.value, np.repeat([1.0, -1.0], lp.rows)),
        cost=np.append(cost, np.full(added, typical / COST_TRACE)),
        col_lower=np.append(lp.col_lower, np.zeros(added)),
        col_upper=np.append(lp.col_upper, np.full(added, np.inf)),
    )


def without_trace(stretchy: Arrays, lp: Arrays) -> Arrays:
    return stretchy._replace(cost=np.where(np.arange(stretchy.columns) < lp.columns, 0.0, stretchy.cost))


def without_elastic_columns(basis: Basis, lp: Arrays) -> Basis:
    stretched = (basis.col_status[lp.columns :] == BASIC).reshape(2, lp.rows).any(axis=0)
    return Basis(basis.col_status[: lp.columns], np.where(stretched, BASIC, basis.row_status))
