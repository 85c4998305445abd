"""Warnings: tables that make a sound LP, but probably not the one that was meant."""

import numpy as np

from plantmodel.output.hints import nearest, quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.checks import faulty_cells
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.resolving.overrides import Grid, describe
from plantmodel.tables.schema import DISCOUNT, TABLES

Mention = tuple[Table, str, np.ndarray | bool]  # a column of names, and which of its rows count
_LIKE_A_RATE = 0.25  # no plan counts all its periods for so little, and few interest rates are higher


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
    capacity, owed = tables["capacity"], "a negative capacity must be made up, even if nothing runs"
    capacity.flag_all(capacity["capacity"] < 0, "capacity", lambda _: owed, warn=True)
    _discounts(tables["periods"])
    _idle_specs(tables["specs"], grids["blends"], names)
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
    complaint = "this duplicates {}, and counts once"
    table.flag_all(same, None, lambda row: complaint.format(table.cite(original[row])), warn=True)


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

    capacity = tables["capacity"]
    gained: list[Mention] = [
        (tables["expansion"], "equipment", True),
        (equipment, "equipment", equipment["amount"] < 0),
    ]
    supplied = _codes([(capacity, "equipment", True), *gained])
    lacking = "has no row in capacity, so the processes that need it cannot run"
    _unmatched([(equipment, "equipment", equipment["amount"] > 0)], supplied, names.of["equipment"], lacking)
    if not capacity.findings.errors:  # a refused number is left blank too
        sized = _codes([(capacity, "equipment", ~np.isnan(capacity["capacity"])), *gained])
        blank = "has a blank capacity, which means 0: for no limit, write inf"
        _unmatched([(capacity, "equipment", True)], sized, names.of["equipment"], blank, hints=False)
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


def _unmatched(
    mentions: list[Mention], matched: np.ndarray, labels: tuple[str, ...], complaint: str, hints: bool = True
) -> None:
    """Warn at the first mention of each name that is not among the matched ones."""
    settled = np.zeros(len(labels), bool)
    settled[matched] = True
    candidates = [labels[code] for code in np.flatnonzero(settled)] if hints else []
    for table, column, counted in mentions:
        codes = table.codes[column]
        rows = np.flatnonzero(counted & ~settled[codes])
        for row in table.findings.some(table.file, rows[group(codes[rows])[1]], warn=True):
            match = nearest(labels[codes[row]], candidates, cutoff=0.8)
            hint = f"; did you mean {quoted(match)}?" if match else ""
            table.flag(row, column, f"{quoted(labels[codes[row]])} {complaint}{hint}", warn=True)
        settled[codes[rows]] = True


def _discounts(periods: Table) -> None:
    given = np.flatnonzero(~np.isnan(periods["discount"]))
    if len(given) and (periods["discount"][given] <= _LIKE_A_RATE).all():
        periods.flag(given[0], "discount", f"these discounts look like rates{DISCOUNT.hint}", warn=True)


def _idle_specs(specs: Table, blends: Grid, names: Names) -> None:
    """A spec holds where its product is blended, and not where it is sold."""
    group_of_blend = names.group_of_site[blends["site"]]
    grouped = group_of_blend != BLANK
    blended = {
        *zip(blends["product"], blends["site"], strict=True),
        *zip(blends["product"][grouped], group_of_blend[grouped] + len(names.of["site"]), strict=True),
    }
    product, site = specs.codes["product"], specs.codes["site"]
    idle = np.array([place not in blended for place in zip(product, site, strict=True)], bool)
    idle &= (site != BLANK) & np.isin(product, blends["product"])
    complaint = "is not blended there, so this spec bounds nothing"
    specs.flag_all(idle, "site", lambda row: f"{quoted(specs['product'][row])} {complaint}", warn=True)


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
