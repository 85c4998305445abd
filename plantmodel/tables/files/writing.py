"""Writes DataFrames as CSV files and workbooks. Text stays text, and numbers keep every digit."""

import html
import io
import re
from collections.abc import Callable, Mapping
from functools import partial
from itertools import groupby
from math import isfinite
from os import PathLike
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd

from _atomic_write import atomic_write
from efi import InputError
from plantmodel.tables.files.csv_files import NEEDS_APOSTROPHE
from plantmodel.tables.files.number_texts import number_lines
from plantmodel.tables.findings import column_letters
from plantmodel.tables.text import as_text, distinct, each_text

Finisher = Callable[[Any, Mapping[str, pd.DataFrame]], None]  # of an openpyxl workbook and its frames

SHEET_ROWS, SHEET_COLUMNS, CELL_CHARACTERS = 1_048_576, 16_384, 32_767  # Excel's limits
_LINES_AT_ONCE = 5_000  # so that a long table is never all in memory as text
_NEEDS_QUOTES = re.compile('[,"\n]')
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+(e[-+]?[0-9]+)?")
_XML_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def write_csv(frame: pd.DataFrame, path: str | PathLike[str]) -> None:
    """UTF-8, with a byte-order mark if any text needs it: without one, Excel assumes a code page."""
    headings = [_csv_cell(heading) for heading in frame.columns]
    is_float = [dtype == np.float64 and len(headings) > 1 for dtype in frame.dtypes]
    texts = {k: _distinct_cells(frame.iloc[:, k]) for k in range(len(headings)) if not is_float[k]}
    words = "\0".join(["", *headings, *(text for _, cells in texts.values() for text in cells)])
    # Minimal quoting would leave a lone carriage return, or a leading space, bare.
    quote_all = "\r" in words or "\0 " in words
    quoted = partial(_quoted, always=quote_all, alone=len(headings) == 1)
    blocks: list[np.ndarray] = []  # a column of texts, or a table of floats that stand side by side
    for are_floats, places in groupby(range(len(headings)), is_float.__getitem__):
        if are_floats:
            blocks.append(frame.iloc[:, list(places)].to_numpy())
        else:
            blocks += [np.array([*map(quoted, texts[k][1])], object)[texts[k][0]] for k in places]
    encoding = "utf-8" if words.isascii() else "utf-8-sig"
    with (
        atomic_write(path) as temporary,
        open(temporary, "w", encoding=encoding, errors="replace", newline="") as file,
    ):
        if blocks:
            file.write(",".join(map(quoted, headings)) + "\n")
            for first in range(0, len(frame), _LINES_AT_ONCE):
                fields = (_fields(block[first : first + _LINES_AT_ONCE], quote_all) for block in blocks)
                file.write("\n".join(map(",".join, zip(*fields, strict=True))) + "\n")


def write_workbook(
    frames: Mapping[str, pd.DataFrame], path: str | PathLike[str], finish: Finisher | None = None
) -> None:
    """openpyxl makes the workbook and its empty sheets, and the cells are set into their XML.

    Left to itself it would make a formula of =1+1, keep only 16 digits, and take far longer.
    `finish` may add to the empty sheets anything but values, such as comments.
    """
    for name, frame in frames.items():
        _check_fits(name, frame)
    skeleton, styles = _empty_workbook(frames, finish)
    sheets = {f"xl/worksheets/sheet{k}.xml": frame for k, frame in enumerate(frames.values(), 1)}
    with atomic_write(path) as temporary, ZipFile(temporary, "w", ZIP_DEFLATED, compresslevel=3) as book:
        for part in skeleton.namelist():
            xml = skeleton.read(part).decode()
            if part in sheets:
                before, after = re.split(r"<sheetData\s*(?:/>|>.*</sheetData>)", xml)
                before = re.sub('(?<=<dimension ref=")[^"]*', _extent(sheets[part]), before, count=1)
                xml = f"{before}<sheetData>{_rows_xml(sheets[part], *styles)}</sheetData>{after}"
            book.writestr(part, xml)


def xml_text(text: str) -> str:
    """As a workbook holds it. What XML cannot hold is spelled as _x0007_."""
    return _XML_ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", html.escape(text, quote=False))


