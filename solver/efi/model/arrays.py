"""A linear program as the kernels take it: bare arrays, already checked, and always a minimisation.

minimise cost'x   subject to   row_lower <= A x <= row_upper,   col_lower <= x <= col_upper
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Flags = NDArray[np.int8]

OUTWARD = np.array([-1.0, 1.0])  # of a lower and an upper bound


class Arrays(NamedTuple):
    """Column j of A holds value[k] in row row[k], for start[j] <= k < start[j + 1].

    All arrays are contiguous. No entry is zero and no row appears twice in a column.
    """

    start: Ints
    row: Ints
    value: Floats
    cost: Floats
    col_lower: Floats
    col_upper: Floats
    row_lower: Floats
    row_upper: Floats

    @property
    def rows(self) -> int:
        return len(self.row_lower)

    @property
    def columns(self) -> int:
        return len(self.cost)

    @property
    def pass_work(self) -> int:
        return len(self.value) + self.rows + self.columns

    def describe(self) -> str:
        return f"{self.rows:,} rows, {self.columns:,} columns, {len(self.value):,} nonzeros"

    def line_bounds(self) -> tuple[Floats, Floats]:
        """The lower and the upper bounds of the columns and then the rows."""
        return np.append(self.col_lower, self.row_lower), np.append(self.col_upper, self.row_upper)

    def bound_table(self) -> Floats:
        """The same, with a line of [lower, upper] for each."""
        return np.column_stack(self.line_bounds())

    def with_line_bounds(self, lower: Floats, upper: Floats) -> "Arrays":
        n = self.columns
        return self._replace(
            col_lower=lower[:n], col_upper=upper[:n], row_lower=lower[n:], row_upper=upper[n:]
        )

    def with_rows(self, matrix: sparse.csc_array, lower: Floats, upper: Floats) -> "Arrays":
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        start, row = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
        return self._replace(start=start, row=row, value=matrix.data, row_lower=lower, row_upper=upper)

    def with_rows_replaced(
        self, kept: np.ndarray, matrix: sparse.csr_array, lower: Floats, upper: Floats
    ) -> "Arrays":
        """The marked rows, and after them the new ones."""
        stays, added, count = kept[self.row], matrix.data != 0, np.count_nonzero(kept)
        new_rows = np.repeat(np.arange(count, count + len(lower)), np.diff(matrix.indptr))
        row = np.append((np.cumsum(kept) - 1)[self.row[stays]], new_rows[added]).astype(np.int32)
        column = np.append(self.entry_columns()[stays], matrix.indices[added])
        order, start = np.argsort(column, kind="stable"), np.zeros(self.columns + 1, np.int32)
        np.cumsum(np.bincount(column, minlength=self.columns), out=start[1:])
        return self._replace(
            start=start,
            row=row[order],
            value=np.append(self.value[stays], matrix.data[added])[order],
            row_lower=np.append(self.row_lower[kept], lower),
            row_upper=np.append(self.row_upper[kept], upper),
        )

    def first_crossed_line(self) -> int | None:
        """The first column, or else row, whose lower bound is above its upper bound."""
        crossed = np.concatenate((self.col_lower > self.col_upper, self.row_lower > self.row_upper))
        return int(crossed.argmax()) if np.count_nonzero(crossed) else None

    def entry_columns(self) -> np.ndarray:
        """The column of each entry, as `row` gives its row."""
        return np.repeat(np.arange(self.columns), np.diff(self.start))

    def as_matrix(self) -> sparse.csc_array:
        return sparse.csc_array((self.value, self.row, self.start), shape=(self.rows, self.columns))
