"""Marginal values, with how far each holds: for as long as the optimal basis stays feasible."""

import numpy as np
import pandas as pd

import efi
from efi import BasisStatus, InputError, Solution
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.hints import nearest
from plantmodel.plan.results.labels import cut

_SAME_PRICE = 1e-6  # relative: two solvers' duals that differ by less are one price
_NO_PRICE = 1e-7  # absolute: what a solver may leave of a dual that is zero
_VALUED = (
    "capacity spec_min spec_max limit demand safety life store share_min share_max declared_min declared_max"
)
_KINDS = {"balance": "item"} | {kind: kind for kind in _VALUED.split()}


def marginal_table(
    model: PlantLP, rows: pd.DataFrame, vertex: Solution | None, wanted: dict[str, str | None]
) -> pd.DataFrame:
    """`vertex` is an optimal solution with a basis. A price that is not its price gets no range."""
    rare = [label for label in ("offer", "component") if rows[label].notna().any()]
    labels = ("kind", "name", "quality", *rare, "site", "period", "marginal_value")
    table = cut(rows, {label: label for label in labels})
    table["kind"] = table["kind"].map(_KINDS)
    table = table[_chosen(table, wanted)]
    rows = rows.loc[table.index]
    down = up = np.full(len(table), np.nan)
    if vertex is not None and vertex.duals is not None and vertex.basis is not None:
        low, high = efi.ranging(model.lp, vertex, rows=table.index.to_numpy(), columns=[]).rhs.T
        # The range is that of one bound. A slack row's is open on the side of that bound.
        status = vertex.basis.row_status[table.index]
        of_max = np.where(status == BasisStatus.BASIC, high == np.inf, status == BasisStatus.AT_UPPER)
        bound = np.where(of_max, rows["max"], rows["min"])
        gain = vertex.duals[table.index] * (1 if model.lp.maximize else -1)
        agreed = np.isclose(gain, rows["gain"], rtol=_SAME_PRICE, atol=_NO_PRICE)
        bound = np.where(agreed & np.isfinite(bound), bound, np.nan)
        down, up = np.maximum(bound - low, 0.0), np.maximum(high - bound, 0.0)
    # To have more of an item is to lower its balance's right-hand side.
    item = (table["kind"] == "item").to_numpy()
    return table.assign(
        marginal_value=table["marginal_value"] * np.where(item, -1, 1) + 0.0,
        allowable_decrease=np.where(item, up, down),
        allowable_increase=np.where(item, down, up),
    ).reset_index(drop=True)


def _chosen(table: pd.DataFrame, wanted: dict[str, str | None]) -> pd.Series:
    chosen = table["kind"].notna()
    for label, value in wanted.items():
        if value is None:
            continue
        known = list(_KINDS.values() if label == "kind" else table[label].unique())
        if str(value) not in known:
            near = nearest(str(value), known)
            hint = f"; did you mean {near!r}?" if near else ""
            raise InputError(f"no marginal value has the {label} {value!r}{hint}")
        chosen &= table[label] == str(value)
    return chosen
