"""From rows of cells to a sheet with headings: finds the header, and tells what a column holds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.tables.findings import fault
from plantmodel.tables.layouts.dates import are_counted, looks_like_a_period
from plantmodel.tables.layouts.phrases import Title, meanings, table_of
from plantmodel.tables.limits import check_size
from plantmodel.tables.numerals import is_number
from plantmodel.tables.schema import TABLES
from plantmodel.tables.text import distinct, heading_key, tidy

HEADER_SEARCH = 50  # rows
_SCORED = 40  # cells of a row; a matrix shows what it is well before its last column
_DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2212"


@dataclass
class Sheet:
    """A table as it was given: a heading and an array of cells for each column."""

    file: str
    headings: list[str]
    columns: list[np.ndarray]
    lines: np.ndarray
    header_line: int = 1
    separator: str | None = None
    name: str = ""  # of the sheet, the file or the key, as the planner wrote it
    in_workbook: bool = False
    above: list[tuple[int, Sequence[Any]]] = field(default_factory=list)  # the titles, with their lines
    index: np.ndarray | None = None  # a DataFrame's row labels, if they have no name


def header_score(title: Title | None, row: Sequence[Any]) -> tuple[int, int, int]:
    """How much a row looks like the header. One with the table's own first column beats all others."""
    texts = [text for text in (tidy(cell) for cell in row if cell != "") if text]
    if title is None:
        return 0, int("case" in map(heading_key, texts)), 0
    schema, own = TABLES[table_of(title.subject.tables[0])], set(map(heading_key, texts))
    if title.own and schema.keys[0] in own:
        return 1, len(own.intersection(schema.columns)), len(texts)
    labels = [text for text in texts[:_SCORED] if not is_number(text)]
    numbers = [text for text in texts[:_SCORED] if is_number(text)]
    counting = are_counted([int(text) if re.fullmatch("[0-9]{1,9}", text) else -1 for text in numbers])
    if len(texts) < 2 or (numbers and not counting and not _names_a_key(title, labels)):
        return 0, 0, 0
    found = {column for text in labels for column in _meanings(title, re.split(r"\\", text)[0])}
    if numbers:  # beside numbers, a word for a value is a measure
        found -= set(schema.values)
    periods = sum(map(looks_like_a_period, labels))
    return 0, len(found) + len(found - set(schema.values)) + 2 * (periods > 1), 0


def _meanings(title: Title, text: str) -> set[str]:
    subject = title.subject
    return {column for form in subject.tables for column in meanings(text, form, subject.quantity)[0]}


def _names_a_key(title: Title, labels: list[str]) -> bool:
    keys = TABLES[table_of(title.subject.tables[0])].keys
    return bool(labels) and not _meanings(title, labels[0]).isdisjoint(keys)


def sheet_from_rows(
    title: Title | None, file: str, rows: Sequence[Sequence[Any]], lines: Sequence[int], cases: bool = False
) -> Sheet:
    """The header is the row that looks most like one, and titles above it are passed over."""
    filled = [k for k, row in enumerate(rows) if any(cell != "" and tidy(cell) for cell in row)]
    if not filled:
        return Sheet(file, [], [], np.zeros(0, int))
    top = _header(title, rows, filled[:HEADER_SEARCH]) if title or cases else filled[0]
    header = rows[top]
    body = [k for k in filled if k > top and (len(header) < 2 or rows[k] != header)]
    width = max(len(rows[k]) for k in [top, *body])
    check_size(width * len(body), "cells")
    cells = np.full((len(body), width), "", dtype=object)
    for at, k in enumerate(body):
        cells[at, : len(rows[k])] = rows[k]
    headings = [tidy(cell) for cell in header] + [""] * (width - len(header))
    above = [(lines[k], rows[k]) for k in filled[: filled.index(top)]]
    return Sheet(
        file, headings, list(cells.T), np.array([lines[k] for k in body], int), lines[top], above=above
    )


