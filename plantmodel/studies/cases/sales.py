"""Sales while a case changes them: a demand and the bounds written beside it stay apart until the end."""

import numpy as np
import pandas as pd

from efi import InputError
from plantmodel.plant import Plant
from plantmodel.tables.resolving.demand import MARKS, as_written, settled

_BOUNDS = ("min", "max")


def written_sales(plant: Plant) -> pd.DataFrame:
    table, grid = plant.resolved("sell"), plant._checked.grids["sell"]
    if "demand" not in table:
        return table.assign(demand=np.nan, **dict.fromkeys(MARKS, False))
    return table.assign(
        **{name: grid[f"written_{name}"][grid.exists] for name in (*_BOUNDS, "demand", *MARKS)}
    )


def prepare(
    sales: pd.DataFrame, rows: np.ndarray, columns: tuple[str, ...], how: str, objective: str
) -> None:
    """A change starts from the figure that holds, and what it sets holds against the others."""
    holding = settled(sales, objective)
    for side in set(_BOUNDS).intersection(columns):
        sales.loc[rows, side], sales.loc[rows, f"{side}_holds"] = holding[side][rows], True
    if "demand" in columns and how == "value":
        sales.loc[rows, [f"{side}_holds" for side in _BOUNDS if side not in columns]] = False
    elif "demand" in columns:
        sales["demand"] = sales["demand"].mask(rows & sales["demand"].isna(), holding["demand"])
        if sales.loc[rows, "demand"].isna().all():
            raise InputError("in sell: these sales have no demand, so change their min and max")


def finished(sales: pd.DataFrame, objective: str) -> pd.DataFrame:
    return as_written(sales.assign(**settled(sales, objective)).drop(columns=list(MARKS)), objective)
