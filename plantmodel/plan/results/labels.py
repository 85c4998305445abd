"""A solved plant LP with its numbers beside its labels: what every result table is cut from.

The gain of a row or column is what raising its active bound by one unit adds to profit or saves in cost,

    gain = dual  (profit),     gain = -dual  (cost),

and its marginal value is that gain per unit in its own period: gain / weight.
"""

import numpy as np
import pandas as pd

from efi import Solution
from plantmodel.arrays import Floats
from plantmodel.builder.plant_lp import PlantLP

NOISE = 1e-9  # a flow or a price of this size or less is rounding error, and is shown as zero


def by_period(values: Floats, frame: pd.DataFrame) -> Floats:
    """The value of each line's period, and 1 where it has none."""
    return np.append(values, 1.0)[frame["period"].cat.codes.to_numpy()]


def column_results(model: PlantLP, solution: Solution) -> pd.DataFrame:
    """`cost` is the column's discounted part of costs - revenues, whichever the objective."""
    lp, plant, columns = model.lp, model.plant, model.columns
    level, weight = _without_noise(solution.x, len(columns)), columns["weight"].to_numpy()
    cost = -lp.cost if lp.maximize else lp.cost
    gain = _gains(model, solution.reduced_costs, len(columns))
    # A stock is an amount and not a rate, so the period's length has no part in its value.
    unit_weight = np.where(columns["kind"] == "stock", by_period(plant.discounts, columns), weight)
    return columns.assign(
        level=level,
        amount=level * by_period(plant.lengths, columns),
        min=lp.col_lower,
        max=lp.col_upper,
        unit_cost=cost / weight + 0.0,
        cost=cost * level + 0.0,
        gain=gain,
        marginal_value=gain / unit_weight,
    )


def row_results(model: PlantLP, solution: Solution) -> pd.DataFrame:
    lp, rows = model.lp, model.rows
    gain = _gains(model, solution.duals, len(rows))
    return rows.assign(
        level=_without_noise(solution.row_activity, len(rows)),
        min=lp.row_lower,
        max=lp.row_upper,
        gain=gain,
        marginal_value=gain / rows["weight"].to_numpy(),
    )


def _gains(model: PlantLP, duals: Floats | None, count: int) -> Floats:
    return _without_noise(duals if duals is None or model.lp.maximize else -duals, count)


def _without_noise(values: Floats | None, count: int) -> Floats:
    return np.full(count, np.nan) if values is None else np.where(abs(values) <= NOISE, 0.0, values)
