"""Finds a model's tables: in a folder of CSV files, a workbook, a bundled model or a dict of DataFrames."""

import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import Any

import pandas as pd

from plantmodel.errors import PlantError, Problem
from plantmodel.output.hints import quoted, suggestion
from plantmodel.tables.files.csv_files import declared_encoding, read_csv, read_text
from plantmodel.tables.files.workbooks import WORKBOOK_SUFFIXES, Workbook
from plantmodel.tables.findings import Findings, fault
from plantmodel.tables.layouts.arranging import arrange
from plantmodel.tables.layouts.phrases import table_of, title_of
from plantmodel.tables.layouts.sheets import Sheet, sheet_from_frame, sheet_from_rows
from plantmodel.tables.limits import read_limited
from plantmodel.tables.schema import LATER_TABLES, TABLES, is_extra
from plantmodel.tables.text import tidy

README = "README.md"


@dataclass
class Source:
    name: str = ""
    paths: list[Path] = field(default_factory=list)
    sheets: dict[str, Sheet] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    unreadable: list[Problem] = field(default_factory=list)  # the faults of sheets that are no tables

    def add(self, name: str, sheet: Sheet, called: str) -> None:
        if name in self.sheets:
            raise fault(None, f"the table {name} is given twice, here and in {self.sheets[name].file}")
        sheet.name = called
        self.sheets[name] = sheet

    @contextmanager
    def reading(self, name: str, file: str) -> Iterator[None]:
        """A fault in a sheet that the plant does not need is only a warning."""
        if (title := title_of(name)) or name in ("cases", "readme"):
            with self.findings.reading(table_of(title.subject.tables[0]) if title else name, file):
                yield
            return
        try:
            yield
        except PlantError as error:
            for problem in error.problems:
                self.unreadable.append(Problem(file, problem.line, None, problem.message))
                self.findings.add(
                    file, problem.line, None, f"not read as a table: {problem.message}", warn=True
                )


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
        if (
            suffix == ".csv"
            or (suffix == ".tsv" and title_of(table))
            or (suffix == ".txt" and table in TABLES)
        ):
            files.append((table, path))
        elif path.name.casefold() == README.casefold():
            files.append(("readme", path))
    return files


def plant_files(folder: Path, but: Collection[str] = ()) -> list[Path]:
    """Those files of a folder that feed the LP, or would if they were sound. `but` names some that do not."""
    files = [(name, path) for name, path in table_files(folder) if path.name not in but]
    titles = {name: title for name, _ in files if (title := title_of(name))}
    left_out: Collection[str] = ()
    if not all(title.own for title in titles.values()):  # a common name counts only with the right headings
        _read_files([file for file in files if file[0] in titles], source := Source())
        left_out = arrange(source.sheets, {}, source.findings).left_out
    return [path for name, path in files if name in titles and name not in left_out]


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
    return source


def _locate(model: str) -> Path:
    """A user's own folder comes before a bundled model of its name, if it has tables in it."""
    path, bundled = Path(model), bundled_models()
    if model in bundled and not (path.is_dir() and plant_files(path)):
        return bundled[model]
    if not model or not path.exists():
        hint = suggestion(model, bundled, "bundled models")
        raise PlantError(f"no folder, workbook or bundled model is called {model!r}; {hint}")
    if not path.is_dir() and path.suffix.lower() not in WORKBOOK_SUFFIXES:
        advice = "give the folder that holds it" if path.suffix.lower() == ".csv" else "save it as .xlsx"
        raise PlantError(f"{model} is not a folder of CSV files or a workbook: {advice}")
    return path


def _table_name(label: Any) -> str:
    return tidy(label).casefold()


def _read_folder(folder: Path, source: Source) -> None:
    files = table_files(folder)
    _read_files(files, source)
    for path in sorted({*folder.iterdir()} - {path for _, path in files}):
        if path.is_file():
            _check_other_file(path, dict(files), source.findings)


def _read_files(files: list[tuple[str, Path]], source: Source) -> None:
    findings, encoding = source.findings, None
    for name, path in sorted(files, key=lambda file: file[0] != "settings"):
        source.paths.append(path.resolve())
        with source.reading(name, str(path)):
            if name == "settings":
                encoding = declared_encoding(path)
            if path.suffix.lower() == ".md":
                sheet = _lines(path, read_text(path, encoding or "latin-1", findings))
            else:
                sheet = read_csv(name, path, encoding, findings)
            source.add(name, sheet, path.name)
        if name not in source.sheets and not title_of(name) and name != "cases":
            with suppress(PlantError):  # so that saving loses nothing
                text = read_limited(path).decode(errors="replace")
                source.add(name, _lines(path, "\n".join(filter(str.strip, text.splitlines()))), path.name)


def _lines(path: Path, text: str) -> Sheet:
    return sheet_from_frame(str(path), pd.DataFrame({"text": text.splitlines()}))


def _check_other_file(path: Path, read: dict[str, Path], findings: Findings) -> None:
    """A workbook that is named after a table may be taken to count."""
    name = _table_name(path.name.partition(".")[0])
    title, advice = title_of(name), f"a folder's tables are CSV files: save this as {name}.csv"
    if name in TABLES and name not in read and name not in LATER_TABLES:
        findings.unreadable.add(name)
        findings.add(str(path), None, None, advice)
    elif title and not title.rest and path.suffix.lower() in (*WORKBOOK_SUFFIXES, ".xlsb", ".txt"):
        instead = f"this is not read, but {read[name].name} is" if name in read else "this is not read"
        findings.add(str(path), None, None, f"{instead}; {advice}", warn=True)


def _read_workbook(path: Path, source: Source) -> None:
    with source.findings.reading("workbook", str(path)):
        book = Workbook(path)
    source.findings.raise_errors()
    for called in book.sheet_names:
        name, file = _table_name(called), f"{path}[{called}]"
        with source.reading(name, file):
            sheet = sheet_from_rows(title_of(name), file, *book.rows(called), cases=name == "cases")
            sheet.in_workbook = True
            if sheet.headings:
                source.add(name, sheet, called)


def read_frames(frames: Mapping[Any, Any]) -> Source:
    source = Source()
    for called, frame in frames.items():
        name = _table_name(called)
        file = name if name in TABLES or is_extra(name) else tidy(called)
        with source.reading(name, file):
            source.add(name, sheet_from_frame(file, _as_frame(frame)), tidy(called))
    return source


def _as_frame(data: Any) -> pd.DataFrame:
    try:
        return data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    except (TypeError, ValueError, OverflowError) as error:
        raise fault(None, f"{quoted(data)} cannot be made a DataFrame: {error}") from None