def _distinct_cells(cells: pd.Series) -> tuple[np.ndarray, list[str]]:
    """(codes, texts), so that each distinct cell is spelled once."""
    codes, values = distinct(np.asarray(cells, object))
    return codes, list(map(_csv_cell, values))


def _fields(block: np.ndarray, quote_all: bool) -> list[str]:
    if block.ndim == 1:
        return list(block.tolist())
    lines = number_lines(block)
    return ['"' + line.replace(",", '","') + '"' for line in lines] if quote_all else lines


def _csv_cell(cell: Any) -> str:
    text = as_text(cell)
    is_formula = isinstance(cell, str) and NEEDS_APOSTROPHE.match(text) and not _NUMBER.fullmatch(text)
    return "'" + text if is_formula else text


def _quoted(text: str, always: bool, alone: bool) -> str:
    """A blank that is alone on its line needs quotes too, or the line would be skipped."""
    is_needed = always or _NEEDS_QUOTES.search(text) or (alone and not text)
    return '"' + text.replace('"', '""') + '"' if is_needed else text


def _check_fits(name: str, frame: pd.DataFrame) -> None:
    if len(name) > 31 or re.search(r"[\\/?*:\[\]]", name):
        raise InputError(f"{name!r} cannot be the name of a sheet: rename the table, or use CSV files")
    texts = (cell for _, cells in frame.select_dtypes(exclude="number").items() for cell in cells.unique())
    too_long = any(isinstance(cell, str) and len(cell) > CELL_CHARACTERS for cell in texts)
    if len(frame) >= SHEET_ROWS or frame.shape[1] > SHEET_COLUMNS or too_long:
        raise InputError(f"the table {name} has more rows, columns or text than a sheet holds: use CSV files")


def _empty_workbook(
    frames: Mapping[str, pd.DataFrame], finish: Finisher | None
) -> tuple[ZipFile, tuple[int, int]]:
    """The archive, and the numbers of its styles for headings and for text."""
    from openpyxl import Workbook
    from openpyxl.cell import Cell
    from openpyxl.styles import Font

    book = Workbook()
    heading, text = Cell(book.active), Cell(book.active)
    heading.font = Font(name="Calibri", size=11, bold=True)
    heading.number_format = text.number_format = "@"  # so that editing makes no date or formula of them
    styles = heading.style_id, text.style_id
    if frames:
        book.remove(book.active)
    for name, frame in frames.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for letters, (label, cells) in zip(_column_letters(frame), frame.items(), strict=True):
            longest = max(len(as_text(cell)) for cell in (label, *cells.iloc[:200]))
            sheet.column_dimensions[letters].width = min(max(longest + 3, 9), 60)
        if frame.shape[1]:
            sheet.auto_filter.ref = _extent(frame)
    if finish:
        finish(book, frames)
    book.save(packed := io.BytesIO())
    return ZipFile(packed), styles


def _column_letters(frame: pd.DataFrame) -> list[str]:
    return [column_letters(k) for k in range(frame.shape[1])]


def _extent(frame: pd.DataFrame) -> str:
    return f"A1:{['A', *_column_letters(frame)][-1]}{len(frame) + 1}"


def _rows_xml(frame: pd.DataFrame, heading_style: int, text_style: int) -> str:
    headings = [_cell_xml(str(heading), heading_style) for heading in frame.columns]
    cell_xml = partial(_cell_xml, style=text_style)
    columns = [each_text(cells.to_numpy(object), cell_xml) for _, cells in frame.items()]
    letters = _column_letters(frame)
    rows = []
    for k, row in enumerate([headings, *zip(*columns, strict=True)], 1):
        cells = [f'<c r="{letter}{k}"{cell}</c>' for letter, cell in zip(letters, row, strict=True) if cell]
        rows.append(f'<row r="{k}">{"".join(cells)}</row>')
    return "".join(rows)


def _cell_xml(value: Any, style: int) -> str:
    """What stands between a cell's address and its closing tag, or nothing for a blank."""
    if not (text := as_text(value)):
        return ""
    if isinstance(value, int | float | np.number) and not isinstance(value, bool) and isfinite(value):
        return f"><v>{text}</v>"
    return f' s="{style}" t="inlineStr"><is><t xml:space="preserve">{xml_text(text)}</t></is>'
