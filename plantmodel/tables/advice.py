"""Warnings: tables that make a sound LP, but probably not the one that was meant."""

import numpy as np

from plantmodel.tables.checks import faulty_cells
from plantmodel.tables.findings import Table, nearest, quoted
from plantmodel.tables.indexing import group
from plantmodel.tables.names import BLANK, Names
from plantmodel.tables.overrides import Grid, describe
from plantmodel.tables.schema import TABLES

Mention = tuple[Table, str, np.ndarray | bool]  # a column of names, and which of its rows count


def advise(tables: dict[str, Table], grids: dict[str, Grid], names: Names) -> None:
    for table in tables.values():
        _repeated_rows(table)
    if not tables["items"].findings.unreadable:
        _loose_ends(tables, grids, names)
    for name in ("processes", "buy", "sell", "lanes", "storage"):
        negative = tables[name]["min"] < 0
        tables[name].flag_all(negative, "min", lambda _: "a negative min lets this run backwards", warn=True)
    for table in (tables["lanes"], tables["storage"]):
        table.flag_all(table["loss"] < 0, "loss", lambda _: "a negative loss is a gain", warn=True)
    _lanes(tables["lanes"], grids["lanes"], names)
    limits, summed = tables["limits"], grids["limits"]
    unsummed = np.isin(summed["limit"], summed["limit"][(summed["sum_over"] > 0).any(axis=1)])[:, None]
    for column in ("min", "max"):
        mixed = unsummed & (summed.origin["sum_over"] < 0) & (summed.origin[column] >= 0)
        for at in faulty_cells(limits, summed, mixed, column, warn=True):
            message = "this row is not summed, although other rows of its limit are"
            limits.flag(summed.origin[column][at], "sum_over", message, warn=True)


def _repeated_rows(table: Table) -> None:
    """Rows with the same names do not add up, as someone who repeats one may expect."""
    if len(table) < 2 or table.name in ("settings", "periods"):
        return
    lag = [np.unique(np.nan_to_num(table["lag"]), return_inverse=True)[1]] if table.name == "terms" else []
    number, first = group(*table.codes.values(), *lag)
    original = first[number]
    same = original != np.arange(len(table))
    if not same.any():
        return
    for column in (*TABLES[table.name].values, *TABLES[table.name].texts):
        cells = table[column]
        same &= (cells == cells[original]) | ((cells != cells) & (cells != cells)[original])
    table.flag_all(
        same,
        None,
        lambda row: f"this duplicates line {table.lines[original[row]]}, and counts once",
        warn=True,
    )


def _loose_ends(tables: dict[str, Table], grids: dict[str, Grid], names: Names) -> None:
    technology, equipment, storage = tables["technology"], tables["equipment"], tables["storage"]
    sources: list[Mention] = [
        (technology, "item", technology["amount"] > 0),
        (tables["buy"], "item", True),
        (tables["blends"], "product", True),
        (storage, "item", storage["initial"] > 0),
    ]
    uses: list[Mention] = [
        (technology, "item", technology["amount"] < 0),
        (tables["sell"], "item", True),
        (tables["blends"], "component", True),
    ]
    moves: list[Mention] = [(tables["lanes"], "item", True), (storage, "item", True)]
    items = names.of["item"]
    droppable = grids["items"]["item"][grids["items"]["surplus"][:, 0] == 1]
    no_source = "is used but has no source: nothing makes, buys or blends it"
    _unmatched(uses + moves, _codes(sources), items, no_source)
    _unmatched(sources[1:2], _codes(uses + moves), items, "is bought but nothing uses or sells it")
    stuck = "is made but nothing uses or sells it, and it has no surplus, so it holds back what makes it"
    _unmatched(sources[0:3:2], np.append(_codes(uses + moves[1:]), droppable), items, stuck)

    supplied = _codes(
        [
            (tables["capacity"], "equipment", True),
            (tables["expansion"], "equipment", True),
            (equipment, "equipment", equipment["amount"] < 0),
        ]
    )
    lacking = "has no row in capacity, so the processes that need it cannot run"
    _unmatched([(equipment, "equipment", equipment["amount"] > 0)], supplied, names.of["equipment"], lacking)
    owned: list[Mention] = [(tables[name], "equipment", True) for name in ("capacity", "expansion")]
    _unmatched(owned, equipment.codes["equipment"], names.of["equipment"], "is used by no process")
    recipes = technology.codes["process"]
    named: list[Mention] = [(table, "process", True) for table in (tables["processes"], equipment)]
    _unmatched(named, recipes, names.of["process"], "is not in technology")
    limits = tables["limits"]
    _unmatched([(limits, "limit", True)], tables["terms"].codes["limit"], names.of["limit"], "has no terms")
    for table, column in ((limits, "limit"), (tables["specs"], "product")):
        bounded = table.codes[column][~(np.isnan(table["min"]) & np.isnan(table["max"]))]
        labels = names.of["limit"] if table is limits else items
        _unmatched([(table, column, True)], bounded, labels, "has neither a min nor a max")


def _codes(mentions: list[Mention]) -> np.ndarray:
    return np.concatenate([table.codes[column][rows].ravel() for table, column, rows in mentions])


def _unmatched(mentions: list[Mention], matched: np.ndarray, labels: tuple[str, ...], complaint: str) -> None:
    """Warn at the first mention of each name that is not among the matched ones."""
    settled = np.zeros(len(labels), bool)
    settled[matched] = True
    candidates = [labels[code] for code in np.flatnonzero(settled)]
    for table, column, counted in mentions:
        codes = table.codes[column]
        rows = np.flatnonzero(counted & ~settled[codes])
        for row in table.findings.some(table.file, rows[group(codes[rows])[1]], warn=True):
            match = nearest(labels[codes[row]], candidates, cutoff=0.8)
            hint = f"; did you mean {quoted(match)}?" if match else ""
            table.flag(row, column, f"{quoted(labels[codes[row]])} {complaint}{hint}", warn=True)
        settled[codes[rows]] = True


def _lanes(table: Table, grid: Grid, names: Names) -> None:
    start, end = table.codes["from"], table.codes["to"]
    looped = (start == end) & (start != BLANK) & (start < len(names.of["site"]))
    table.flag_all(looped, "to", lambda _: "no lane joins a site to itself, so this row is unused", warn=True)
    periods = len(names.of["period"])
    too_late = (grid["min"] > 0) & (np.arange(periods) + grid["lead"] >= periods)
    for at in faulty_cells(table, grid, too_late, "min", warn=True):
        lane = describe(grid.places, *at, names)
        message = f"{lane} would arrive after the last period, so its min cannot be met"
        table.flag(grid.origin["min"][at], "min", message, warn=True)
