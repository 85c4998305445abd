"""A column for each flow, at each place and in each period where it can be other than zero."""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.builder.rows.capacities import lacks_equipment
from plantmodel.builder.rows.horizon import arrives_late
from plantmodel.tables.limits import check_size
from plantmodel.tables.schema import FLOWS

Bound = np.ndarray | float


def add_columns(draft: Draft) -> None:
    run, buy, sell, ship, stock, blend, expand, *_ = (draft.grids[table] for table, _, _ in FLOWS.values())
    check_size(len(blend) * draft.periods, "blend columns")
    _add_flow(draft, "run", run["cost"], run["min"], run["max"], idle=lacks_equipment(draft))
    _add_flow(draft, "buy", buy["price"], buy["min"], buy["max"])
    _add_flow(draft, "sell", -sell["price"], sell["min"], sell["max"])
    _add_flow(draft, "ship", ship["cost"], ship["min"], ship["max"], idle=arrives_late(draft))
    lower, upper = stock["min"].copy(), stock["max"].copy()
    lower[:, -1] = np.maximum(lower[:, -1], stock["final_min"][:, -1])
    upper[:, -1] = np.minimum(upper[:, -1], stock["final_max"][:, -1])
    _add_flow(draft, "stock", stock["cost"], lower, upper)
    _add_flow(draft, "blend", blend["cost"], 0.0, np.inf)
    _add_flow(draft, "expand", expand["cost"], 0.0, expand["max"])


def _add_flow(
    draft: Draft, kind: str, cost: np.ndarray, lower: Bound, upper: Bound, idle: np.ndarray | bool = False
) -> None:
    """Columns that must be zero are left out, unless their own bounds forbid zero."""
    table, name, site = FLOWS[kind]
    grid = draft.grids[table]
    shut = False if draft.keep_shut else (lower == 0) & (upper == 0)
    zero = shut | (idle & (lower <= 0) & (upper >= 0))
    present = np.broadcast_to(grid.exists & ~np.asarray(zero), (len(grid), draft.periods))
    weight = np.cumsum(draft.weight[::-1])[::-1] if kind == "expand" else draft.weight
    labels = grid.places | {"name": grid[name], "site": grid[site]}
    draft.flow[kind] = draft.columns.add(
        kind, present, labels, weight=weight, cost=cost * weight, lower=lower, upper=upper
    )