def own_headers(title: Title | None, rows: Sequence[Sequence[Any]], candidates: Iterable[int]) -> list[int]:
    """The rows with the table's own first column, which settle most sheets without the vocabulary."""
    if not (title and title.own):
        return []
    first = TABLES[title.subject.tables[0]].keys[0]
    texts = {
        k: [cell for cell in rows[k] if isinstance(cell, str) and len(cell) >= len(first)] for k in candidates
    }
    return [k for k, cells in texts.items() if first in map(heading_key, cells)]


def _has_header(title: Title | None, rows: list[Sequence[Any]]) -> bool:
    return any(sum(cell != "" for cell in row) > 1 and header_score(title, row)[1] > 2 for row in rows)


def _header(title: Title | None, rows: Sequence[Sequence[Any]], candidates: list[int]) -> int:
    if own := own_headers(title, rows, candidates):
        top = max(own, key=lambda k: header_score(title, rows[k]))
        below = [k for k in candidates if k > top]
        if header_score(title, rows[top])[2] > 1 or not _has_header(title, [rows[k] for k in below]):
            return top
        candidates = below  # under a title such as 'Equipment'
    top = max(candidates, key=lambda k: header_score(title, rows[k]))
    if title is None:
        return top
    # A matrix may have nothing but names in its header. That is then the first row of about full width.
    spots = {k: [position for position, cell in enumerate(rows[k]) if tidy(cell)] for k in candidates}
    usual = float(np.median([len(found) for found in spots.values() if len(found) > 1] or [1]))
    left = int(np.median([found[0] for found in spots.values()]))
    widths = {k: len(found) + (found[0] == left + 1) for k, found in spots.items()}  # with a blank corner
    wide = next(k for k in candidates if widths[k] >= max(usual - 1, min(usual, 2)))
    return top if any(header_score(title, rows[top])) and widths[top] >= usual / 2 else wide


def with_titles(sheet: Sheet) -> Sheet:
    """The sheet as notes, which lose nothing: its first row is the header."""
    if not sheet.above:
        return sheet
    rows = [*(row for _, row in sheet.above), sheet.headings, *zip(*sheet.columns, strict=True)]
    lines = [*(line for line, _ in sheet.above), sheet.header_line, *sheet.lines]
    return sheet_from_rows(None, sheet.file, rows, lines)


def refuse_data_above(sheet: Sheet, key: int, values: list[int], share: float) -> None:
    """A title has no name in the column `key` along with numbers in that share of the columns `values`."""
    for line, row in sheet.above:
        texts = [*map(tidy, row), *[""] * len(sheet.headings)]
        numbers = sum(is_number(texts[position]) for position in values)
        named = texts[key] and not texts[key].startswith("#") and not texts[key].endswith(":")
        if named and numbers > share * len(values):
            raise fault(
                line, f"this looks like data, but it stands above the header on line {sheet.header_line}"
            )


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
    sheet = Sheet(file, [tidy(heading) for heading in frame.columns], columns, np.arange(len(frame)) + 2)
    if frame.index.nlevels == 1 and not pd.api.types.is_numeric_dtype(frame.index):
        sheet.index = frame.index.to_numpy(object)
    return sheet


def filled_cells(cells: np.ndarray) -> np.ndarray:
    if cells.dtype == np.float64:
        return ~np.isnan(cells)
    codes, values = distinct(cells)
    return np.array([bool(tidy(value)) for value in values], bool)[codes]


def is_dash(text: str) -> bool:
    """Also as the accounting format writes it, behind a currency sign."""
    text = text.strip(" $\u20ac\u00a3")
    return bool(text) and not text.strip(_DASHES)


def without_dashes(cells: np.ndarray, also: tuple[str, ...] = ()) -> np.ndarray:
    if cells.dtype == np.float64:
        return cells
    codes, values = distinct(cells)
    blank = [
        isinstance(value, str) and (is_dash(tidy(value)) or tidy(value).lower() in also) for value in values
    ]
    return np.where(np.array(blank, bool)[codes], "", cells) if any(blank) else cells


def texts_of(cells: np.ndarray) -> list[str]:
    """The different things that a column says, in their order."""
    return [text for text in dict.fromkeys(map(tidy, distinct(cells)[1])) if text]
