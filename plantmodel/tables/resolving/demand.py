"""What a demand means for the bounds of a sale.

    max = demand;   min = demand too, where it is firm: the objective is cost, or missing it has a price

A demand ranks with a written min or max as any two rows do: the more specific one holds. Where an item's
offer has a demand anywhere, a site or period with neither a demand nor a max has none.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.checks import faulty_cells
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.resolving.overrides import Grid, describe, site_rank

Sales: TypeAlias = Mapping[str, Any] | pd.DataFrame
# Whether a written bound holds against the demand, and whether a sale with neither demand nor max has none.
MARKS = ("min_holds", "max_holds", "expects_demand")
_CURES = {
    "min": "give one of them; to sell between a floor and a ceiling, write min and max and no demand",
    "max": "give one of them",
}


def is_firm(sales: Sales, objective: str) -> np.ndarray:
    priced = np.isfinite(sales.get("shortage", np.inf)) | np.isfinite(sales.get("late", np.inf))
    return np.isfinite(sales["demand"]) & (priced | (objective == "cost"))


def as_written(sales: pd.DataFrame, objective: str) -> pd.DataFrame:
    """Resolved sales without the bounds that their demand gives, so that they follow an edit of it."""
    if "demand" not in sales:
        return sales
    given = sales["demand"].notna()
    implied = is_firm(sales, objective) | (given & (sales["min"] == 0))
    return sales.assign(min=sales["min"].mask(implied), max=sales["max"].mask(given))


def settled(sales: Sales, objective: str) -> dict[str, np.ndarray]:
    """The min, max and demand that hold, from those that are written and their MARKS.

    A demand is left only where no written bound overrides it.
    """
    demand, firm = sales["demand"], is_firm(sales, objective)
    lower = np.where(firm & ~sales["min_holds"], demand, sales["min"])
    asked, open_ended = ~np.isnan(demand), ~sales["max_holds"]
    unasked = sales["expects_demand"] & open_ended & ~asked
    upper = np.select([asked & open_ended, unasked], [demand, np.maximum(lower, 0)], sales["max"])
    whole = (upper == demand) & (~firm | (lower == demand))
    return {
        "min": lower,
        "max": upper,
        "demand": np.select([whole, unasked & (lower == 0)], [demand, 0], np.nan),
    }


def with_demand(table: Table, grid: Grid, names: Names, objective: str) -> Grid:
    """The sales with the figures that hold. What they were settled from is kept as `written_...`."""
    grid = _with_one_late_cost(table, grid, names)
    given = grid.origin["demand"] >= 0
    if not given.any():
        return grid
    written, origin = {name: grid[name] for name in ("min", "max", "demand")}, dict(grid.origin)
    for side, meant in (("min", is_firm(grid.values, objective)), ("max", given)):
        holds = written[f"{side}_holds"] = _outranks_demand(table, grid, names, side, meant)
        origin[side] = np.where(meant & ~holds, origin["demand"], origin[side])
    offer = group(grid["item"], grid["offer"])[0]
    written["expects_demand"] = np.isin(offer, offer[given.any(axis=1)])[:, None] & (origin["max"] < 0)
    values = grid.values | settled(grid.values | written, objective)
    return replace(
        grid, values=values | {f"written_{name}": written[name] for name in written}, origin=origin
    )


def _outranks_demand(table: Table, grid: Grid, names: Names, column: str, meant: np.ndarray) -> np.ndarray:
    """Where a more specific row gives this bound. A tie is an error where the demand is `meant` too."""
    rank = np.append(site_rank(table.codes["site"], names) << 1 | (table.codes["period"] != BLANK), 0)
    ours, theirs = rank[grid.origin["demand"]], rank[grid.origin[column]]
    both = (grid.origin["demand"] >= 0) & (grid.origin[column] >= 0)
    outranks = both & (ours != theirs) & (ours & theirs == ours)
    tied = both & meant & ~outranks & ((ours == theirs) | (ours & theirs != theirs))
    for at in faulty_cells(table, grid, tied & (grid["demand"] != grid[column]), "demand", column):
        row, other = grid.origin["demand"][at], grid.origin[column][at]
        rival = "this row" if row == other else table.cite(other)
        table.flag(
            row,
            "demand",
            f"the demand {grid['demand'][at]:g} is the {column} of {describe(grid.places, *at, names)}, but "
            f"{rival} gives {grid[column][at]:g}: {_CURES[column]}",
        )
    return outranks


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
