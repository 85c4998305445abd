"""The linear program.

minimise (or maximise)   cost'x + offset
subject to               row_lower <= matrix x <= row_upper,   col_lower <= x <= col_upper

An `integer` column takes whole values. A `semicontinuous` one may be zero as well as within its bounds.
Each special ordered set in `sos` limits which of its columns are nonzero.
"""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from efi.kernel.errors import InputError
from efi.kernel.tolerances import INFINITE_BOUND
from efi.model.arrays import Arrays, Floats
from efi.model.ordered_sets import SOS, checked_sets
from efi.model.validation import as_floats, as_matrix, as_vector, refuse_any
from efi.model.validity import is_valid


@dataclass(frozen=True, eq=False, repr=False, init=False)
class LinearProgram:
    """A checked copy of the data. A single number stands for a whole vector, and None for no bound.

    Bounds of 1e20 or more in size become infinite. Crossed bounds are allowed: they make the LP infeasible.
    The arrays may be edited in place between solves, since each solve checks them again.
    """

    cost: Floats
    matrix: sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    col_lower: Floats
    col_upper: Floats
    maximize: bool
    offset: float
    integer: NDArray[np.bool_]
    row_names: tuple[str, ...] | None
    col_names: tuple[str, ...] | None
    name: str
    semicontinuous: NDArray[np.bool_]
    sos: tuple[SOS, ...]

    def __init__(
        self,
        cost: ArrayLike,
        matrix: Any,
        row_lower: ArrayLike | None,
        row_upper: ArrayLike | None,
        col_lower: ArrayLike | None,
        col_upper: ArrayLike | None,
        *,
        maximize: bool = False,
        offset: float = 0.0,
        integer: ArrayLike | None = None,
        row_names: Sequence[str] | None = None,
        col_names: Sequence[str] | None = None,
        name: str = "",
        semicontinuous: ArrayLike | None = None,
        sos: Sequence[SOS] | None = None,
    ) -> None:
        matrix = as_matrix(matrix)
        rows, columns = matrix.shape
        constant = as_floats(offset, "offset")
        if constant.ndim or not np.isfinite(constant):
            raise InputError(f"offset must be one finite number, not {offset!r}")
        vars(self).update(
            cost=as_vector(cost, columns, "cost", "column"),
            matrix=matrix,
            row_lower=_bounds(row_lower, -np.inf, rows, "row_lower", "row"),
            row_upper=_bounds(row_upper, np.inf, rows, "row_upper", "row"),
            col_lower=_bounds(col_lower, -np.inf, columns, "col_lower", "column"),
            col_upper=_bounds(col_upper, np.inf, columns, "col_upper", "column"),
            maximize=bool(maximize),
            offset=float(constant),
            integer=_marks(integer, columns, "integer"),
            row_names=_names(row_names, rows, "row_names", "row"),
            col_names=_names(col_names, columns, "col_names", "column"),
            name=str(name),
            semicontinuous=_marks(semicontinuous, columns, "semicontinuous"),
            sos=checked_sets(sos, columns),
        )
        if not is_valid(_arrays(self), rows, columns):
            _tidy_or_refuse(self)

    def replace(self, **changes: Any) -> "LinearProgram":
        """A copy with some of the constructor's arguments changed."""
        for marks in ("integer", "semicontinuous"):
            if "matrix" in changes and not getattr(self, marks).any():
                changes.setdefault(marks, None)
        return dataclasses.replace(self, **changes)

    @property
    def is_discrete(self) -> bool:
        """Whether it has integer or semicontinuous columns, or special ordered sets."""
        return bool(self.integer.any() or self.semicontinuous.any() or self.sos)

    def relaxed(self) -> "LinearProgram":
        """The LP that `relax_integrality` solves. A semicontinuous column's bounds widen to take in zero."""
        lower = np.where(self.semicontinuous, np.minimum(self.col_lower, 0.0), self.col_lower)
        upper = np.where(self.semicontinuous, np.maximum(self.col_upper, 0.0), self.col_upper)
        return self.replace(col_lower=lower, col_upper=upper, integer=None, semicontinuous=None, sos=None)

    def fixed(self, x: ArrayLike) -> "LinearProgram":
        """The LP that is left once every discrete choice is made as in x, which must be feasible.

        Prices and ranges of a mixed-integer program are those of this LP.
        """
        x = as_vector(x, len(self.cost), "x", "column")
        refuse_any(~np.isfinite(x), lambda j: f"x is {x[j]} for {column_label(self, j)}")
        is_off = self.semicontinuous & (x == 0) & ((self.col_lower > 0) | (self.col_upper < 0))
        for each in self.sos:
            members = np.array(each.columns, np.intp)
            if len(members) > each.type:
                sizes = np.convolve(np.abs(x[members]), np.ones(each.type), "valid")
                is_off[np.delete(members, sizes.argmax() + np.arange(each.type))] = True
        is_held, value = is_off | self.integer, np.where(is_off, 0.0, np.rint(x) + 0.0)
        lower, upper = np.where(is_held, value, self.col_lower), np.where(is_held, value, self.col_upper)
        return self.replace(col_lower=lower, col_upper=upper, integer=None, semicontinuous=None, sos=None)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of format 1 has no semicontinuous columns and no sets."""
        vars(self).update({"semicontinuous": np.zeros(len(state["cost"]), bool), "sos": ()}, **state)

    def __repr__(self) -> str:
        rows, columns = self.matrix.shape
        title = f" {self.name!r}" if self.name else ""
        return f"<LinearProgram{title}: {rows:,} rows, {columns:,} columns, {self.matrix.nnz:,} nonzeros>"


def row_label(lp: LinearProgram, i: int) -> str:
    return f"row {lp.row_names[i]!r}" if lp.row_names else f"row {i}"


def column_label(lp: LinearProgram, j: int) -> str:
    return f"column {lp.col_names[j]!r}" if lp.col_names else f"column {j}"


def line_label(lp: LinearProgram, line: int) -> str:
    columns = len(lp.cost)
    return column_label(lp, line) if line < columns else row_label(lp, line - columns)


def checked_copy(lp: LinearProgram) -> LinearProgram:
    """The constructor tidies arrays that have been edited, or says what is wrong with them."""
    if not isinstance(lp, LinearProgram):
        raise InputError(f"expected an efi.LinearProgram, not {type(lp).__name__}")
    return lp.replace()


def checked_arrays(lp: LinearProgram) -> Arrays:
    """The LP as a minimisation, checked again because its arrays may have been edited."""
    if not (isinstance(lp, LinearProgram) and is_valid(arrays := _arrays(lp), *lp.matrix.shape)):
        arrays = _arrays(checked_copy(lp))
    return arrays._replace(cost=-arrays.cost) if lp.maximize else arrays


def _arrays(lp: LinearProgram) -> Arrays:
    matrix, bounds = lp.matrix, (lp.col_lower, lp.col_upper, lp.row_lower, lp.row_upper)
    return Arrays(matrix.indptr, matrix.indices, matrix.data, lp.cost, *bounds)


def _bounds(values: Any, absent: float, length: int, name: str, each: str) -> Floats:
    if isinstance(values, list | tuple):
        values = [absent if value is None else value for value in values]
    return as_vector(absent if values is None else values, length, name, each)


def _marks(values: Any, length: int, name: str) -> NDArray[np.bool_]:
    return np.zeros(length, bool) if values is None else as_vector(values, length, name, "column") != 0


def _names(names: Sequence[str] | None, length: int, name: str, each: str) -> tuple[str, ...] | None:
    if names is None:
        return None
    if isinstance(names, str) or not hasattr(names, "__len__") or len(names) != length:
        raise InputError(f"{name} needs one name for each of {length} {each}s")
    return tuple(map(str, names))


def _tidy_or_refuse(lp: LinearProgram) -> None:
    matrix = lp.matrix

    def entry(k: int) -> str:
        j = int(np.searchsorted(matrix.indptr, k, side="right")) - 1
        place = f"{column_label(lp, j)} in {row_label(lp, matrix.indices[k])}"
        return f"the coefficient of {place} is {matrix.data[k]}"

    refuse_any(~np.isfinite(matrix.data), entry)
    refuse_any(~np.isfinite(lp.cost), lambda j: f"the cost of {column_label(lp, j)} is {lp.cost[j]}")
    for bounds in (lp.row_lower, lp.row_upper, lp.col_lower, lp.col_upper):
        bounds[np.abs(bounds) >= INFINITE_BOUND] *= np.inf
    for label, lower, upper in (
        (row_label, lp.row_lower, lp.row_upper),
        (column_label, lp.col_lower, lp.col_upper),
    ):
        for side, bounds, faulty in (
            ("lower", lower, ~(lower < np.inf)),
            ("upper", upper, ~(upper > -np.inf)),
        ):
            if faulty.any():
                k = int(faulty.argmax())
                raise InputError(f"the {side} bound of {label(lp, k)} is {bounds[k]}")
