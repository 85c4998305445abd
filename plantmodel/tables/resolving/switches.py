"""What the yes/no columns mean once rows are set side by side, and where they contradict each other."""

from collections.abc import Callable

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.checks import faulty_cells
from plantmodel.tables.resolving.indexing import join
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.resolving.overrides import Grid, describe
from plantmodel.tables.resolving.terms import Terms
from plantmodel.tables.schema import FLOWS, RUNS, SWITCHED, YES_OR_NO

_WHOLE = 1e-9  # a number of steps that is this near a whole one, for its size, is that number: 0.3 / 0.1
_FORWARDS = "is switched on and off or comes in steps, so its min cannot be negative"

# Flags cells of a table at the rows that gave them a column, with words for one such cell.
Refuse = Callable[[str, np.ndarray, str, Callable[[str, tuple[int, int]], str]], None]


def down_to_step(bound: np.ndarray, step: np.ndarray | float) -> np.ndarray:
    """The largest multiple within the bound. A step of 0 is none."""
    size = np.where(step > 0, step, 1.0)
    steps = bound / size
    return np.where(step > 0, np.floor(steps * (1 + _WHOLE * np.sign(steps))) * size, bound)


def up_to_step(bound: np.ndarray, step: np.ndarray) -> np.ndarray:
    return 0.0 - down_to_step(-bound, step)


def least_if_on(grid: Grid) -> np.ndarray:
    """The smallest flow above zero that its min, min_if_on and step allow."""
    return up_to_step(np.maximum(np.maximum(firm_min(grid), grid["min_if_on"]), grid["step"]), grid["step"])


def is_one_step(grid: Grid) -> np.ndarray:
    """A flow with room for no second step is a yes/no decision itself: it is on only when it flows."""
    return (grid["step"] > 0) & (down_to_step(grid["max"], grid["step"]) <= grid["step"])


def firm_min(grid: Grid) -> np.ndarray:
    """The min that may not be missed."""
    if "shortage" in grid.values:
        return np.where(np.isfinite(grid["shortage"]), np.minimum(grid["min"], 0), grid["min"])
    return grid.values.get("min", np.zeros(grid.exists.shape))


def is_given(grid: Grid, *columns: str) -> bool:
    return any((grid.origin[column] >= 0).any() for column in columns if column in grid.origin)


def earlier_offers(grid: Grid) -> np.ndarray:
    """For each cell of buy or sell, the place of the offer that its `after` names, or -1."""
    place, period = np.nonzero(grid["after"] != BLANK)
    named = [grid["item"][place], grid["site"][place], grid["after"][place, period].astype(int)]
    cell, other = join(named, [grid["item"], grid["site"], grid["offer"]], "offers that follow others")
    earlier = np.full(grid.exists.shape, -1)
    earlier[place[cell], period[cell]] = np.where(grid.exists[other, period[cell]], other, -1)
    return earlier


def check_switches(
    tables: dict[str, Table], grids: dict[str, Grid], terms: dict[str, Terms], names: Names
) -> None:
    def refuse(
        name: str, faulty: np.ndarray, column: str, say: Callable[[str, tuple[int, int]], str]
    ) -> None:
        table, grid = tables[name], grids[name]
        for at in faulty_cells(table, grid, faulty, column):
            table.flag(grid.origin[column][at], column, say(describe(grid.places, *at, names), at))

    for flow in SWITCHED:
        name = FLOWS[flow][0]
        if is_given(grids[name], "min_if_on", "step"):
            _check_sizes(name, grids[name], refuse)
        if is_given(grids[name], "after"):
            _check_after(name, grids[name], names, refuse)
        if is_given(grids[name], "min") and (backwards := grids[name]["min"] < 0).any():
            switched = _is_discrete(flow, grids, terms[flow])
            refuse(name, backwards & switched, "min", lambda where, _: f"{where} {_FORWARDS}")

    run, owned = grids["processes"], grids["capacity"]
    first = f"initially_on belongs to the first period, {names.of['period'][0]}, but this row is for"
    too_late = run["initially_on"] > run["initially_on"][:, :1]
    refuse("processes", too_late, "initially_on", lambda _, at: f"{first} {names.of['period'][at[1]]}")
    owing = (owned["capacity"] < 0) & ~np.isnan(owned["fixed_cost"])
    cure = "has a fixed_cost, so it may be closed, and its capacity cannot be negative"
    refuse("capacity", owing, "capacity", lambda where, _: f"{where} {cure}")

    listed = tables["terms"]
    uncountable = (listed["count"] == "yes") & ~np.isin(listed["flow"], [*SWITCHED, "open"])
    cure = f"is never on or off: count is for the flows {', '.join(SWITCHED)} and open"
    listed.flag_all(uncountable, "count", lambda row: f"the flow {quoted(listed['flow'][row])} {cure}")


