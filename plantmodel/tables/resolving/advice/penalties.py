"""Columns that work in pairs, a cost and what it is paid for, with only one of the two filled in."""

import numpy as np

from plantmodel.tables.resolving.advice.review import Review, any_alike, filled, warn

# A table, its cost, the columns of which one must go with it, and what to write.
_PAIRS = (
    ("capacity", "overtime_cost", ("overtime",), "say in overtime how much there may be, or inf"),
    ("storage", "safety_cost", ("safety",), "write the stock to be kept in safety"),
    ("sell", "shortage", ("min", "demand"), "write what is asked for in demand, rather than in max"),
    ("limits", "under_cost", ("min",), "give it a min or, to price going above its max, use over_cost"),
    ("limits", "over_cost", ("max",), "give it a max or, to price going below its min, use under_cost"),
)


def advise(review: Review) -> None:
    for pair in _PAIRS:
        _never_paid(review, *pair)
    capacity, sales = review.grids["capacity"], review.grids["sell"]
    if filled(review.tables["capacity"], "overtime").any():
        free = (capacity["overtime"] > 0) & (capacity.origin["overtime_cost"] < 0)
        cure = "is free, and so is used like any capacity: fill in overtime_cost, with 0 if that is meant"
        review.warn_cells("capacity", free, "overtime", lambda where, _: f"the overtime of {where} {cure}")
    if (review.tables["sell"]["shortage"] == 0).any():
        pointless = (sales["shortage"] == 0) & (sales["price"] == 0) & (sales["min"] > 0)
        why = "earns nothing and costs nothing to miss, so none need be delivered: write what a unit missed "
        why += "costs, or leave shortage blank if none may be missed"
        review.warn_cells("sell", pointless, "shortage", lambda where, _: f"{where} {why}")


def _never_paid(review: Review, name: str, cost: str, bounds: tuple[str, ...], cure: str) -> None:
    """A row's cost is meant if its bound is given in any period, at any of the sites that the row is for."""
    table, grid = review.tables[name], review.grids[name]
    priced = np.isfinite(table[cost]) & (table[cost] > 0)
    if not priced.any():
        return
    bounded = np.any([(grid.origin[bound] >= 0).any(axis=1) for bound in bounds], axis=0)
    if name == "limits":  # a sum takes its bounds from any of its rows
        bounded |= any_alike(bounded, grid["limit"]) & (grid["sum_over"] > 0).any(axis=1)
    rows = np.setdiff1d(grid.origin[cost][~bounded], np.append(grid.origin[cost][bounded], -1))
    warn(table, rows[priced[rows]], cost, f"with no {' or '.join(bounds)}, this {cost} is never paid: {cure}")
