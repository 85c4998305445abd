"""Flows that are on or off, or come in steps. `on` is 0 or 1, and `steps` a whole number.

in_steps    flow = step * steps, or step * on where there is room for one step only
min_if_on   flow >= min_if_on * on
after       the earlier offer >= its max * on
order       on <= the earlier offer's on, where it has one

That a flow is zero when it is off needs a bound on the flow, and is left to `ties`.
"""

import numpy as np

from plantmodel.builder.draft import Draft, Tie, labels_of
from plantmodel.builder.rows.starts import add_starts, is_timed
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.resolving.overrides import Grid
from plantmodel.tables.resolving.switches import (
    counted_places,
    earlier_offers,
    firm_min,
    has_setup,
    is_given,
    is_one_step,
    up_to_step,
)
from plantmodel.tables.schema import FLOWS, RUNS, SWITCHED, YES_OR_NO


def add_switches(draft: Draft) -> None:
    for flow in SWITCHED:
        grid = draft.grids[FLOWS[flow][0]]
        if (
            is_given(grid, *YES_OR_NO, *RUNS, "after")
            or draft.checked.terms[flow].counts.any()
            or (flow == "run" and is_given(draft.grids["equipment"], "setup"))
        ):
            _add_switch(draft, flow, grid)
        else:
            draft.flow[f"{flow}_on"] = np.broadcast_to(np.int32(-1), grid.exists.shape)
    if is_given(draft.grids["processes"], *RUNS):
        add_starts(draft)


def _add_switch(draft: Draft, flow: str, grid: Grid) -> None:
    labels, flows, step = labels_of(grid), draft.flow[flow], grid["step"]
    switched, forced = _needs_switch(draft, flow, grid), firm_min(grid) > 0
    on = draft.add_columns(f"{flow}_on", switched, labels, grid["fixed_cost"], forced.astype(float), 1.0)

    own = switched & is_one_step(grid)
    stepped = (step > 0) & (flows >= 0) & ~own
    steps = draft.add_columns(f"{flow}_steps", stepped, labels, 0.0)
    rows = draft.add_rows(f"{flow}_in_steps", stepped | own, labels, 0.0, 0.0, spec=step)
    draft.put(rows, flows, 1)
    draft.put(rows, np.where(own, on, steps), -step)

    least = up_to_step(grid["min_if_on"], step) if draft.tied else grid["min_if_on"]
    binding = switched & (least > _implied_size(draft, grid, own * step))
    rows = draft.add_rows(f"{flow}_min_if_on", binding, labels, lower=0.0, spec=grid["min_if_on"])
    draft.put(rows, flows, 1)
    draft.put(rows, on, -least)

    tied = switched & (flows >= 0) & ~own & ~forced
    draft.ties.append(Tie(f"{flow}_if_on", flow, np.arange(len(grid)), labels, np.where(tied, on, -1)))
    if is_given(grid, "after"):
        _add_after(draft, flow, grid)


def _needs_switch(draft: Draft, flow: str, grid: Grid) -> np.ndarray:
    """A flow may be on although it is zero, so some switches matter even where nothing can flow."""
    flowing = draft.flow[flow] >= 0
    holds_back = (grid["fixed_cost"] > 0) | (grid["min_if_on"] > _implied_size(draft, grid, grid["step"]))
    matters = (grid["fixed_cost"] < 0) | counted_places(grid, draft.checked.terms[flow])
    if "after" in grid.values:
        holds_back |= grid["after"] != BLANK
    if flow == "run":
        holds_back |= has_setup(draft.grids)
        matters |= is_timed(grid) & (flowing.any(axis=1, keepdims=True) | (grid["initially_on"][:, :1] == 1))
    return grid.exists & ((holds_back & flowing) | matters)


def _implied_size(draft: Draft, grid: Grid, step: np.ndarray) -> np.ndarray | float:
    """What other rules make a flow that is on reach anyway."""
    return np.maximum(firm_min(grid), step) if draft.tied else 0.0


def _add_after(draft: Draft, flow: str, grid: Grid) -> None:
    """An offer with a max of 0 is passed over, so that the next one waits for the one before that."""
    earlier, period = earlier_offers(grid), np.arange(draft.periods)
    while (empty := (earlier >= 0) & (grid["max"][earlier, period] <= 0)).any():
        earlier = np.where(empty, earlier[earlier, period], earlier)
    on, labels, most = draft.flow[f"{flow}_on"], labels_of(grid), grid["max"][earlier, period]
    waiting = (earlier >= 0) & (on >= 0)
    rows = draft.add_rows(f"{flow}_after", waiting, labels, lower=0.0, spec=most)
    draft.put(rows, draft.flow[flow][earlier, period], 1)
    draft.put(rows, on, -most)
    rows = draft.add_rows(f"{flow}_order", waiting & (on[earlier, period] >= 0), labels, upper=0.0)
    draft.put(rows, on, 1)
    draft.put(rows, on[earlier, period], -1)
