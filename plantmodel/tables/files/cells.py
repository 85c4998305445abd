"""Gives each cell the type of its column: a name, a number in its range, or one of a few words."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np

from plantmodel.output.hints import quoted, unknown
from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.parts import units_of
from plantmodel.tables.numerals import decimal_marks, read_number
from plantmodel.tables.schema import CASE_NUMBERS, FLOWS, INFINITE, TABLES, TOTALS, YES_NO, Choice, Number
from plantmodel.tables.text import SPREADSHEET_ERROR, UNPRINTABLE, as_text, distinct, fold, tidy

MarkChooser = Callable[[Table, str], str | None]

_YES_NO = dict.fromkeys(("true", "y", "1", "1.0"), "yes") | dict.fromkeys(("false", "n", "0", "0.0"), "no")
_FOOTNOTES = ("source:", "sources:", "note:", "notes:")


def mark_chooser(tables: Iterable[Table], declared: str | None) -> MarkChooser:
    """Decides whether 1,234 or 1.234 in a table has a decimal point or a decimal comma."""
    cells: dict[str, tuple[str | None, list[np.ndarray]]] = {}
    for table in tables:
        numeric = TABLES[table.name].values if table.name in TABLES else CASE_NUMBERS
        columns = [table[column] for column in numeric if column in table.columns]
        cells.setdefault(table.file, (table.separator, []))[1].extend(columns)

    @cache
    def marks_of(file: str) -> set[str]:
        columns = cells[file][1] if file in cells else []
        return set().union(*(decimal_marks(column) for column in columns if column.dtype == object))

    @cache
    def marks_beside(separator: str | None) -> set[str]:
        return set().union(*(marks_of(file) for file in cells if cells[file][0] == separator))

    def choose(table: Table, text: str) -> str | None:
        if declared:
            return declared
        marks = marks_of(table.file) or marks_beside(table.separator)
        if table.separator in (",", None) and "." in text:  # points are the rule here, until a comma is seen
            return None if "comma" in marks else "point"
        return next(iter(marks)) if len(marks) == 1 else None

    return choose


def read_choice(cell: Any, choice: Choice) -> str:
    word = fold(tidy(cell))
    word = _YES_NO.get(word, word) if choice is YES_NO else word
    if word and word not in choice.words:
        raise ValueError(unknown("value", tidy(cell), choice.words))
    return word


def read_cells(table: Table, choose_mark: MarkChooser) -> None:
    """Convert every column. A faulty value is reported and left blank; a faulty name drops its row."""
    schema = TABLES[table.name]
    sound = np.ones(len(table), bool)
    for column in (*schema.names, *schema.texts):
        read = _read_flow if column == "flow" else _read_name if column in schema.keys else _read_text
        table.columns[column], faulty = _convert(table, column, read, "")
        sound &= ~faulty
        if column in schema.keys:
            blank = (table[column] == "") & ~faulty
            table.flag_all(blank, column, lambda _: "this name must be filled in")
            sound &= ~blank
    read_values(table, choose_mark)
    if not sound.all():
        table.keep(sound)
    _refuse_totals(table)


def read_values(table: Table, choose_mark: MarkChooser) -> None:
    """A column that holds floats already has only its range checked."""
    for column, kind in TABLES[table.name].values.items():
        table.columns[column] = _read_column(table, column, kind, choose_mark)


def _read_column(table: Table, column: str, kind: Number | Choice, choose_mark: MarkChooser) -> np.ndarray:
    if isinstance(kind, Choice):
        return _convert(table, column, lambda cell: read_choice(cell, kind), "")[0]

    def read(cell: Any) -> float:
        return read_number(cell, kind.no_bound, lambda text: choose_mark(table, text))

    cells = table[column]
    numbers = cells if cells.dtype == np.float64 else _convert(table, column, read, np.nan)[0]
    if units_of(column) in table.columns:  # its range is checked once the unit is applied
        return numbers.copy()
    numbers = np.where(np.abs(numbers) >= INFINITE, np.copysign(np.inf, numbers), numbers)
    percent = " (5% is 0.05)" if kind.most == 1 else ""
    for faulty, rule in (
        (np.isinf(numbers) & (numbers != kind.no_bound), f"less than {INFINITE:g} in size"),
        (numbers < kind.least, f"at least {kind.least:g}"),
        (numbers > kind.most, f"at most {kind.most:g}{percent}"),
        (kind.positive & (numbers <= 0), "more than 0"),
        (kind.whole & (numbers > np.floor(numbers)), "a whole number of periods"),
    ):
        for row in table.findings.some(table.file, np.flatnonzero(faulty & ~np.isnan(numbers))):
            table.flag(row, column, f"{column} must be {rule}, not {as_text(cells[row])}{kind.hint}")
        numbers[faulty] = np.nan
    return numbers


def _convert(
    table: Table, column: str, read: Callable[[Any], Any], blank: Any
) -> tuple[np.ndarray, np.ndarray]:
    """The converted column, and which of its cells were refused."""
    codes, cells = distinct(table[column])
    values, complaints = np.full(len(cells), blank, object if blank == "" else float), [""] * len(cells)
    for k, cell in enumerate(cells):
        try:
            if isinstance(cell, str) and cell.startswith("#") and SPREADSHEET_ERROR.fullmatch(cell):
                raise ValueError(_describe_error(cell))
            values[k] = read(cell)
        except ValueError as error:
            complaints[k] = str(error)
    faulty = np.array([bool(complaint) for complaint in complaints], bool)[codes]
    table.flag_all(faulty, column, lambda row: complaints[codes[row]])
    return values[codes], faulty


def _describe_error(cell: str) -> str:
    if cell == "#UNCALCULATED!":
        return (
            "this formula has no saved value, as it was never calculated: open the workbook, recalculate it "
            "(Ctrl+Alt+F9 in Excel; Data > Calculate > Recalculate Hard in LibreOffice) and save it"
        )
    return f"the cell holds the spreadsheet error {cell}"


def _read_text(cell: Any) -> str:
    name = tidy(cell)
    if UNPRINTABLE.search(name):
        raise ValueError(f"{quoted(name)} holds a control character, or one that was lost in decoding")
    return name


def _read_name(cell: Any) -> str:
    name = _read_text(cell)
    if name.casefold().startswith(_FOOTNOTES):
        raise ValueError(f"{quoted(name)} looks like a footnote: move it to a column called notes")
    return name


def _read_flow(cell: Any) -> str:
    return read_choice(cell, Choice(tuple(FLOWS)))


def _refuse_totals(table: Table) -> None:
    """A last row of totals would pass for one more site, period or item."""
    schema = TABLES[table.name]
    if len(table) < 3 or table.name in ("limits", "terms"):
        return
    last = int(table.lines.argmax())
    name, in_row = table[schema.keys[0]][last], table.lines == table.lines[last]
    if name.casefold() not in TOTALS:
        return
    numbers = [table[column] for column, kind in schema.values.items() if isinstance(kind, Number)]
    sums = (np.isclose(np.nansum(cells[in_row]), np.nansum(cells[~in_row])) for cells in numbers)
    if table.name in ("sites", "periods") or any(sums):
        table.flag(last, schema.keys[0], f"{quoted(name)} looks like a row of totals: remove or rename it")
        table.keep(~in_row)
