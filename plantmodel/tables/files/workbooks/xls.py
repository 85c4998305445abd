"""Reads the stream of an .xls workbook with xlrd, after a look at its records for what xlrd does not tell.

Calamine would read errors as empty, and takes the memory for whatever extent a damaged file states. The
records are described in Microsoft's [MS-XLS].
"""

import datetime
import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from plantmodel.tables.files.workbooks.grid import (
    UNCALCULATED,
    Area,
    Position,
    Rows,
    check_extent,
    error_mark,
    fill_merged,
    put_marks,
)
from plantmodel.tables.files.workbooks.xls_formulas import formula_text
from plantmodel.tables.files.workbooks.zeros import all_borne_out, any_belied

_FORMULA, _EOF, _FILE_PASS, _UNCALCED, _BOUND_SHEET = 0x06, 0x0A, 0x2F, 0x5E, 0x85
_PRECISION, _MERGE_CELLS, _RECALC_ID, _BOF = 0x0E, 0xE5, 0x1C1, 0x809
_RECALCULATE = 0b11  # among a formula's flags: always, and on loading


@dataclass
class _Survey:
    merged: list[Area] = field(default_factory=list)
    zeros: dict[Position, bytes] = field(default_factory=dict)  # formulas that were saved as 0
    blanks: list[Position] = field(default_factory=list)  # and those saved as empty text
    has_others: bool = False
    awaits_calculation: bool = False


class XlsBook:
    def __init__(self, stream: bytes) -> None:
        import xlrd

        head = list(_records(stream, 0))
        starts = [body[:4] for code, body in head if code == _BOUND_SHEET and body[5] == 0]  # not charts
        surveys = [_survey(stream, int.from_bytes(start, "little")) for start in starts]
        # Excel and LibreOffice sign what they calculated. xlwt and its like do not, and store no results.
        is_signed = any(code == _RECALC_ID for code, _ in head)
        self._is_calculated = is_signed or any(survey.has_others for survey in surveys)
        self._is_rounded = (_PRECISION, b"\0\0") in head
        self._book = xlrd.open_workbook(
            file_contents=stream, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
        self._surveys = dict(zip(self._book.sheet_names(), surveys, strict=True))
        self.sheet_names: list[str] = list(self._surveys)
        if len(self.sheet_names) < len(surveys):
            raise ValueError("two sheets have the same name")

    def rows(self, name: str) -> Rows:
        sheet, survey = self._book.sheet_by_name(name), self._surveys[name]
        self._book.unload_sheet(name)
        check_extent(sheet.nrows, sheet.ncols)
        rows = [
            [*map(self._value, sheet.row_types(k), sheet.row_values(k))]
            + [""] * (sheet.ncols - sheet.row_len(k))
            for k in range(sheet.nrows)
        ]
        if not self._is_calculated:
            put_marks(rows, dict.fromkeys(survey.blanks, UNCALCULATED))
        if self._zeros_are_false(survey, rows):
            put_marks(rows, dict.fromkeys(survey.zeros, UNCALCULATED))
        fill_merged(rows, survey.merged)
        return rows

    def _zeros_are_false(self, survey: _Survey, rows: Rows) -> bool:
        is_excel_97 = self._book.biff_version >= 80  # earlier tokens are laid out otherwise
        formulas = (formula_text(tokens) if is_excel_97 else "" for tokens in survey.zeros.values())
        if survey.awaits_calculation and not self._is_calculated:
            return not all_borne_out(formulas, rows)
        return not self._is_rounded and any_belied(formulas, rows)

    def _value(self, kind: int, saved: Any) -> Any:
        import xlrd

        if kind == xlrd.XL_CELL_ERROR:
            return error_mark(xlrd.error_text_from_code.get(saved, ""))
        if kind == xlrd.XL_CELL_BOOLEAN:
            return bool(saved)
        if saved != saved:  # NaN would pass for a blank
            return "#NUM!"
        if kind == xlrd.XL_CELL_DATE and 0 <= saved < 2_958_000:  # up to the year 9998
            moment: datetime.datetime = xlrd.xldate_as_datetime(saved, self._book.datemode)
            return moment.time() if saved < 1 else moment if saved % 1 else moment.date()
        return saved


def is_encrypted(stream: bytes) -> bool:
    return any(code == _FILE_PASS for code, _ in _records(stream, 0))


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The code and the body of each record of the part that starts here, but not of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        code, size = struct.unpack_from("<HH", stream, at)
        depth += (code == _BOF) - (code == _EOF)
        if depth == 1:
            yield code, stream[at + 4 : at + 4 + size]
        elif depth == 0 and code == _EOF:
            return
        elif depth <= 0:
            break
        at += 4 + size
    raise ValueError("a part of it has no beginning or no end")


def _survey(stream: bytes, start: int) -> _Survey:
    survey = _Survey()
    for code, body in _records(stream, start):
        if code == _UNCALCED:
            survey.awaits_calculation = True
        elif code == _MERGE_CELLS:
            areas = struct.iter_unpack("<4H", body[2 : 2 + 8 * int.from_bytes(body[:2], "little")])
            survey.merged += [((top, left), (bottom, right)) for top, bottom, left, right in areas]
        elif code == _FORMULA:
            row, column, result, flags, size = struct.unpack_from("<2H2x8sH4xH", body)
            if result[0] == 3 and result.endswith(b"\xff\xff"):
                survey.blanks.append((row, column))
            elif any(result):
                survey.has_others = True
            else:
                survey.zeros[row, column] = body[22 : 22 + size]
                survey.awaits_calculation |= bool(flags & _RECALCULATE)
    return survey
