"""The elimination form of the inverse of any square matrix.

    A^-1 = B_1 ... B_m P R_(m-1) ... R_1

R_k adds gamma_i times the pivot's row to each live row i. P moves each pivot's row to its column. B_k is
the back solution x_j = x_j / pivot + sum of eta_c x_c, for the pivot's column j.

The kernels' tolerances are absolute, so they get the matrix equilibrated by powers of two. That rounds
nothing, and all results are in the units of the matrix as given.
"""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from numbers import Real
from time import perf_counter
from typing import Any

import numpy as np
from scipy import sparse

from efi.inverse.adapter import ArrayAdapter, equilibrate, read_steps, reciprocal_powers
from efi.inverse.choice import make_rule
from efi.inverse.lu.elimination_form import EliminationForm
from efi.inverse.lu.following import Following
from efi.kernel.errors import InputError
from efi.kernel.tolerances import PIVOT_THRESHOLD
from efi.model.arrays import Floats
from efi.model.options import Pivoting
from efi.model.validation import as_floats, refuse_any
from efi.paper.agenda import Agenda, check_pattern
from efi.paper.listing import BackSolution, OnDemand, Transformation, as_text
from efi.paper.steps import Steps, as_square

# A right-hand side is scaled up to this size, so that a solve drops none of its small entries.
SIDE_SIZE = 2.0**300


def factorize(
    matrix: Any,
    *,
    pivoting: Pivoting | None = None,
    threshold: float = PIVOT_THRESHOLD,
    agenda: Agenda | None = None,
    time_limit: float | None = None,
) -> "Factorization":
    """Eliminate a square matrix, dense or sparse. A singular matrix is a result: see `Factorization`.

    pivoting:    "markowitz", "min-fill" or "diagonal". The default is the agenda's rule, or else the first.
    threshold:   from 0 to 1; a pivot must be this share of the largest live entry in its column.
    agenda:      is followed while its pivots pass that test, and remade for the remainder when one fails.
    time_limit:  seconds after which the search for pivots ends in a TimeoutError.
    """
    square = as_square(matrix)
    if not (isinstance(threshold, Real) and 0 <= threshold <= 1):
        raise InputError(f"threshold must be a number from 0 to 1, not {threshold!r}")
    if not (time_limit is None or (isinstance(time_limit, Real) and time_limit >= 0)):
        raise InputError(f"time_limit must be 0 or more seconds, not {time_limit!r}")
    if agenda is not None:
        check_pattern(agenda, square)
    if pivoting is None:
        pivoting = "markowitz" if agenda is None else agenda.pivoting
    return Factorization(square, pivoting, threshold, agenda, math.inf if time_limit is None else time_limit)


