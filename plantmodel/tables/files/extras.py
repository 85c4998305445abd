"""Tables that are kept with a plant but are no part of its LP: notes, the README and what-if cases."""

from os import PathLike
from pathlib import Path

import pandas as pd

from plantmodel.tables.files.cells import MarkChooser, mark_chooser
from plantmodel.tables.files.csv_files import read_csv
from plantmodel.tables.files.workbooks import WORKBOOK_SUFFIXES, Workbook
from plantmodel.tables.findings import Findings, Table, fault
from plantmodel.tables.layouts.sheets import Sheet, filled_cells, sheet_from_rows
from plantmodel.tables.numerals import AmbiguousNumber, read_number
from plantmodel.tables.schema import CASE_NUMBERS, is_note
from plantmodel.tables.text import as_text, each_text, heading_key, tidy


def notes_frame(name: str, sheet: Sheet) -> pd.DataFrame:
    if name == "readme" and sheet.headings == ["text"]:  # its empty lines part the paragraphs
        places = sheet.lines - sheet.header_line - 1
        lines = pd.Series(each_text(sheet.columns[0], as_text), places, dtype=str)
        return lines.reindex(range(places.max(initial=-1) + 1), fill_value="").to_frame("text")
    used = [k for k, heading in enumerate(sheet.headings) if heading or filled_cells(sheet.columns[k]).any()]
    frame = pd.DataFrame({k: each_text(sheet.columns[k], as_text) for k in used}, dtype=str)
    return frame.set_axis([sheet.headings[k] for k in used], axis=1)


def cases_table(sheet: Sheet, findings: Findings) -> Table:
    table = Table("cases", sheet.file, {}, sheet.lines, findings, sheet.separator)
    for position, (heading, cells) in enumerate(zip(sheet.headings, sheet.columns, strict=True), 1):
        if heading_key(heading) in table.columns:
            findings.add(sheet.file, sheet.header_line, heading, "this heading appears twice")
        elif heading:
            table.columns[heading_key(heading)] = cells
        else:
            table.flag_all(filled_cells(cells), str(position), lambda _: "this cell has no heading above it")
    return table


def cases_frame(table: Table, choose_mark: MarkChooser) -> pd.DataFrame:
    """All text, with numbers in their plain spelling. Whoever runs the cases checks the rest.

    For their messages, the frame's `attrs` hold the file and the line of each row.
    """
    columns = {
        column: each_text(cells, as_text if is_note(column) else tidy)
        for column, cells in table.columns.items()
    }
    for column in set(CASE_NUMBERS).intersection(columns):
        for row, cell in enumerate(table[column]):
            try:
                columns[column][row] = as_text(read_number(cell, None, lambda text: choose_mark(table, text)))
            except AmbiguousNumber as error:
                table.flag(row, column, str(error))
            except ValueError:
                continue  # a word, such as yes
    frame = pd.DataFrame(columns, dtype=str)
    frame.attrs = {"file": table.file, "lines": tuple(table.lines.tolist())}
    return frame


def read_cases(path: str | PathLike[str]) -> pd.DataFrame:
    """A cases table on its own: a CSV file, or a workbook's sheet `cases` or else its first sheet."""
    path, findings = Path(path), Findings()
    with findings.reading("cases", str(path)):
        if path.suffix.lower() in WORKBOOK_SUFFIXES:
            book = Workbook(path)
            if not book.sheet_names:
                raise fault(None, "the workbook has no sheets")
            name = max(book.sheet_names, key=lambda name: heading_key(name) == "cases")
            sheet = sheet_from_rows(None, f"{path}[{name}]", *book.rows(name), cases=True)
        else:
            sheet = read_csv("cases", path, None, findings)
        table = cases_table(sheet, findings)
        frame = cases_frame(table, mark_chooser([table], None))
    findings.raise_errors()
    return frame
