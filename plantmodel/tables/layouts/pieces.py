"""All that feeds each table while the parts are joined, and where names are first written in it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Findings, Table
from plantmodel.tables.layouts.parts import Part
from plantmodel.tables.schema import KIND_OF, LISTS, TABLES
from plantmodel.tables.text import fold


class Mention(NamedTuple):
    table: Table
    column: str
    row: int

    @property
    def is_heading(self) -> bool:
        return (
            bool(self.table.origins) and self.table.origins[self.table.sheets[self.row]].across == self.column
        )

    def flag(self, message: str, warn: bool = False) -> None:
        self.table.flag(self.row, self.column, message, warn=warn)


class Pieces:
    def __init__(self, parts: Sequence[Part], kept: Mapping[str, Table], findings: Findings) -> None:
        """`kept` holds the tables of an earlier plant."""
        self.parts, self.kept, self.findings = parts, kept, findings
        self.inferred: dict[str, Table] = {}
        self.sentences: dict[str, str] = {}  # on the tables that were inferred

    def of(self, name: str) -> list[Table]:
        kept, inferred = ([each[name]] if name in each else [] for each in (self.kept, self.inferred))
        return [*kept, *(part.table for part in self.parts if part.table.name == name), *inferred]

    def column(self, name: str, column: str) -> list[Any]:
        return [cell for table in self.of(name) for cell in table[column].tolist()]

    @property
    def period_heading(self) -> str:
        """Such as Week, which says what bare numbers count."""
        parts = sorted(self.parts, key=lambda part: part.form != "periods")
        return next(filter(None, (part.heading("period") for part in parts)), "")

    def is_open(self, kind: str) -> bool:
        """Whether other tables may add names: not to the format's own list, and not to a calendar."""
        name = LISTS[kind]
        closing = [p.table for p in self.parts if p.table.name == name and (p.title.own or kind == "period")]
        closing += [self.kept[name]] if name in self.kept else []
        return not any(map(len, closing)) and name not in self.findings.unreadable

    def mentions(self, kind: str, but: str) -> dict[str, Mention]:
        """The names of a kind in all tables but one. Those across a matrix come first, in its order."""
        tables = [table for name in TABLES if name != but for table in self.of(name) if len(table)]
        found: dict[str, tuple[str, Mention]] = {}
        for table in sorted(tables, key=lambda table: all(each.across != kind for each in table.origins)):
            for column in TABLES[table.name].names:
                if KIND_OF.get(column, column) == kind and (table[column] != "").any():
                    rows = np.flatnonzero(~pd.Series(table[column], dtype=object).duplicated())
                    if any(origin.across == column for origin in table.origins):
                        rows = rows[np.argsort(table.spots[rows], kind="stable")]
                    for row, name in zip(rows.tolist(), table[column][rows], strict=True):
                        found.setdefault(fold(name), (name, Mention(table, column, row)))
        return {name: mention for name, mention in found.values() if name}
