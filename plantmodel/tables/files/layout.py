"""From rows of cells to named columns: finds the header, sets notes aside and makes wide matrices long."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted, unknown
from plantmodel.tables.files.numerals import is_number
from plantmodel.tables.findings import Findings, Table, fault
from plantmodel.tables.limits import check_size
from plantmodel.tables.schema import MATRICES, NOT_PROCESSES, TABLES, is_note
from plantmodel.tables.text import SPREADSHEET_ERROR, as_text, distinct, each_text, heading_key, tidy

HEADER_SEARCH = 50  # rows
_UNNAMED = re.compile(r"Unnamed: \d+")  # what pandas calls a column without a heading


@dataclass
class Sheet:
    """A table as it was given: a heading and an array of cells for each column."""

    file: str
    headings: list[str]
    columns: list[np.ndarray]
    lines: np.ndarray
    header_line: int = 1
    separator: str | None = None


def header_score(table: str, row: Sequence[Any]) -> tuple[int, int]:
    """How many of a row's cells are headings of this table and, if any are, how many are filled."""
    known = TABLES[table].columns if table in TABLES else ("case",) if table == "cases" else ()
    found = len({heading_key(cell) for cell in row}.intersection(known))
    return found, sum(bool(tidy(cell)) for cell in row) if found else 0


def sheet_from_rows(table: str, file: str, rows: Sequence[Sequence[Any]], lines: Sequence[int]) -> Sheet:
    """The header is the row that looks most like one. Titles above it are passed over, but data is not."""
    filled = [k for k, row in enumerate(rows) if any(cell != "" and tidy(cell) for cell in row)]
    if not filled:
        return Sheet(file, [], [], np.zeros(0, int))
    top = max(filled[:HEADER_SEARCH], key=lambda k: header_score(table, rows[k]))
    header = rows[top]
    for k in filled[: filled.index(top)]:
        if _looks_like_data(table, header, rows[k]):
            raise fault(
                lines[k], f"this looks like data, but it stands above the header on line {lines[top]}"
            )
    body = [k for k in filled if k > top and (len(header) < 2 or rows[k] != header)]
    width = max(len(rows[k]) for k in [top, *body])
    check_size(width * len(body), "cells")
    cells = np.full((len(body), width), "", dtype=object)
    for at, k in enumerate(body):
        cells[at, : len(rows[k])] = rows[k]
    headings = [tidy(cell) for cell in header] + [""] * (width - len(header))
    return Sheet(file, headings, list(cells.T), np.array([lines[k] for k in body], int), lines[top])


def sheet_from_frame(file: str, frame: pd.DataFrame) -> Sheet:
    in_index = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if in_index:
        frame = frame.reset_index(in_index)
    columns = [
        cells.to_numpy(float, na_value=np.nan, copy=True)
        if cells.dtype == np.float64
        else np.array(cells.array.astype(object), dtype=object)
        for _, cells in frame.items()
    ]
    return Sheet(file, [tidy(heading) for heading in frame.columns], columns, np.arange(len(frame)) + 2)


def lay_out(name: str, sheet: Sheet, findings: Findings) -> Table:
    """The sheet in long form with every column of the format, and its notes after them."""
    schema = TABLES[name]
    keys = [heading_key(heading) for heading in sheet.headings]
    wide = name in MATRICES and "process" not in keys and "amount" not in keys
    required = schema.keys[:1] if wide else schema.keys
    absent = [column for column in required if column not in keys]
    if any(keys) and len(absent) == len(required) and not set(keys).intersection(schema.columns):
        found = quoted(", ".join(filter(None, sheet.headings)))
        raise fault(sheet.header_line, f"no header with the column {absent[0]!r}; this line has {found}")

    table = Table(name, sheet.file, {}, sheet.lines, findings, sheet.separator, wide)
    notes, processes = _sort_columns(table, sheet)
    if absent and len(table):
        raise fault(sheet.header_line, f"the column {' and the column '.join(map(repr, absent))} is missing")
    in_use = np.zeros(len(table), bool)
    for cells in (*table.columns.values(), *processes.values()):
        if not in_use.all():
            in_use |= filled_cells(cells)
    blank = np.full(len(table), np.nan)
    table.columns = {column: table.columns.get(column, blank) for column in schema.columns} | notes
    if not in_use.all():
        table.keep(in_use)
    if wide:
        _make_long(table, {process: cells[in_use] for process, cells in processes.items()})
    return table