class Factorization(Steps):
    """What `factorize` returns.

    If the matrix is singular to working precision, the steps end at its `rank`, and `solve`, `B`, `P` and
    `R` raise InputError. It becomes regular when its `dependent_columns` are replaced by unit columns with
    their ones in the `spare_rows`.
    """

    def __init__(
        self,
        matrix: sparse.csc_array,
        pivoting: Pivoting,
        threshold: float,
        agenda: Agenda | None,
        seconds: float,
    ) -> None:
        size, deadline = matrix.shape[0], perf_counter() + seconds

        def look() -> None:
            if perf_counter() >= deadline:
                raise TimeoutError(f"the elimination reached its time limit of {seconds:g} s")

        rule, following = make_rule(pivoting, size), None
        if agenda is not None:
            planner = make_rule(pivoting, size)
            planner.watch.look = look
            rule = following = Following(size, agenda.pivots, rule, planner)
        rule.watch.look = look
        self._factors = EliminationForm(size, 0, rule)
        self._factors.threshold = threshold
        values, self._row_scale, self._column_scale = equilibrate(matrix)
        self._inverse = ArrayAdapter(self._factors, values, matrix.indices, matrix.indptr)
        self._settings = {"pivoting": pivoting, "threshold": threshold, "agenda": agenda}
        self.dependent_columns, self.spare_rows = self._inverse.invert(np.arange(size, dtype=np.int32))
        self.rank: int = size - len(self.spare_rows)
        self.is_singular = self.rank < size
        self.failed_steps: list[int] = following.failed_steps if following else []  # of the agenda
        super().__init__(matrix, self._factors.lu, numbered_by_steps=not self.is_singular)

    @property
    def nnz(self) -> int:
        """The nonzeros of the elimination form."""
        return self._factors.nonzeros

    def solve(self, b: Any, transpose: bool = False) -> Floats:
        """x with A x = b, or with A' x = b. b is a vector, or has a right-hand side in each column."""
        self._require_regular()
        given = as_floats(b.toarray() if sparse.issparse(b) else b, "b")
        if given.ndim not in (1, 2) or len(given) != self.rank:
            raise InputError(f"b has shape {given.shape}, but the matrix has {self.rank} rows")
        refuse_any(
            ~np.isfinite(given).ravel(),
            lambda k: f"b holds {given.flat[k]} in row {np.unravel_index(k, given.shape)[0]}",
        )
        scales = self._row_scale, self._column_scale
        before, after = scales[::-1] if transpose else scales
        sides = np.ascontiguousarray(np.atleast_2d(given.T) * before)
        unit = reciprocal_powers(np.abs(sides).max(axis=1, initial=0, keepdims=True))
        sides = sides * unit * SIDE_SIZE
        self._inverse.solve(sides, bool(transpose))
        return (sides / SIDE_SIZE / unit * after).T.reshape(given.shape)

    @property
    def transformations(self) -> Sequence[Transformation]:
        """The paper's first table: for each step, the row eliminated and gamma by rows."""
        return OnDemand(self.rank, self._transformation)

    @property
    def back_solutions(self) -> Sequence[BackSolution]:
        """The paper's second table: for each step, the column eliminated, 1 / pivot, and eta by columns."""
        return OnDemand(self.rank, self._back_solution)

    def tables(self) -> str:
        """Both tables as text."""
        return as_text(self.transformations, self.back_solutions)

    @property
    def B(self) -> Sequence[sparse.csr_array]:
        """B_1 to B_m."""
        self._require_regular()
        return OnDemand(self.rank, lambda step: self._back_solution(step).matrix(self.rank))

    @property
    def P(self) -> sparse.csr_array:
        self._require_regular()
        rows, columns = self.pivots.T
        return sparse.csr_array((np.ones(self.rank), (columns, rows)), self.shape)

    @property
    def R(self) -> Sequence[sparse.csr_array]:
        """R_1 to R_(m-1)."""
        self._require_regular()
        return OnDemand(max(self.rank - 1, 0), lambda step: self._transformation(step).matrix(self.rank))

    def __repr__(self) -> str:
        singular = f", singular with rank {self.rank:,}" if self.is_singular else ""
        return f"<Factorization: order {self.shape[0]:,}, {self.nnz:,} nonzeros{singular}>"

    def __reduce__(self) -> tuple:
        return partial(factorize, **self._settings), (self._matrix,)  # type: ignore[arg-type]

    @cached_property
    def _scaled_pivots(self) -> Floats:
        return read_steps(self._lu)[1]

    def _transformation(self, step: int) -> Transformation:
        row = int(self.pivots[step, 0])
        return Transformation(row, _line(self._lower, step, -self._row_scale[row], self._row_scale))

    def _back_solution(self, step: int) -> BackSolution:
        row, column = self.pivots[step].tolist()
        factor = self._column_scale[column] / self._scaled_pivots[step]
        eta = _line(self._upper, step, -factor, self._column_scale)
        return BackSolution(column, float(factor * self._row_scale[row]), eta)

    def _require_regular(self) -> None:
        if self.is_singular:
            raise InputError(
                f"the matrix is singular: its rank is {self.rank} of {self.shape[0]}, "
                f"and column {self.dependent_columns[0]} depends on the others"
            )


def _line(table: sparse.csr_array, step: int, factor: float, scale: Floats) -> dict[int, float]:
    entries = slice(table.indptr[step], table.indptr[step + 1])
    index = table.indices[entries]
    return dict(zip(index.tolist(), (table.data[entries] * factor / scale[index]).tolist(), strict=True))
