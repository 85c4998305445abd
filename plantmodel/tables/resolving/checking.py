"""From typed tables to checked ones, step by step. No step stops at the first problem."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from plantmodel.errors import Problem
from plantmodel.tables.findings import Reading, Table, in_order
from plantmodel.tables.resolving.advice import advise
from plantmodel.tables.resolving.checks import check_plant
from plantmodel.tables.resolving.demand import with_demand
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import Names, number_names
from plantmodel.tables.resolving.overrides import Grid, replicate_rows
from plantmodel.tables.resolving.qualities import Qualities, needs_pools, resolve_qualities
from plantmodel.tables.resolving.switches import check_switches
from plantmodel.tables.resolving.terms import LimitRows, Terms, limit_rows, match_terms
from plantmodel.tables.resolving.versions import settings_with_format, unused_columns
from plantmodel.tables.schema import MATRICES, TABLES


@dataclass(frozen=True, eq=False)
class CheckedTables:
    """The tables as they are written, in `columns` and `extras`, and as the builder takes them."""

    columns: dict[str, dict[str, np.ndarray]]
    extras: dict[str, pd.DataFrame]
    settings: dict[str, str]  # those that are given, in their plain spelling
    names: Names
    grids: dict[str, Grid]
    terms: dict[str, Terms]
    limit_rows: LimitRows
    qualities: Qualities
    warnings: tuple[Problem, ...]
    unused: dict[str, set[str]]  # for each table, the later columns that it does not fill
    sources: dict[str, Table]  # with their lines, for a fault that only the builder can find
    readings: tuple[Reading, ...] = ()

    @property
    def spans(self) -> np.ndarray:
        """For each period, the amount that a flow of 1 comes to."""
        length = self.grids["periods"]["length"][:, 0]
        return np.ones(len(length)) if self.settings.get("figures") == "amounts" else length


def check_tables(
    tables: dict[str, Table],
    extras: dict[str, pd.DataFrame],
    before: CheckedTables | None = None,
    unchanged: Collection[str] = (),
) -> CheckedTables:
    """Tables that are `unchanged` since `before` keep their grids, as long as all names are the same too."""
    findings, listed = tables["settings"].findings, tables["settings"]
    settings = {name: value for name, value in zip(listed["name"], listed["value"], strict=True) if value}
    for name in MATRICES:
        _sort_matrix(tables[name])
    names = number_names(tables)

    kept = set(unchanged) if before and names.same_as(before.names) else set()
    if "settings" not in kept:
        kept -= {"sell"}  # the objective says whether a demand is firm
    grids = {
        name: before.grids[name] if before and name in kept else _replicate(table, names)
        for name, table in tables.items()
        if name not in ("settings", "sites", "terms")
    }
    if "sell" not in kept:
        grids["sell"] = with_demand(tables["sell"], grids["sell"], names, settings.get("objective", "cost"))
    items = grids["items"]
    surplus = np.where(items.origin["surplus"] < 0, settings.get("surplus") == "yes", items["surplus"])
    grids["items"] = replace(items, values={"surplus": surplus})
    terms = match_terms(tables["terms"], grids, names)
    rows = limit_rows(tables["limits"], grids["limits"], tables["terms"], names)
    check_plant(tables, grids, names)
    qualities = resolve_qualities(tables, grids, names)
    check_switches(tables, grids, terms, names)
    advise(tables, grids, names, qualities)
    findings.raise_errors()

    columns = {name: table.columns for name, table in tables.items()}
    unused = {name: unused_columns(table) for name, table in tables.items()}
    columns["settings"] = settings_with_format(tables, names, unused, needs_pools(grids, qualities))
    warnings = in_order(findings.warnings)
    return CheckedTables(
        columns, extras, settings, names, grids, terms, rows, qualities, warnings, unused, tables
    )


def _sort_matrix(table: Table) -> None:
    """By process, then by row of the wide form: both forms then give the same table and the same LP."""

    def first_seen(column: str) -> np.ndarray:
        return pd.factorize(table[column])[0]

    table.keep(np.argsort(first_seen("process"), kind="stable"))
    row, first = group(first_seen(TABLES[table.name].keys[0]), first_seen("site"), first_seen("period"))
    table.keep(np.lexsort((first[row], first_seen("process"))))


def _replicate(table: Table, names: Names) -> Grid:
    """Every item, period and process gets a place, whether or not its own table has a row for it."""
    if table.name not in ("items", "periods", "processes"):
        return replicate_rows(table, names)
    key = TABLES[table.name].keys[0]
    return replicate_rows(table, names, np.setdiff1d(np.arange(len(names.of[key])), table.codes[key]))
