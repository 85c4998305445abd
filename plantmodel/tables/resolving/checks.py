"""Errors that show only when rows are set side by side: they stop a solve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.names import Names
from plantmodel.tables.resolving.overrides import Grid, describe
from plantmodel.tables.resolving.positions import check_positions
from plantmodel.tables.schema import STORAGE_ENDS


def check_plant(tables: dict[str, Table], grids: dict[str, Grid], names: Names) -> None:
    _check_one_text(tables["sites"], "site", "group")
    check_positions(tables["sites"])
    _check_one_text(tables["items"], "item", "unit")
    for name in ("processes", "buy", "sell", "lanes", "blends", "specs"):
        _check_order(tables[name], grids[name], names, "min", "max")
    _check_order(tables["blends"], grids["blends"], names, "min_share", "max_share")
    _check_late(tables["sell"], grids["sell"])
    _check_storage(tables["storage"], grids["storage"], expandable_stores(grids, names), names)
    _check_blends(tables)
    periods = tables["periods"]
    repeated = np.ones(len(periods), bool)
    repeated[group(periods.codes["period"])[1]] = False
    periods.flag_all(repeated, "period", lambda row: f"{quoted(periods['period'][row])} is listed twice")


def faulty_cells(table: Table, grid: Grid, faulty: np.ndarray, *columns: str) -> Iterator[tuple[int, int]]:
    """One faulty (place, period) for each combination of rows that gave these columns."""
    place, period = np.nonzero(faulty & grid.exists)
    first = group(*(grid.origin[column][place, period] for column in columns))[1]
    for k in table.findings.some(table.file, first):
        yield place[k], period[k]


def _check_one_text(table: Table, key: str, column: str) -> None:
    first: dict[str, int] = {}
    for row in np.flatnonzero(table[column] != "").tolist():
        other = first.setdefault(table[key][row], row)
        if table[column][row] != table[column][other]:
            there = f"{quoted(table[column][other])} on {table.cite(other)}"
            table.flag(row, column, f"{quoted(table[key][row])} can have one {column}, and has {there}")


def _check_order(
    table: Table, grid: Grid, names: Names, low: str, high: str, last_only: bool = False
) -> None:
    crossed = grid[low] > grid[high]
    if last_only:
        crossed[:, :-1] = False
    for at in faulty_cells(table, grid, crossed, low, high):
        low_row, high_row = grid.origin[low][at], grid.origin[high][at]
        elsewhere = f" on {table.cite(high_row)}" if 0 <= low_row != high_row else ""
        table.flag(
            high_row if low_row < 0 else low_row,
            high if low_row < 0 else low,
            f"{low} {grid[low][at]:g} is above {high} {grid[high][at]:g}{elsewhere}, "
            f"for {describe(grid.places, *at, names)}",
        )


def _check_late(table: Table, grid: Grid) -> None:
    for at in faulty_cells(table, grid, np.isfinite(grid["late"]) & (grid["min"] < 0), "min"):
        message = "a sale that may be late cannot have a negative min: write returns as a purchase"
        table.flag(grid.origin["min"][at], "min", message)


def _check_storage(table: Table, grid: Grid, expandable: np.ndarray, names: Names) -> None:
    firm = {
        "max": np.where(expandable[:, None], np.inf, grid["max"]),
        "safety": np.where(np.isinf(grid["safety_cost"]) & (grid["safety"] > 0), grid["safety"], -np.inf),
    }
    grid = replace(grid, values=grid.values | firm)
    for low in ("min", "safety", "final_min"):
        for high in ("max", "final_max"):
            _check_order(table, grid, names, low, high, last_only="final" in low + high)
    both = (grid["cyclic"] == 1) & (grid["initial"] != 0)
    both[:, 1:] = False
    for at in faulty_cells(table, grid, both, "initial", "cyclic"):
        table.flag(
            grid.origin["initial"][at],
            "initial",
            f"{describe(grid.places, at[0], None, names)} has an initial stock but is also cyclic ("
            f"{table.cite(grid.origin['cyclic'][at])}), which opens with the last period's closing stock",
        )
    dated = np.append(table.codes["period"] >= 0, False)
    for column, end in STORAGE_ENDS.items():
        unheeded = dated[grid.origin[column]] & (grid[column] != grid[column][:, [end]])
        if end == 0:
            unheeded &= grid[column] != 0
        for at in faulty_cells(table, grid, unheeded, column):
            table.flag(
                grid.origin[column][at],
                column,
                f"{column} belongs to the {'last' if end else 'first'} period, {names.of['period'][end]}, "
                f"but this row is for {names.of['period'][at[1]]}",
            )


def _check_blends(tables: dict[str, Table]) -> None:
    blends, specs = tables["blends"], tables["specs"]
    circular = blends.codes["product"] == blends.codes["component"]
    blends.flag_all(circular, "component", lambda _: "a product cannot be a component of itself")
    if tables["blends"].findings.unreadable & {"blends", "qualities"}:
        return
    unblended = ~np.isin(specs.codes["product"], blends.codes["product"])
    complaint = "has a spec but no rows in blends"
    specs.flag_all(unblended, "product", lambda row: f"{quoted(specs['product'][row])} {complaint}")


def expandable_stores(grids: dict[str, Grid], names: Names) -> np.ndarray:
    """For each place of storage, whether an expansion names it."""
    store, expansion = grids["storage"], grids["expansion"]
    enlarged = [names.store_of[expansion["equipment"]], expansion["site"]]
    return np.isin(np.arange(len(store)), join([store["item"], store["site"]], enlarged, "expansions")[0])
