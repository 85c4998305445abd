"""What one sheet gives to one table, and ways to put rows together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Findings, Origin, Table
from plantmodel.tables.layouts.phrases import Title
from plantmodel.tables.schema import TABLES, Number
from plantmodel.tables.text import each_text, fold


@dataclass(eq=False)
class Part:
    table: Table
    title: Title
    form: str
    remarks: list[str]  # how its sheet was understood; the parts of one sheet share them
    plain: bool  # as the format writes it, so that nothing is read into it
    adds: bool = False  # whether the quantities of rows with the same names add up
    in_units: bool = field(init=False)  # whether some figures have a unit that may change them

    def __post_init__(self) -> None:
        self.in_units = any(
            units_of(column) in self.table.columns for column in TABLES[self.table.name].values
        )

    @property
    def origin(self) -> Origin:
        return self.table.origins[0]

    def heading(self, column: str) -> str:
        position = self.origin.positions.get(column, -1)
        return self.origin.headings[position] if position >= 0 else ""

    def remark(self, words: str) -> None:
        if words not in self.remarks:
            self.remarks.append(words)


def units_of(column: str) -> str:
    """The name under which a part holds each row's unit for a column, until it is applied."""
    return f"{column} is in"


def blank_cells(table: str, column: str, count: int) -> np.ndarray:
    is_figure = isinstance(TABLES[table].values.get(column), Number)
    return np.full(count, np.nan) if is_figure else np.full(count, "", object)


def folded_names(table: Table) -> pd.DataFrame:
    """Each row's names, where letter case does not count."""
    names = TABLES[table.name].names
    return pd.DataFrame(
        {name: each_text(table[name], lambda text: fold(text or "")) for name in names}, dtype=object
    )


def new_table(name: str, findings: Findings, count: int = 0, **columns: Any) -> Table:
    """A typed table that no sheet gave."""
    cells = {column: blank_cells(name, column, count) for column in TABLES[name].columns}
    for column, values in columns.items():
        cells[column][:] = values
    return Table(name, name, cells, np.arange(count) + 2, findings)


def copied(table: Table, rows: np.ndarray, changes: Mapping[str, Any], bare: bool = False) -> Table:
    """These rows with other names or values and, if `bare`, with no other values or notes."""
    copy = replace(table)
    copy.keep(rows)
    for column in copy.columns:
        if bare and column not in TABLES[table.name].names:
            copy.columns[column] = blank_cells(table.name, column, len(copy))
        if column in changes:
            copy[column][:] = changes[column]
    return copy


def stacked(tables: Sequence[Table]) -> Table:
    """Typed tables of one name, one below the other."""
    tables = [table for table in tables if len(table)] or tables[:1]
    first = tables[0]
    if len(tables) == 1:
        return first
    spellings: dict[str, str] = {}
    for column in (column for table in tables for column in table.columns):
        spellings.setdefault(column.casefold(), column)
    pieces: dict[str, list[np.ndarray]] = {column: [] for column in spellings.values()}
    origins: dict[int, Origin] = {}
    sheets, spots = [], []
    for table in tables:
        cells = {spellings[column.casefold()]: table[column] for column in table.columns}
        for column, found in pieces.items():
            found.append(cells[column] if column in cells else blank_cells(first.name, column, len(table)))
        own = table.origins or (Origin(table.file, table.name, (), {}),)
        origins |= {id(origin): origin for origin in own}
        numbers = np.array([list(origins).index(id(origin)) for origin in own], np.int32)
        sheets.append(numbers[table.sheets if table.origins else np.zeros(len(table), int)])
        spots.append(table.spots if table.origins else np.full(len(table), -1, np.int32))
    return replace(
        first,
        columns={column: np.concatenate(found) for column, found in pieces.items()},
        lines=np.concatenate([table.lines for table in tables]),
        wide=any(table.wide for table in tables),
        origins=tuple(origins.values()),
        sheets=np.concatenate(sheets),
        spots=np.concatenate(spots),
    )
