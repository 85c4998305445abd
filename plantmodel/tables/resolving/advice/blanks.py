"""A price, cost, max or capacity that is given for some periods or sites, and left blank for others.

A blank that falls back on a more general row is no gap. A general row that is blank, under a few overrides,
is how exceptions are written; so a gap there counts only if the overrides fill most of the cells.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from plantmodel.output.words import counted, listed
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import Review, any_alike, first_of_each, largest_alike, warn
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.resolving.overrides import Grid, describe
from plantmodel.tables.schema import SITE_COLUMNS


class Doubt(NamedTuple):
    """The share of figures that must be exceeded by those given, for a blank among them to be a slip."""

    side_by_side: float  # where each has a row of its own
    under_overrides: float  # where the blank is a general row's


_ALWAYS, _NEVER = Doubt(0, 0), Doubt(1, 1)
_IF_LISTED, _IF_USUAL, _IF_MOST = Doubt(0, 1 / 2), Doubt(1 / 3, 1 / 2), Doubt(1 / 2, 1 / 2)
_ONLY_IF_LISTED = Doubt(0, 1)
# For each column, the doubt among periods and among sites. Only a sale is expected to have a max everywhere.
_DOUBTS = {
    ("buy", "price"): (_ALWAYS, _ALWAYS),
    ("sell", "price"): (_ALWAYS, _ALWAYS),
    **{(name, "cost"): (_IF_LISTED, _IF_LISTED) for name in ("processes", "lanes", "storage", "blends")},
    ("expansion", "cost"): (_ALWAYS, _ALWAYS),
    ("sell", "max"): (_IF_LISTED, _IF_LISTED),
    ("buy", "max"): (_IF_USUAL, _IF_MOST),
    **{(name, "max"): (_IF_MOST, _NEVER) for name in ("processes", "lanes", "storage", "expansion")},
    ("capacity", "capacity"): (_ONLY_IF_LISTED, _ONLY_IF_LISTED),
}
_LAST_RESORT = 0.1  # an unlimited offer that is this much worse than all the limited ones is meant


def advise(review: Review) -> None:
    for (name, column), doubts in _DOUBTS.items():
        cells = review.tables[name][column]
        if np.isnan(cells).any() and np.isfinite(cells).any():
            _gaps(review, name, column, *doubts)


def _gaps(review: Review, name: str, column: str, among_periods: Doubt, among_sites: Doubt) -> None:
    table, grid = review.tables[name], review.grids[name]
    blank = grid.exists & (grid.origin[column] < 0)
    if not blank.any():
        return
    subject = group(*(codes for key, codes in grid.places.items() if key not in SITE_COLUMNS))[0]
    given = (grid.origin[column] >= 0) & np.isfinite(grid[column]) & (grid[column] != 0)
    blank &= _matters(review, name, column, given, subject)
    figures, blanks = given.sum(axis=1), blank.sum(axis=1)
    if not (any_alike(figures > 0, subject) & (blanks > 0)).any():
        return

    place, row = _rows_of_places(table, grid, review.names)
    all_periods = np.isin(np.arange(len(grid)), place[table.codes["period"][row] == BLANK])
    in_time = _doubted(figures, blanks, all_periods, among_periods)
    full, empty = figures > blanks, (blanks > 0) & (grid.origin[column] < 0).all(axis=1)
    overridden = np.isin(np.arange(len(grid)), place[any_alike(full[place], row)])
    full_sites, empty_sites = (np.bincount(subject, places)[subject] for places in (full, empty))
    in_space = empty & _doubted(full_sites, empty_sites, overridden, among_sites)
    if column == "max" and in_space.any():
        in_space &= ~_is_last_resort(review, name, full, subject)

    # Each subject's first gap is shown at the row that comes closest to it.
    period = table.codes["period"][row]
    dated, shown = period == blank.argmax(axis=1)[place], first_of_each(in_time | in_space, subject)
    pairs = np.append(np.flatnonzero(dated), np.flatnonzero(period == BLANK))
    pairs = pairs[first_of_each(np.isin(place[pairs], shown), place[pairs])]
    gaps = dict(zip(row[pairs].tolist(), place[pairs].tolist(), strict=True))

    def say(gap: int) -> str:
        at = gaps[gap]
        peer = at if in_time[at] else np.argmax(full & (subject == subject[at]))
        periods = [review.names.of["period"][period] for period in np.flatnonzero(blank[at])]
        where = describe(grid.places, at, None, review.names) + f" in {listed(periods)}" * bool(in_time[at])
        others = int(((in_time | in_space) & (subject == subject[at])).sum()) - 1
        where += f" (and at {counted(others, 'more place')})" if others else ""
        means, meant = ("no limit", "inf") if column == "max" else ("0", "0")
        return (
            f"the {column} of {where} is blank, which means {means}, although "
            f"{table.cite(grid.origin[column][peer][given[peer]][0])} gives one for another "
            f"{'period' if in_time[at] else 'lane' if name == 'lanes' else 'site'}: "
            f"fill it in, with {meant} if that is meant"
        )

    warn(table, sorted(gaps), column, say)


def _doubted(figures: np.ndarray, blanks: np.ndarray, overridden: np.ndarray, doubt: Doubt) -> np.ndarray:
    share = np.where(overridden, doubt.under_overrides, doubt.side_by_side)
    return (blanks > 0) & (figures > share * (figures + blanks))


def _matters(review: Review, name: str, column: str, given: np.ndarray, subject: np.ndarray) -> np.ndarray:
    """The cells in which a blank could change the plan."""
    grid = review.grids[name]
    if name == "capacity":
        expansion, sites = review.grids["expansion"], len(review.names.of["site"])
        built = np.isin(
            grid["equipment"] * sites + grid["site"], expansion["equipment"] * sites + expansion["site"]
        )
        return ~built[:, None] & (grid["overtime"] == 0)
    if column == "max":
        return np.isinf(grid["max"]) & (grid["price"] > 0 if name == "sell" else True)
    is_open = grid["max"] > 0
    if column != "price" or (name == "sell" and review.setting("objective") == "profit"):
        return is_open
    # What must be delivered or taken anyway needs no price, unless its like has one.
    duty = grid["min"] > 0 if name == "sell" else grid["min"] == grid["max"]
    return is_open & (~duty | any_alike((given & duty).any(axis=1), subject)[:, None])


def _is_last_resort(review: Review, name: str, limited: np.ndarray, subject: np.ndarray) -> np.ndarray:
    """The places with a much worse price than the limited ones, or an open market beside firm demands."""
    grid = review.grids[name]
    price = (grid["price"] * grid.exists).sum(axis=1) / grid.exists.sum(axis=1)
    outlay = price if name == "buy" else -price
    worst = largest_alike(outlay, limited, subject)
    firm = ((grid["min"] == grid["max"]) | ~grid.exists).all(axis=1)
    market = ~any_alike(limited & ~firm, subject) & (grid["min"] == 0).all(axis=1) & (outlay != worst)
    return market | (outlay - worst >= _LAST_RESORT * abs(worst))


def _rows_of_places(table: Table, grid: Grid, names: Names) -> tuple[np.ndarray, np.ndarray]:
    """Each place with each row that holds there, those that name its site first."""

    def spellings(key: str, codes: np.ndarray) -> list[np.ndarray]:
        if key not in SITE_COLUMNS:
            return [codes]
        groups = names.group_of_site[codes]
        by_group = [np.where(groups == BLANK, codes, groups + len(names.of["site"]))] if names.groups else []
        return [codes, *by_group, np.full_like(codes, BLANK)]

    written = [table.codes[key] for key in grid.places]
    ways = product(*(spellings(key, codes) for key, codes in grid.places.items()))
    place, row = np.hstack([join(list(way), written, f"rows of {table.name} over all sites") for way in ways])
    return place, row
