"""How far each price or cost can move, all else held, before the plan's flows change.

A column's cost in the LP is its unit cost times its weight, negated for a revenue and again under profit.
"""

import numpy as np
import pandas as pd

from efi import Solution
from plantmodel.arrays import Floats
from plantmodel.builder.kinds import BASIC_COLUMNS, SLACKS
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.labels import cut
from plantmodel.plan.results.ranges import Wanted, chosen

_COSTED = (*BASIC_COLUMNS, *SLACKS, "owed")  # the kinds of flow that have a price or a cost per unit
_SAME_FLOW = 1e-7  # two solvers' flows that differ by less, relatively or absolutely, are one


def priced_columns(columns: pd.DataFrame, wanted: Wanted) -> pd.DataFrame:
    lines = columns[columns["kind"].isin(_COSTED)]
    return lines[chosen(lines, wanted, _COSTED, "price or cost")]


def cost_range_table(
    model: PlantLP, columns: pd.DataFrame, lines: pd.DataFrame, vertex: Solution | None, ranges: Floats | None
) -> pd.DataFrame:
    """For some `lines` of `columns`, whose `ranges` are those at the `vertex`.

    Where plans tie, that may not be this plan. Its range holds for this plan too if they agree on that flow.
    """
    rare = [label for label in ("to", "offer", "component") if columns[label].notna().any()]
    table = cut(lines, {label: label for label in ("kind", "name", *rare, "site", "period")})
    index, level, weight = lines.index.to_numpy(), lines["level"].to_numpy(), lines["weight"].to_numpy()
    is_sale = (lines["kind"] == "sell").to_numpy()
    down = up = np.full(len(lines), np.nan)
    if ranges is not None:
        assert vertex is not None and vertex.x is not None
        low, high = ranges.T
        agreed = np.isclose(vertex.x[index], level, rtol=_SAME_FLOW, atol=_SAME_FLOW)
        cost = np.where(agreed, model.lp.cost[index], np.nan)
        below, above = np.maximum(cost - low, 0.0) / weight, np.maximum(high - cost, 0.0) / weight
        rises_with_it = is_sale == model.lp.maximize
        down, up = np.where(rises_with_it, below, above), np.where(rises_with_it, above, below)
    return table.assign(
        value=level,
        reduced_cost=lines["gain"].to_numpy() / weight,
        coefficient=lines["unit_cost"].to_numpy() * np.where(is_sale, -1, 1) + 0.0,
        allowable_decrease=down,
        allowable_increase=up,
    )
