"""Changes to checked tables. Only what is new is read, and then all are checked against each other.

A changed plant's tables are no longer its files, so a message cites a table's name and the row's place in it.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.tables.files.cells import read_values
from plantmodel.tables.files.reading import read_tables
from plantmodel.tables.files.settings import read_settings
from plantmodel.tables.files.sources import read_frames
from plantmodel.tables.files.strangers import warn_of_stranger
from plantmodel.tables.findings import Findings, Table
from plantmodel.tables.layouts.phrases import table_of, title_of
from plantmodel.tables.resolving.checking import CheckedTables, check_tables
from plantmodel.tables.schema import TABLES, Number, is_extra


def with_tables(checked: CheckedTables, given: Mapping[str, Any]) -> CheckedTables:
    """A user's tables in place of these. None removes one."""
    source = read_frames({name: frame for name, frame in given.items() if frame is not None})
    findings = source.findings
    names = [name for name in TABLES if name in given or name in source.sheets]
    for name in (name for name, frame in given.items() if frame is None and name not in checked.extras):
        if (title := title_of(name.casefold())) and not title.own:
            table = table_of(title.subject.tables[0])
            findings.add(name, None, None, f"nothing is removed, as the table is called {table!r}", warn=True)
    # As in loading, the decimal points of the plant's cases can settle how 1,234 is read.
    cases = checked.extras.get("cases", {}) if "cases" not in given else {}
    beside = _table("cases", {column: cases[column].to_numpy(object) for column in cases}, findings)
    read = read_tables(source, names, _tables(checked, findings), [beside] if beside else [])
    gone = {*given, *source.sheets}
    kept = {name: frame for name, frame in checked.extras.items() if name in read.extras or name not in gone}
    readings = [
        each
        for each in checked.readings
        if each.sheet not in gone and not (each.tables and set(each.tables) <= set(names))
    ]
    before = replace(checked, readings=(*readings, *read.readings))
    return _checked_again(before, read.tables, kept | read.extras, findings, warned=read.extras)


def with_rows(checked: CheckedTables, rows: Mapping[str, list[dict[str, Any]]]) -> CheckedTables:
    """A user's rows after those of these tables."""
    source = read_frames({name: pd.DataFrame(rows[name], columns=[*checked.columns[name]]) for name in rows})
    tables = read_tables(source, rows, _tables(checked, source.findings), infer=False).tables
    for name, added in tables.items():
        columns = {column: np.append(cells, added[column]) for column, cells in checked.columns[name].items()}
        tables[name] = _table(name, columns, source.findings)
    return _checked_again(checked, tables, checked.extras, source.findings)


def with_values(checked: CheckedTables, frames: Mapping[str, pd.DataFrame]) -> CheckedTables:
    """Tables worked out from checked ones: their names are sound, but a value may have left its range."""
    findings = Findings()
    tables = {name: _table(name, _columns(name, frame), findings) for name, frame in frames.items()}
    for name, table in tables.items():
        (read_settings if name == "settings" else read_values)(table, lambda *_: "point")
    return _checked_again(checked, tables, checked.extras, findings)


def _columns(name: str, frame: pd.DataFrame) -> dict[str, np.ndarray]:
    schema, columns = TABLES[name], {}
    for column, cells in frame.reindex(columns=list(dict.fromkeys([*schema.columns, *frame]))).items():
        kind, blank = (float, np.nan) if isinstance(schema.values.get(column), Number) else (object, "")
        columns[column] = cells.to_numpy(kind, na_value=blank, copy=True)
    return columns


def _table(name: str, columns: dict[str, np.ndarray], findings: Findings) -> Table:
    return Table(
        name, name, dict(columns), np.arange(max(map(len, columns.values()), default=0)) + 2, findings
    )


def _tables(checked: CheckedTables, findings: Findings) -> dict[str, Table]:
    return {name: _table(name, columns, findings) for name, columns in checked.columns.items()}


def _checked_again(
    before: CheckedTables,
    changed: dict[str, Table],
    extras: dict[str, pd.DataFrame],
    findings: Findings,
    warned: Collection[str] = (),
) -> CheckedTables:
    for name in extras:
        if not is_extra(name) and name not in warned:
            warn_of_stranger(name, name, findings)
    extras = {name: pd.DataFrame(frame) for name, frame in extras.items()}  # without the lines of a file
    tables = _tables(before, findings)
    checked = check_tables(tables | changed, extras, before, unchanged=tables.keys() - changed.keys())
    return replace(checked, readings=before.readings)