def _check_sizes(name: str, grid: Grid, refuse: Refuse) -> None:
    """A flow that can only be off is an error where its min keeps it on."""
    lower, upper = firm_min(grid), grid["max"]
    stuck, above = (lower > 0) & (lower <= upper), grid["min_if_on"] > upper
    refuse(
        name,
        stuck & above,
        "min_if_on",
        lambda where, at: (
            f"min_if_on {grid['min_if_on'][at]:g} is above max {upper[at]:g}, for {where}, "
            f"which cannot be off, as it must be at least {lower[at]:g}"
        ),
    )
    refuse(
        name,
        stuck & ~above & (least_if_on(grid) > down_to_step(upper, grid["step"])),
        "step",
        lambda where, at: (
            f"no multiple of the step {grid['step'][at]:g} lies between "
            f"{max(lower[at], grid['min_if_on'][at]):g} and {upper[at]:g}, the least and the most for {where}"
        ),
    )


def _check_after(name: str, grid: Grid, names: Names, refuse: Refuse) -> None:
    earlier, period = earlier_offers(grid), np.arange(grid.exists.shape[1])
    # After as many steps back as there are offers, only those that wait on a circle are still on their way.
    far = earlier
    for _ in range(len(names.of["offer"]).bit_length()):
        far = np.where(far >= 0, far[far, period], -1)
    circling = np.zeros(earlier.shape, bool)
    circling[far[far >= 0], np.nonzero(far >= 0)[1]] = True
    itself = earlier == np.arange(len(grid))[:, None]
    for faulty, complaint in (
        (
            (grid["after"] != BLANK) & (earlier < 0),
            "which is not on offer for that item, site and period: add its row, with a max of 0 if need be",
        ),
        (itself, "which is itself: name the offer that must be used up first"),
        (circling & ~itself, "which in turn waits for it: leave after blank for the first offer"),
        (
            (earlier >= 0) & ~circling & np.isinf(grid["max"][earlier, period]),
            "which has no max, and so is never used up: give it one",
        ),
    ):

        def say(where: str, at: tuple[int, int], complaint: str = complaint) -> str:
            return f"{where} comes after {quoted(names.of['offer'][int(grid['after'][at])])}, {complaint}"

        refuse(name, faulty, "after", say)


def _is_discrete(flow: str, grids: dict[str, Grid], terms: Terms) -> np.ndarray:
    grid = grids[FLOWS[flow][0]]
    discrete = counted_places(grid, terms) | ((grid["after"] != BLANK) if "after" in grid.values else False)
    for column in (*YES_OR_NO, *(RUNS if flow == "run" else ())):
        discrete = discrete | (grid[column] != 0)
    return discrete | has_setup(grids) if flow == "run" else discrete


def counted_places(grid: Grid, terms: Terms) -> np.ndarray:
    """As a column: the places at which a limit counts whether the flow is on."""
    return np.isin(np.arange(len(grid)), terms.place[terms.counts])[:, None]


def has_setup(grids: dict[str, Grid]) -> np.ndarray:
    """Where a process takes time to set up, on any equipment."""
    needs, run = grids["equipment"], grids["processes"]
    timed = np.zeros(run.exists.shape, bool)
    if is_given(needs, "setup"):
        entry, place = join([needs["process"], needs["site"]], [run["process"], run["site"]], "set-ups")
        np.logical_or.at(timed, place, needs["setup"][entry] > 0)
    return timed
