"""The elastic form of an LP, in which bounds may be passed at a price.

    minimise cost'x + weight'e   subject to   row_lower <= A (x + D e) - R e <= row_upper,   e >= 0

with x within its bounds. Each bound that may move has one variable in e, whose column in D (for a column's
bound) or R (for a row's) is a unit vector that points outward. The point sought is x + D e.
So the elastic form has the rows of the LP and no more.
"""

import numpy as np
from scipy import sparse

from efi.model.arrays import OUTWARD, Arrays, Floats
from efi.model.basis import BASIC, Basis
from efi.model.result import Result
from efi.transforms.transform import Transform


class Elastic(Transform):
    """The weights are a table like `Arrays.bound_table`. A bound of infinite weight may not move."""

    def __init__(self, weights: Floats) -> None:
        self.weights = weights

    def apply(self, lp: Arrays) -> Arrays:
        self.lines, side = np.nonzero(np.isfinite(lp.bound_table()) & np.isfinite(self.weights))
        lines, added = np.append(np.arange(lp.columns), self.lines), len(side)
        entries, shape = np.append(np.ones(lp.columns), OUTWARD[side]), (len(self.weights), len(lines))
        shifts = sparse.csr_array((entries, (lines, np.arange(len(lines)))), shape=shape)
        self.to_point = shifts[: lp.columns]  # [I D]
        matrix = (lp.as_matrix() @ self.to_point - shifts[lp.columns :]).tocsc()
        return lp.with_rows(matrix, lp.row_lower, lp.row_upper)._replace(
            cost=np.append(lp.cost, self.weights[self.lines, side]),
            col_lower=np.append(lp.col_lower, np.zeros(added)),
            col_upper=np.append(lp.col_upper, np.full(added, np.inf)),
        )

    def undo(self, result: Result) -> Result:
        """A row or column is basic in place of its e."""
        assert result.basis is not None
        columns, col_status = self.to_point.shape[0], result.basis.col_status
        statuses = np.append(col_status[:columns], result.basis.row_status)
        statuses[self.lines[col_status[columns:] == BASIC]] = BASIC
        return result._replace(basis=Basis(*np.split(statuses, [columns])), x=self.to_point @ result.x)
