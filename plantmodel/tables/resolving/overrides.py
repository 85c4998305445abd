"""Replicates a table's rows over sites and periods, and takes each value from the most specific row.

A row's rank is a set of bits: two for each site column (none for a blank, one for a group, both for a site)
and one for the period. Row a is more specific than row b if its bits include all of b's, and more.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.indexing import group, spread
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.schema import LATER_COLUMNS, SITE_COLUMNS, TABLES, Choice
from plantmodel.tables.text import as_text

_RANKS = range(32)
_MORE_SPECIFIC = np.array([sum(1 << a for a in _RANKS if a & b == b and a != b) for b in _RANKS], np.uint32)


@dataclass(frozen=True)
class Grid:
    """A table after replication. A place is a row's names with each site spelled out, but no period.

    `places` has a code for each place and name column. The other arrays are places x periods, or
    places x 1 for a table without periods. `origin` is the row that gave a value, or -1 for the default.
    """

    places: dict[str, np.ndarray]
    exists: np.ndarray
    values: dict[str, np.ndarray]
    origin: dict[str, np.ndarray]

    def __getitem__(self, column: str) -> np.ndarray:
        return self.values[column] if column in self.values else self.places[column]

    def __len__(self) -> int:
        return len(self.exists)


def site_rank(codes: np.ndarray, names: Names) -> np.ndarray:
    return np.where(codes == BLANK, 0, np.where(codes < len(names.of["site"]), 0b11, 0b01))


def describe(places: dict[str, np.ndarray], place: int, period: int | None, names: Names) -> str:
    """Such as "'plate' at Gary in March", without the site or period if there is only one."""
    words: list[str] = []
    for column, codes in places.items():
        if codes[place] != BLANK and (column not in SITE_COLUMNS or len(names.of["site"]) > 1):
            label = names.label(column, codes[place])
            words.append(f"{'at' if column == 'site' else column} {label}" if words else quoted(label))
    if period is not None and len(names.of["period"]) > 1:
        words.append(f"in {names.of['period'][period]}")
    return " ".join(words)


def replicate_rows(table: Table, names: Names, everywhere: np.ndarray | None = None) -> Grid:
    """`everywhere` holds codes of the first name column that exist at all sites and times without a row."""
    schema = TABLES[table.name]
    codes = table.codes
    if everywhere is not None:
        added = dict.fromkeys(codes, np.full(len(everywhere), BLANK)) | {schema.keys[0]: everywhere}
        codes = {column: np.concatenate([codes[column], added[column]]) for column in codes}
    timed = "period" in schema.scope and not _is_steady(table)
    periods = len(names.of["period"]) if timed else 1
    period = codes["period"] if timed else np.zeros(len(codes[schema.keys[0]]), int)
    what = f"cells in {table.name} over all sites and periods"

    row, rank, places = _spell_out_sites(table, codes, np.where(period == BLANK, periods, 1), names, what)
    place, first = group(*places.values())
    places = {column: code[first] for column, code in places.items()}
    shape = (len(first), periods)
    check_size(len(first) * periods, what)
    entry, nth = spread(np.where(period == BLANK, periods, 1)[row], what)
    row, rank = row[entry], rank << 1 | (period != BLANK)
    cell = place[entry] * periods + np.maximum(period[row], nth)
    exists = np.zeros(shape, bool)
    exists.flat[cell] = True

    def where(at: int) -> str:
        return describe(places, at // periods, at % periods if timed else None, names)

    values, origin = {}, {}
    for column in (*schema.values, *schema.references):
        given = np.full(len(period) + 1, np.nan)
        given[: len(table)], default = _as_numbers(table, column)
        if np.isnan(given).all():
            origin[column] = np.broadcast_to(np.int32(-1), shape)
            values[column] = np.broadcast_to(float(default), shape)
            continue
        winner = most_specific(table, column, given, rank, row, cell, exists.size, where)
        given[-1] = default
        origin[column], values[column] = winner.reshape(shape), given[winner].reshape(shape)
    return Grid(places, exists, values, origin)


def _is_steady(table: Table) -> bool:
    """Recipes are the largest tables and seldom name a period. Then one column stands for all periods."""
    return "period" in LATER_COLUMNS.get(table.name, ()) and bool((table.codes["period"] == BLANK).all())


def most_specific(
    table: Table,
    column: str,
    given: np.ndarray,
    rank: np.ndarray,
    row: np.ndarray,
    cell: np.ndarray,
    cells: int,
    where: Callable[[int], str],
) -> np.ndarray:
    """For each cell the row that gives its value, or -1. Row `row[k]` matches cell `cell[k]`."""
    filled = ~np.isnan(given[row])
    row, cell = row[filled], cell[filled]
    ranks = rank[row]
    winner, ranks_seen = np.full(cells, -1, np.int32), np.zeros(cells, np.uint32)
    clashes = []
    for level in np.flatnonzero(np.bincount(ranks))[::-1]:
        rows, at = row[ranks == level], cell[ranks == level]
        earlier = winner[at]
        winner[at] = rows
        unrivalled = (earlier >= 0) & (ranks_seen[at] & _MORE_SPECIFIC[level] == 0)
        for rival in (winner[at], np.where(unrivalled, earlier, rows)):
            differ = given[rival] != given[rows]
            clashes.append(np.stack([rows[differ], rival[differ], at[differ]]))
        winner[at] = np.where(earlier >= 0, earlier, winner[at])
        ranks_seen[at] |= np.uint32(1 << int(level))
    if clashes and (found := np.hstack(clashes)).size:
        one, other, at = found[:2].min(axis=0), found[:2].max(axis=0), found[2]
        for k in table.findings.some(table.file, group(other, one)[1]):
            here, there = (as_text(table[column][each[k]]) for each in (other, one))
            table.flag(
                other[k],
                column,
                f"the {column} of {where(at[k])} is {here} here but {there} on {table.cite(one[k])}, "
                f"and neither row is more specific: {_cure(table, one[k], other[k])}",
            )
    return winner


def _cure(table: Table, one: int, other: int) -> str:
    names = TABLES[table.name].names
    if any(codes[one] != codes[other] for name, codes in table.codes.items() if name in names):
        return "add a row for just that case"
    return "keep one, or give each its own offer" if "offer" in table.codes else "make them one row"


def _as_numbers(table: Table, column: str) -> tuple[np.ndarray, float]:
    """A column with NaN for a blank, and its default."""
    kind, cells = TABLES[table.name].values.get(column), table[column]
    if kind is None:
        return np.where(cells == "", np.nan, table.codes[column]), BLANK
    if isinstance(kind, Choice):
        return np.select([cells == word for word in kind.words], list(range(len(kind.words))), np.nan), 0
    return cells, kind.default


def _spell_out_sites(
    table: Table, codes: dict[str, np.ndarray], copies: np.ndarray, names: Names, what: str
) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
    """(the row of each place, the rank of each row, the codes of each place)."""
    schema, sites = TABLES[table.name], np.arange(len(names.of["site"]))
    grouped = np.flatnonzero(names.group_of_site != BLANK)
    # The members of each site, of each group and, last so that BLANK finds them, of the whole.
    members = np.concatenate([sites, grouped[np.argsort(names.group_of_site[grouped], kind="stable")], sites])
    group_sizes = np.bincount(names.group_of_site[grouped], minlength=len(names.groups))
    size = np.concatenate([np.ones_like(sites), group_sizes, [len(sites)]])
    start = np.cumsum(size) - size

    columns = [column for column in schema.scope if column in SITE_COLUMNS]
    check_size(int(np.prod([copies, *(size[codes[column]] for column in columns)], 0, float).sum()), what)
    row, rank = np.arange(len(copies)), np.zeros(len(copies), np.int8)
    site: dict[str, np.ndarray] = {}
    for column in columns:
        scope = codes[column][row]
        owner, nth = spread(size[scope], what)
        site = {name: code[owner] for name, code in site.items()}
        site[column] = members[start[scope][owner] + nth]
        row, rank = row[owner], rank << 2 | site_rank(codes[column], names).astype(np.int8)
    if "to" in site:
        apart = site["from"] != site["to"]
        row, site = row[apart], {column: code[apart] for column, code in site.items()}
    named = [column for column in schema.names if column != "period" or column in schema.keys]
    return row, rank, {column: site[column] if column in site else codes[column][row] for column in named}