def _sort_columns(table: Table, sheet: Sheet) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray]]:
    """Put the format's columns in the table, and return the notes and the columns of processes."""
    known = TABLES[table.name].columns
    keys = [heading_key(heading) for heading in sheet.headings]
    notes: dict[str, np.ndarray] = {}
    processes: dict[str, np.ndarray] = {}
    seen = set()
    for position, (heading, cells) in enumerate(zip(sheet.headings, sheet.columns, strict=True), 1):
        key = keys[position - 1]
        identity, complaint = key if key in known else heading.casefold(), None
        if not heading or _UNNAMED.fullmatch(heading):
            _refuse_unheaded(table, cells, position)
        elif identity in seen:
            complaint = "this heading appears twice (letter case does not count)"
        elif key in known:
            table.columns[key] = cells
        elif SPREADSHEET_ERROR.fullmatch(heading):
            complaint = "this heading is a spreadsheet error, or a formula with no saved value"
        elif table.name == "lanes" and key == "source" and "from" not in keys:
            complaint = "the site that a lane leaves is called 'from'; for notes, write '# source'"
        elif is_note(heading) and not (table.wide and _holds_a_process(heading, cells)):
            notes[heading] = each_text(cells, as_text)
        elif table.wide and identity in NOT_PROCESSES:
            complaint = "this would be a process: if it is one, use the long form; if not, start it with #"
        elif table.wide:
            processes[heading] = cells
        elif filled_cells(cells).any():
            complaint = unknown("column", heading, known, "to keep it as notes, start its name with #")
        seen.add(identity)
        if complaint:
            table.findings.add(sheet.file, sheet.header_line, heading, complaint)
    return notes, processes


def _refuse_unheaded(table: Table, cells: np.ndarray, position: int) -> None:
    texts = each_text(cells)
    if position == 1 and any(list(texts) == [str(k + first) for k in range(len(texts))] for first in (0, 1)):
        return  # row numbers, as pandas and R write them
    hint = "; put quotes round a cell that holds a comma" if table.separator == "," else ""
    complaint = f"has no heading above it{hint}"
    table.flag_all(texts != "", str(position), lambda row: f"{quoted(texts[row])} {complaint}")


def _make_long(table: Table, processes: dict[str, np.ndarray]) -> None:
    """A row for each filled cell, and one for each empty row or column, whose name would else be lost."""
    if not processes:
        if len(table):
            raise fault(None, "no processes: give a column for each, or the columns 'process' and 'amount'")
        return
    filled = np.array([filled_cells(cells) for cells in processes.values()])
    if len(table):
        filled[0, ~filled.any(axis=0)] = True
        filled[~filled.any(axis=1), 0] = True
    process, row = np.nonzero(filled)
    table.keep(row)
    table.columns["process"] = np.array(list(processes), dtype=object)[process]
    table.columns["amount"] = np.array(list(processes.values()))[process, row]


def filled_cells(cells: np.ndarray) -> np.ndarray:
    if cells.dtype == np.float64:
        return ~np.isnan(cells)
    codes, values = distinct(cells)
    return np.array([bool(tidy(value)) for value in values], bool)[codes]


def _holds_a_process(heading: str, cells: np.ndarray) -> bool:
    """Such as '#2 furnace' or 'source', whose headings alone would make them notes."""
    texts = set(each_text(cells)) - {""}
    return not re.match("#(?![0-9])", heading) and bool(texts) and all(map(is_number, texts))


def _looks_like_data(table: str, header: Sequence[Any], row: Sequence[Any]) -> bool:
    if table not in TABLES:
        return False
    schema = TABLES[table]
    under = {heading_key(heading): tidy(cell) for heading, cell in zip(header, row, strict=False)}
    name = under.get(schema.keys[0], "")
    numbers = (is_number(cell) for key, cell in under.items() if key not in schema.names)
    return bool(name) and not name.startswith("#") and not name.endswith(":") and any(numbers)
