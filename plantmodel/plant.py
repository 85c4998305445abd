"""A plant: its tables, read and checked once and never changed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.errors import PlantError, Problem
from plantmodel.output.hints import unknown
from plantmodel.tables.changing import with_tables
from plantmodel.tables.files.reading import read_tables
from plantmodel.tables.files.saving import save_tables
from plantmodel.tables.files.sources import open_source
from plantmodel.tables.frames import Frames
from plantmodel.tables.resolving.checking import CheckedTables, check_tables
from plantmodel.tables.resolving.terms import spelled_out_terms
from plantmodel.tables.schema import TABLES, Choice


@dataclass(frozen=True, eq=False, repr=False)
class Plant:
    """Made by `load`. To change a plant, edit copies of its tables and pass them to `replace`."""

    _checked: CheckedTables
    _name: str  # of the folder or workbook
    paths: tuple[Path, ...]  # the workbook, or the folder and its files, that the plant was read from

    @property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """Copies of the tables, in long form. A blank name is "", a blank number NaN.

        Each has all its columns of format 1, and those later ones that it fills.
        """
        tables, unused = self._checked.columns, self._checked.unused
        shown = {
            name: {c: cells for c, cells in tables[name].items() if c not in unused[name]} for name in tables
        }
        return Frames(shown | self._checked.extras)

    @property
    def title(self) -> str:
        return self._checked.settings.get("title") or self._name or "plant"

    @property
    def objective(self) -> Literal["cost", "profit"]:
        return "profit" if self._checked.settings.get("objective") == "profit" else "cost"

    @property
    def constant(self) -> float:
        return float(self._checked.settings.get("constant", 0))

    @property
    def currency(self) -> str:
        return self._checked.settings.get("currency", "")

    @property
    def sites(self) -> tuple[str, ...]:
        return self._checked.names.of["site"]

    @property
    def periods(self) -> tuple[str, ...]:
        return self._checked.names.of["period"]

    @property
    def items(self) -> tuple[str, ...]:
        return self._checked.names.of["item"]

    @property
    def processes(self) -> tuple[str, ...]:
        return self._checked.names.of["process"]

    @property
    def equipment(self) -> tuple[str, ...]:
        names = self._checked.names
        return tuple(
            name for name, store in zip(names.of["equipment"], names.store_of, strict=True) if store < 0
        )

    @property
    def units(self) -> dict[str, str]:
        """The unit of each item that has one."""
        items = self._checked.columns["items"]
        return {item: unit for item, unit in zip(items["item"], items["unit"], strict=True) if unit}

    @property
    def lengths(self) -> Floats:
        return self._checked.grids["periods"]["length"][:, 0].copy()

    @property
    def discounts(self) -> Floats:
        return self._checked.grids["periods"]["discount"][:, 0].copy()

    @property
    def weights(self) -> Floats:
        """Length x discount: what a period's costs and revenues count for in the objective."""
        return self.lengths * self.discounts

    @property
    def _spans(self) -> Floats:
        return self._checked.spans

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return self._checked.warnings

    @property
    def readings(self) -> tuple[str, ...]:
        """A sentence for each sheet or file, on how it was understood."""
        return tuple(reading.sentence for reading in self._checked.readings)

    def resolved(self, table: str) -> pd.DataFrame:
        """A table with a row for each site and period where it holds, overrides and defaults applied."""
        grids, names = self._checked.grids, self._checked.names
        if table == "terms":
            terms = spelled_out_terms(self._checked.terms, grids, names)
            return terms.drop(columns=list(self._checked.unused[table]))
        if table not in grids:
            raise PlantError(unknown("table to resolve", table, [*grids, "terms"]))
        grid, schema = grids[table], TABLES[table]
        if table == "limits":
            grid = self._checked.limit_rows.bounded(grid)
        place, period = np.nonzero(grid.exists)
        columns = {}
        for column in (column for column in schema.columns if column not in self._checked.unused[table]):
            if column in schema.names:
                columns[column] = names.labels(
                    column, grid[column][place] if column in grid.places else period
                )
            elif column in schema.references:
                columns[column] = names.labels(column, grid[column][place, period].astype(int))
            elif isinstance(kind := schema.values.get(column), Choice):
                columns[column] = np.array(kind.words, object)[grid[column][place, period].astype(int)]
            elif kind:
                columns[column] = grid[column][place, period]
        return pd.DataFrame(columns)

    def replace(self, **tables: pd.DataFrame | Mapping[str, Any] | Iterable[Any] | None) -> "Plant":
        """A new plant with these tables in place of this one's. None removes a table."""
        return self._changed(with_tables, tables)

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write a workbook if the path ends in .xlsx, and else a folder of CSV files: whole or not at all."""
        save_tables(self.tables, Path(path), overwrite)

    def _changed(self, change: Callable[[CheckedTables, Any], CheckedTables], tables: Any) -> "Plant":
        return Plant(change(self._checked, tables), self._name, self.paths)

    def __repr__(self) -> str:
        kinds = ("sites", "periods", "items", "processes")
        sizes = (f"{kind} {len(getattr(self, kind)):,}" for kind in kinds)
        return f"<Plant {self.title!r}: {', '.join(sizes)}>"


Model = Plant | str | PathLike[str] | Mapping[str, Any]


def load(model: Model) -> Plant:
    """Read and check a bundled model, a folder of CSV files, a workbook or a dict of DataFrames.

    Raises a PlantError that lists every problem found.
    """
    if isinstance(model, Plant):
        return model
    source = open_source(model)
    read = read_tables(source, TABLES)
    checked = replace(check_tables(read.tables, read.extras), readings=read.readings)
    return Plant(checked, source.name, tuple(source.paths))
