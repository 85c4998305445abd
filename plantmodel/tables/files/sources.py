"""Finds a model's tables: in a folder of CSV files, a workbook, a bundled model or a dict of DataFrames."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import Any

import pandas as pd

from plantmodel.errors import PlantError
from plantmodel.output.hints import nearest, quoted, suggestion, unknown
from plantmodel.tables.files.csv_files import declared_encoding, read_csv, read_text
from plantmodel.tables.files.layout import Sheet, sheet_from_frame, sheet_from_rows
from plantmodel.tables.files.workbooks import WORKBOOK_SUFFIXES, Workbook
from plantmodel.tables.findings import Findings, fault
from plantmodel.tables.schema import TABLES, is_extra
from plantmodel.tables.text import heading_key, tidy

README = "README.md"
_AS_NOTES = "to keep it as notes, start its name with _"


@dataclass
class Source:
    name: str = ""
    paths: list[Path] = field(default_factory=list)
    sheets: dict[str, Sheet] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)

    def add(self, table: str, sheet: Sheet) -> None:
        if table in self.sheets:
            raise fault(None, f"the table {table} is given twice, here and in {self.sheets[table].file}")
        if table not in TABLES and not is_extra(table):
            _check_stranger(table, sheet, self.findings)
        self.sheets[table] = sheet


def bundled_models() -> dict[str, Path]:
    folder = Path(str(resources.files("plantmodel.models")))
    return {path.name: path for path in sorted(folder.iterdir()) if any(path.glob("*.csv"))}


def table_files(folder: Path) -> list[tuple[str, Path]]:
    """The files of a folder that are read as tables, each with its table's name."""
    files = []
    for path in sorted(folder.iterdir()):
        table, suffix = _table_name(path.stem), path.suffix.lower()
        if path.name.startswith((".", "~$")):
            continue
        if suffix == ".csv" or (suffix in (".tsv", ".txt") and table in TABLES):
            files.append((table, path))
        elif path.name.casefold() == README.casefold():
            files.append(("readme", path))
    return files


def open_source(model: Any) -> Source:
    if isinstance(model, Mapping):
        source = read_frames(model)
    elif isinstance(model, str | os.PathLike):
        try:
            path = _locate(os.fspath(model))
            source = Source(path.resolve().name if path.is_dir() else path.stem, [path.resolve()])
            (_read_folder if path.is_dir() else _read_workbook)(path, source)
        except OSError as error:
            raise PlantError(f"cannot read {os.fspath(model)}: {error.strerror}") from None
    else:
        kinds = "a bundled name, a folder, a workbook or a dict of tables"
        raise PlantError(f"a model is {kinds}, not {type(model).__name__}")
    if not source.findings.errors and not source.sheets.keys() & TABLES.keys():
        where = source.paths[0] if source.paths else "the dict"
        raise PlantError(f"{where} holds no plant tables, such as technology, buy or sell")
    return source


def _locate(model: str) -> Path:
    """A user's own folder comes before a bundled model of its name, if it has tables in it."""
    path, bundled = Path(model), bundled_models()
    if model in bundled and not (path.is_dir() and any(name in TABLES for name, _ in table_files(path))):
        return bundled[model]
    if not model or not path.exists():
        hint = suggestion(model, bundled, "bundled models")
        raise PlantError(f"no folder, workbook or bundled model is called {model!r}; {hint}")
    if not path.is_dir() and path.suffix.lower() not in WORKBOOK_SUFFIXES:
        advice = "give the folder that holds it" if path.suffix.lower() == ".csv" else "save it as .xlsx"
        raise PlantError(f"{model} is not a folder of CSV files or an .xlsx workbook: {advice}")
    return path


def _table_name(label: Any) -> str:
    return tidy(label).casefold()


def _check_stranger(table: str, sheet: Sheet, findings: Findings) -> None:
    """A table of another name is refused if it may be meant as one of ours. Otherwise it is kept as notes."""
    ours = {column for schema in TABLES.values() for column in schema.columns}
    rows = [sheet.headings, *([cells[k] for cells in sheet.columns] for k in range(min(len(sheet.lines), 3)))]
    if nearest(table, TABLES, cutoff=0.7) or any(heading_key(cell) in ours for row in rows for cell in row):
        findings.unreadable.add(nearest(table, TABLES) or table)
        raise fault(None, unknown("table", table, list(TABLES), _AS_NOTES))
    warn_of_stranger(table, sheet.file, findings)


def warn_of_stranger(table: str, file: str, findings: Findings) -> None:
    message = f"unknown table {quoted(table)}, left out of the LP; {_AS_NOTES}"
    findings.add(file, None, None, message, warn=True)


def _read_folder(folder: Path, source: Source) -> None:
    files, findings, encoding = table_files(folder), source.findings, None
    for table, path in sorted(files, key=lambda file: file[0] != "settings"):
        source.paths.append(path.resolve())
        with findings.reading(table, str(path)):
            if table == "settings":
                encoding = declared_encoding(path)
            if path.suffix.lower() == ".md":
                text = read_text(path, encoding or "latin-1", findings)
                source.add(table, sheet_from_frame(str(path), pd.DataFrame({"text": text.splitlines()})))
            else:
                source.add(table, read_csv(table, path, encoding, findings))
    for path in sorted(folder.iterdir()):
        table = _table_name(path.name.partition(".")[0])
        if table in TABLES and table not in dict(files) and path.is_file():
            findings.unreadable.add(table)
            findings.add(str(path), None, None, f"a folder's tables are CSV files: save this as {table}.csv")


def _read_workbook(path: Path, source: Source) -> None:
    with source.findings.reading("workbook", str(path)):
        book = Workbook(path)
    source.findings.raise_errors()
    for name in book.sheet_names:
        table, file = _table_name(name), f"{path}[{name}]"
        with source.findings.reading(table, file):
            sheet = sheet_from_rows(table, file, *book.rows(name))
            if sheet.headings:
                source.add(table, sheet)


def read_frames(frames: Mapping[Any, Any]) -> Source:
    source = Source()
    for name, frame in frames.items():
        table = _table_name(name)
        with source.findings.reading(table, table):
            source.add(table, sheet_from_frame(table, _as_frame(frame)))
    return source


def _as_frame(data: Any) -> pd.DataFrame:
    try:
        return data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    except (TypeError, ValueError, OverflowError) as error:
        raise fault(None, f"{quoted(data)} cannot be made a DataFrame: {error}") from None
