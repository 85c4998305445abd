"""What a demand means for the bounds of a sale.

    max = demand;   min = demand too, where it is firm: the objective is cost, or missing it has a price

A demand ranks with a written min or max as any two rows do: the more specific one holds. Where an item's
offer has a demand anywhere, a site or period with neither a demand nor a max has none.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.checks import faulty_cells
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.resolving.overrides import Grid, describe, site_rank

_CURES = {
    "min": "give one of them; to sell between a floor and a ceiling, write min and max and no demand",
    "max": "give one of them",
}


def is_firm(sales: Mapping[str, Any] | pd.DataFrame, objective: str) -> np.ndarray:
    priced = np.isfinite(sales.get("shortage", np.inf)) | np.isfinite(sales.get("late", np.inf))
    return np.isfinite(sales["demand"]) & (priced | (objective == "cost"))


def as_written(sales: pd.DataFrame, objective: str) -> pd.DataFrame:
    """Resolved sales without the bounds that their demand gives, so that they follow a change to it."""
    if "demand" not in sales:
        return sales
    given = sales["demand"].notna()
    implied = is_firm(sales, objective) | (given & (sales["min"] == 0))
    return sales.assign(min=sales["min"].mask(implied), max=sales["max"].mask(given))


def with_demand(table: Table, grid: Grid, names: Names, objective: str) -> Grid:
    """The sales with their bounds. `demand` is left only where no written bound overrides it."""
    grid = _with_one_late_cost(table, grid, names)
    demand, given = grid["demand"], grid.origin["demand"] >= 0
    if not given.any():
        return grid
    values, origin, overridden = dict(grid.values), dict(grid.origin), np.zeros(given.shape, bool)
    for column, meant in (("min", is_firm(grid.values, objective)), ("max", given)):
        holds = _outranks(table, grid, names, column, meant)
        values[column] = np.where(holds, demand, grid[column])
        origin[column] = np.where(holds, grid.origin["demand"], grid.origin[column])
        overridden |= meant & (values[column] != demand)

    offer = group(grid["item"], grid["offer"])[0]
    unasked = np.isin(offer, offer[given.any(axis=1)])[:, None] & (origin["max"] < 0)
    values["max"] = np.where(unasked, np.maximum(values["min"], 0), values["max"])
    values["demand"] = np.select([overridden, unasked & (values["min"] == 0)], [np.nan, 0], demand)
    return replace(grid, values=values, origin=origin)


def _outranks(table: Table, grid: Grid, names: Names, column: str, meant: np.ndarray) -> np.ndarray:
    """Where the demand holds in place of this bound."""
    rank = np.append(site_rank(table.codes["site"], names) << 1 | (table.codes["period"] != BLANK), 0)
    ours, theirs = rank[grid.origin["demand"]], rank[grid.origin[column]]
    both = meant & (grid.origin[column] >= 0)
    yields = both & (ours != theirs) & (ours & theirs == ours)
    tied = both & ~yields & ((ours == theirs) | (ours & theirs != theirs))
    for at in faulty_cells(table, grid, tied & (grid["demand"] != grid[column]), "demand", column):
        row, other = grid.origin["demand"][at], grid.origin[column][at]
        rival = "this row" if row == other else table.cite(other)
        table.flag(
            row,
            "demand",
            f"the demand {grid['demand'][at]:g} is the {column} of {describe(grid.places, *at, names)}, but "
            f"{rival} gives {grid[column][at]:g}: {_CURES[column]}",
        )
    return meant & ~yields


def _with_one_late_cost(table: Table, grid: Grid, names: Names) -> Grid:
    """What is owed is not told apart by its age, so whichever period gives the cost gives it for all."""
    origin = grid.origin["late"]
    if (origin < 0).all():
        return grid
    chosen = np.broadcast_to(origin.max(axis=1, keepdims=True), origin.shape)
    late = np.append(table["late"], np.inf)[chosen]
    for at in faulty_cells(table, grid, (origin >= 0) & (grid["late"] != late), "late"):
        table.flag(
            chosen[at],
            "late",
            f"late has one value for all periods, but for {describe(grid.places, at[0], None, names)} it is "
            f"{late[at]:g} here and {grid['late'][at]:g} on {table.cite(origin[at])}: give it once",
        )
    return replace(grid, values=grid.values | {"late": late}, origin=grid.origin | {"late": chosen})
