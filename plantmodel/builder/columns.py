"""A column for each flow, at each place and in each period where it can be other than zero."""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of
from plantmodel.builder.rows.capacities import Equipment, lacks_equipment
from plantmodel.builder.rows.declared import declared_qualities
from plantmodel.builder.rows.demands import may_be_short, may_owe
from plantmodel.builder.rows.horizon import ends_late
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.checks import expandable_stores
from plantmodel.tables.resolving.overrides import Grid

Bound = np.ndarray | float
Cells = np.ndarray | bool


def add_columns(draft: Draft, equipment: Equipment) -> None:
    run, buy, ship, blend, expand, arrive = (
        draft.grids[table] for table in ("processes", "buy", "lanes", "blends", "expansion", "arrivals")
    )
    check_size(len(blend) * draft.periods, "blend columns")
    cannot_run = lacks_equipment(draft, equipment) | ends_late(draft, run)
    _add_flow(draft, "run", run, run["cost"], run["min"], run["max"], idle=cannot_run)
    _add_flow(draft, "buy", buy, buy["price"], buy["min"], buy["max"])
    _add_sales(draft)
    _add_flow(draft, "ship", ship, ship["cost"], ship["min"], ship["max"], idle=ends_late(draft, ship))
    _add_stocks(draft)
    _add_flow(draft, "blend", blend, blend["cost"], blend["min"], blend["max"])
    _add_flow(draft, "expand", expand, expand["cost"], 0.0, expand["max"])
    _add_flow(draft, "arrive", arrive, 0.0, arrive["amount"], arrive["amount"])


def _add_sales(draft: Draft) -> None:
    """A sale that may be short is bounded by its row. A late one has a line wherever it may be delivered."""
    sell = draft.grids["sell"]
    soft, late = may_be_short(sell), np.roll(may_owe(sell), 1, axis=1)
    lower, upper = np.where(soft, 0, sell["min"]), np.select([soft, sell.exists], [np.inf, sell["max"]], 0)
    _add_flow(draft, "sell", sell, -sell["price"], lower, upper, needed=late)


def _add_stocks(draft: Draft) -> None:
    """A store that may be expanded is bounded by its row."""
    stock = draft.grids["storage"]
    lower, upper = stock["min"].copy(), stock["max"].copy()
    upper[expandable_stores(draft.grids, draft.checked.names)] = np.inf
    lower[:, -1] = np.maximum(lower[:, -1], stock["final_min"][:, -1])
    upper[:, -1] = np.minimum(upper[:, -1], stock["final_max"][:, -1])
    _add_flow(draft, "stock", stock, stock["cost"], lower, upper, needed=stock["safety"] > 0)


def _add_flow(
    draft: Draft,
    kind: str,
    grid: Grid,
    cost: Bound,
    lower: Bound,
    upper: Bound,
    idle: Cells = False,
    needed: Cells = False,
) -> None:
    """Columns that must be zero are left out, unless their own bounds forbid zero."""
    shut = (lower == 0) & (upper == 0) & ~_is_kept_though_shut(draft, kind, grid)
    zero = shut | (idle & (lower <= 0) & (upper >= 0))
    present = np.broadcast_to(grid.exists & ~np.asarray(zero) | needed, (len(grid), draft.periods))
    draft.add_columns(kind, present, labels_of(grid), cost, lower, upper)


def _is_kept_though_shut(draft: Draft, kind: str, grid: Grid) -> np.ndarray:
    """Not one that carries a declared quality: that would then be held in more places, in another problem."""
    if not draft.keep_shut or kind not in ("blend", "ship", "stock"):
        return np.array(draft.keep_shut)
    declared = draft.grids["qualities"]["item"][declared_qualities(draft)]
    return ~np.isin(grid["component" if kind == "blend" else "item"], declared)[:, None]
