"""Marginal values, with how far each holds: for as long as the optimal basis stays feasible."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

import efi
from efi import BasisStatus, InputError, Solution
from plantmodel.arrays import Floats, Ints
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.hints import nearest
from plantmodel.plan.results.labels import cut

Wanted = Mapping[str, str | None]  # by label: what it must be, or None for any

# Each range costs a sparse solve, which itself grows with the plan. So a plan's files do not have them all.
MOST_RANGED = 100_000  # rows, beyond which only the weightiest have ranges there
MOST_LISTED, MOST_WEIGHTY = 20_000, 5_000  # a list that is longer than the first is cut to the second
_NONE = np.zeros(0, np.intp)
_SAME_PRICE = 1e-6  # relative: two solvers' duals that differ by less are one price
_NO_PRICE = 1e-7  # absolute: what a solver may leave of a dual that is zero
_VALUED = (
    "capacity spec_min spec_max limit demand safety life store share_min share_max declared_min declared_max"
)
_KINDS = {"balance": "item"} | {kind: kind for kind in _VALUED.split()}


def valued_rows(rows: pd.DataFrame, wanted: Wanted) -> Ints:
    """The rows whose marginal values mean something to a planner, and that have the wanted labels."""
    labels = cut(rows, {label: label for label in ("kind", *wanted)})
    labels["kind"] = labels["kind"].map(_KINDS)
    return np.flatnonzero(labels["kind"].notna() & chosen(labels, wanted, _KINDS.values(), "marginal value"))


def weightiest(lines: pd.DataFrame, stake: pd.Series, tie_break: pd.Series) -> Ints:
    """Positions, in their own order. Each name has one line before any has two, so that none is missed."""
    if len(lines) <= MOST_LISTED:
        return np.arange(len(lines))
    order = np.lexsort((tie_break, -stake))
    is_further = lines[["kind", "name"]].iloc[order].duplicated().to_numpy()
    return np.sort(order[np.argsort(is_further, kind="stable")][:MOST_WEIGHTY])


def weightiest_rows(rows: pd.DataFrame) -> Ints:
    return weightiest(rows, (rows["gain"] * rows["level"]).abs().fillna(0.0), -rows["gain"].abs())


def worth_ranging(rows: pd.DataFrame, vertex: Solution | None, index: Ints) -> np.ndarray:
    """Which of these rows have ranges in the plan's files. That of a slack row costs nothing."""
    if len(index) <= MOST_RANGED or vertex is None or vertex.basis is None:
        return np.ones(len(index), bool)
    worth = vertex.basis.row_status[index] == BasisStatus.BASIC
    worth[weightiest_rows(rows.iloc[index])] = True
    return np.asarray(worth)


def ranges_at(
    model: PlantLP,
    vertex: Solution | None,
    rows: Ints = _NONE,
    columns: Ints = _NONE,
    ranged: np.ndarray | slice = slice(None),
) -> tuple[Floats, Floats] | tuple[None, None]:
    """Of the rows' bounds and the columns' costs. This is the slow part, and uses no DataFrame.

    `vertex` is an optimal solution with a basis. A row that is not `ranged` gets NaN.
    """
    if vertex is None or vertex.duals is None or vertex.basis is None:
        return None, None
    found = efi.ranging(model.lp, vertex, rows=rows[ranged], columns=columns)
    of_rows = np.full((len(rows), 2), np.nan)
    of_rows[ranged] = found.rhs
    return of_rows, found.cost


def constraint_table(
    model: PlantLP, rows: pd.DataFrame, vertex: Solution | None, index: Ints, ranges: Floats | None
) -> pd.DataFrame:
    """Marginal values, each with its row's `value` and the `bound` that its range is of, by the row's index.

    A price that is not that of the `vertex` gets no range.
    """
    rare = [label for label in ("offer", "component") if rows[label].notna().any()]
    labels = ("kind", "name", "quality", *rare, "site", "period", "marginal_value")
    rows = rows.iloc[index]
    table = cut(rows, {label: label for label in labels}).set_axis(rows.index)
    table["kind"] = table["kind"].map(_KINDS).astype(str)
    down = up = np.full(len(table), np.nan)
    of_max = rows["max"] - rows["level"] <= rows["level"] - rows["min"]
    if ranges is not None:
        assert vertex is not None and vertex.duals is not None and vertex.basis is not None
        low, high = ranges.T
        # The range is that of one bound. A slack row's is open on the side of that bound.
        status = vertex.basis.row_status[index]
        of_max = np.where(status == BasisStatus.BASIC, high == np.inf, status == BasisStatus.AT_UPPER)
        bound = np.where(of_max, rows["max"], rows["min"])
        gain = vertex.duals[index] * (1 if model.lp.maximize else -1)
        agreed = np.isclose(gain, rows["gain"], rtol=_SAME_PRICE, atol=_NO_PRICE)
        bound = np.where(agreed & np.isfinite(bound), bound, np.nan)
        down, up = np.maximum(bound - low, 0.0), np.maximum(high - bound, 0.0)
    # To have more of an item is to lower its balance's right-hand side.
    item = (table["kind"] == "item").to_numpy()
    sign = np.where(item, -1, 1)
    return table.assign(
        marginal_value=table["marginal_value"] * sign + 0.0,
        allowable_decrease=np.where(item, up, down),
        allowable_increase=np.where(item, down, up),
        value=rows["level"] * sign + 0.0,
        bound=np.where(of_max, rows["max"], rows["min"]) * sign + 0.0,
    )


def marginal_table(constraints: pd.DataFrame) -> pd.DataFrame:
    return constraints.drop(columns=["value", "bound"]).reset_index(drop=True)


def chosen(table: pd.DataFrame, wanted: Wanted, kinds: Iterable[str], noun: str) -> np.ndarray:
    """Which lines have the wanted labels. A label that no line could have is refused."""
    fits = np.ones(len(table), bool)
    for label, value in wanted.items():
        if value is None:
            continue
        known = list(kinds if label == "kind" else table[label].dropna().unique())
        if str(value) not in known:
            near = nearest(str(value), known)
            hint = f"; did you mean {near!r}?" if near else ""
            raise InputError(f"no {noun} has the {label} {value!r}{hint}")
        fits &= (table[label] == str(value)).to_numpy()
    return fits
