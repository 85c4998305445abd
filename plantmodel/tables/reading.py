"""From a model as it was given to checked tables, step by step. No step stops at the first problem."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.errors import Problem
from plantmodel.tables.files.cells import mark_chooser, read_cells
from plantmodel.tables.files.extras import cases_frame, cases_table, notes_frame
from plantmodel.tables.files.layout import Sheet, lay_out
from plantmodel.tables.files.settings import Settings, declared_decimal, read_settings
from plantmodel.tables.files.sources import Source, open_source
from plantmodel.tables.findings import Findings, Table, in_order
from plantmodel.tables.frames import Frames
from plantmodel.tables.resolving.advice import advise
from plantmodel.tables.resolving.checks import check_plant
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import Names, number_names
from plantmodel.tables.resolving.overrides import Grid, replicate_rows
from plantmodel.tables.resolving.terms import LimitRows, Terms, limit_rows, match_terms
from plantmodel.tables.schema import MATRICES, TABLES


@dataclass(frozen=True, eq=False)
class CheckedTables:
    """The tables as users see them (`frames`) and as the builder does (the rest)."""

    frames: Frames
    settings: Settings
    names: Names
    grids: dict[str, Grid]
    terms: dict[str, Terms]
    limit_rows: LimitRows
    warnings: tuple[Problem, ...]
    name: str  # of the folder or workbook
    paths: tuple[Path, ...]


def read_tables(model: Any) -> CheckedTables:
    findings = Findings()
    source = open_source(model, findings)
    tables = {name: _lay_out(name, source) for name in TABLES}
    cases = [cases_table(source.sheets["cases"], findings)] if "cases" in source.sheets else []
    choose_mark = mark_chooser([*tables.values(), *cases], declared_decimal(tables["settings"]))
    extras = {name: notes_frame(name, sheet) for name, sheet in source.sheets.items() if name not in TABLES}
    extras |= {table.name: cases_frame(table, choose_mark) for table in cases}
    for table in tables.values():
        read_cells(table, choose_mark)
    settings = read_settings(tables["settings"], choose_mark)
    for name in MATRICES:
        _sort_matrix(tables[name])
    names = number_names(tables)

    grids = _replicate(tables, names, settings)
    terms = match_terms(tables["terms"], grids, names)
    rows = limit_rows(tables["limits"], grids["limits"], tables["terms"], names)
    check_plant(tables, grids, names)
    advise(tables, grids, names)
    findings.raise_errors()

    frames = Frames({name: table.columns for name, table in tables.items()}, extras)
    warnings = in_order(findings.warnings)
    return CheckedTables(
        frames, settings, names, grids, terms, rows, warnings, source.name, tuple(source.paths)
    )


def _lay_out(name: str, source: Source) -> Table:
    if name in source.sheets:
        with source.findings.reading(name, source.sheets[name].file):
            return lay_out(name, source.sheets[name], source.findings)
    return lay_out(name, Sheet(name, [], [], np.zeros(0, int)), source.findings)


def _sort_matrix(table: Table) -> None:
    """By process, then by row of the wide form: both forms then give the same table and the same LP."""

    def first_seen(column: str) -> np.ndarray:
        return pd.factorize(table[column])[0]

    table.keep(np.argsort(first_seen("process"), kind="stable"))
    row, first = group(first_seen(TABLES[table.name].keys[0]), first_seen("site"))
    table.keep(np.lexsort((first[row], first_seen("process"))))


def _replicate(tables: dict[str, Table], names: Names, settings: Settings) -> dict[str, Grid]:
    """Every item, period and process gets a place, whether or not its own table has a row for it."""
    grids = {}
    for name, table in tables.items():
        key = TABLES[name].keys[0]
        if name in ("items", "periods", "processes"):
            grids[name] = replicate_rows(
                table, names, np.setdiff1d(np.arange(len(names.of[key])), table.codes[key])
            )
        elif name not in ("settings", "sites", "terms"):
            grids[name] = replicate_rows(table, names)
    items = grids["items"]
    items.values["surplus"] = np.where(items.origin["surplus"] < 0, settings.surplus, items["surplus"])
    return grids
