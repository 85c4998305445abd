"""The maxima that hold the plan back, ranked by gain x size: that is money, whatever the unit.

What a written zero shuts is not in the LP, and a price at zero could be any that is high enough. So all
that is shut is opened by a crack and solved again from the plan's basis, which prices its first unit.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from efi import Solution, Status
from plantmodel.builder.labels import positions
from plantmodel.builder.plant_lp import PlantLP, reopened
from plantmodel.plan.results.labels import beside, column_results, named, row_results
from plantmodel.plan.results.settled import settled
from plantmodel.solving.side_solves import solve_or_stop
from plantmodel.solving.starts import carried_basis, carried_values

_KINDS = {
    "capacity": "capacity",
    "limit": "limit",
    "run": "process",
    "buy": "supply",
    "ship": "lane",
    "stock": "storage",
    "store": "storage",
    "overtime": "overtime",
    "blend": "blend",
    "life": "shelf life",
}
_CRACK = 1e-4  # of the greatest use: well above the solver's tolerance, and too little to change the plan
_LEAST_SECONDS = 10.0  # for the second solve, which gets as long as the first took if that is more


def binding_maxima(columns: pd.DataFrame, rows: pd.DataFrame, shut: pd.DataFrame | None) -> pd.DataFrame:
    """Period by period, each with the `gain` from 1% more."""
    rows = rows[rows["kind"].isin(list(_KINDS))]
    enlarged = rows["kind"].isin(["capacity", "store"]) * beside(rows, columns, "expanded", "level")
    size = rows["max"] + enlarged
    if (ageing := rows["kind"] == "life").any():
        size = size.mask(ageing, beside(rows, columns, "stock", "level"))
    columns = columns[columns["kind"].isin(list(_KINDS)) & (columns["min"] < columns["max"])]
    lines = pd.concat([rows.assign(max=size), columns, shut], ignore_index=True).astype({"kind": "category"})
    lines = lines[np.isfinite(lines["max"])]
    size = lines["max"].abs().mask(lines["max"] == 0, np.nan_to_num(_greatest_use(lines, lines, "site")))
    lines = lines.assign(gain=0.01 * lines["gain"] * size)[lines["gain"] > 0]
    table = named(lines, "name", "kind", "component", "site", "period", "marginal_value", "gain")
    label = table["name"].mask(table["kind"] == "blend", table["component"] + " in " + table["name"])
    return table.assign(label=label, what=table["kind"].map(_KINDS).astype(str))


def bottleneck_table(model: PlantLP, maxima: pd.DataFrame) -> pd.DataFrame:
    table = maxima.assign(kind=maxima["what"], name=maxima["label"])
    table = table.groupby(["kind", "name", "site"], sort=False, as_index=False).agg(
        periods=("period", "nunique"),
        first=("period", "first"),
        marginal_value=("marginal_value", "mean"),
        gain_from_1_percent=("gain", "sum"),
    )
    table.loc[table.pop("first") == "", "periods"] = len(model.plant.periods)
    return table.sort_values("gain_from_1_percent", ascending=False, kind="stable", ignore_index=True)


def shut_results(
    model: PlantLP, solution: Solution, columns: pd.DataFrame, rows: pd.DataFrame, relaxed: bool
) -> pd.DataFrame | None:
    """The results of the rows and columns that are shut, if there are any."""
    wider = reopened(model)
    if wider is model:
        return None
    lp, cracks = wider.lp, []
    for lines, upper, before in (
        (wider.rows, lp.row_upper, rows),
        (wider.columns, lp.col_upper, columns),
    ):
        shut = (upper == 0) & (positions(before, lines) < 0) & lines["kind"].isin(list(_KINDS))
        shut &= ~lines["kind"].isin(["life", "limit"])  # these are new only because their flows are
        cracks.append(np.where(shut, _CRACK * np.nan_to_num(_greatest_use(lines, before), nan=1.0), 0.0))
    if not any(crack.any() for crack in cracks):
        return None
    cracked = replace(
        wider, lp=lp.replace(row_upper=lp.row_upper + cracks[0], col_upper=lp.col_upper + cracks[1])
    )
    if lp.is_discrete and solution.x is not None:
        cracked = settled(cracked, carried_values(solution.x, model, wider), relaxed)
    opened = solve_or_stop(
        cracked.lp,
        basis=solution.basis and carried_basis(solution.basis, model, wider),
        time_limit=max(_LEAST_SECONDS, solution.statistics.seconds),
    )
    if opened.status != Status.optimal:
        return None
    shut = pd.concat(
        [row_results(wider, opened)[cracks[0] > 0], column_results(wider, opened)[cracks[1] > 0]]
    )
    held = np.append(np.zeros(np.count_nonzero(cracks[0]), bool), cracked.lp.col_upper[cracks[1] > 0] == 0)
    return shut[~held].assign(level=0.0)  # a decision may hold a flow at zero all the same


def _greatest_use(lines: pd.DataFrame, results: pd.DataFrame, *labels: str) -> np.ndarray:
    """The most that the plan uses of each line's thing, or NaN. Its max may be just a large number."""
    keys = ["kind", "name", *labels]
    used = results[results["level"] > 0].groupby(keys, observed=True)["level"].max()
    return used.reindex(pd.MultiIndex.from_frame(lines[keys])).to_numpy(float)
