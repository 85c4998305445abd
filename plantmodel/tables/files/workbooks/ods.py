"""Reads an .ods workbook from its XML. Repeated rows and cells stay folded until their extent is checked.

Calamine would unfold them first, read errors as empty, and not tell which cells are merged.
"""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from plantmodel.errors import PlantError
from plantmodel.tables.files.workbooks.grid import (
    UNCALCULATED,
    Area,
    Rows,
    check_extent,
    fill_merged,
    mark_uncalculated,
)
from plantmodel.tables.files.workbooks.ods_cells import FORMULA, OFFICE, PARAGRAPH, TABLE, cell_value
from plantmodel.tables.files.workbooks.zeros import all_borne_out, any_belied

_SHEET, _ROW = TABLE + "table", TABLE + "table-row"
_CELLS = (TABLE + "table-cell", TABLE + "covered-table-cell")
_LINKED_COPY = re.compile(r"'.*'#.*")  # the name under which a sheet of another file is kept
_OWN_SHEET = re.compile(r"\[\.([$A-Z0-9]+)(?:(:)\.([$A-Z0-9]+))?\]")


class _Run(NamedTuple):
    """One value, repeated down and across."""

    top: int
    left: int
    height: int
    width: int
    value: Any


@dataclass
class _Sheet:
    runs: list[_Run] = field(default_factory=list)
    merged: list[tuple[_Run, int, int]] = field(default_factory=list)  # with the rows and columns spanned
    zeros: list[tuple[Area, str]] = field(default_factory=list)  # formulas that were saved as 0
    uncalculated: list[Area] = field(default_factory=list)
    shows_zeros: bool = True  # a spreadsheet saves the text that it shows, beside the value
    next_row: int = 0

    def add_row(self, row: Element) -> None:
        height, left = _count(row, "rows-repeated"), 0
        for cell in row:
            if cell.tag in _CELLS:
                width = _count(cell, "columns-repeated")
                self._add_cell(cell, _Run(self.next_row, left, height, width, cell_value(cell)))
                left += width
        self.next_row += height

    def _add_cell(self, cell: Element, run: _Run) -> None:
        if run.value != "":
            self.runs.append(run)
        if (span := (_count(cell, "rows-spanned"), _count(cell, "columns-spanned"))) != (1, 1):
            self.merged.append((run, *span))
        if formula := cell.get(FORMULA):
            height = max(run.height, _count(cell, "matrix-rows-spanned"))
            width = max(run.width, _count(cell, "matrix-columns-spanned"))
            area = (run.top, run.left), (run.top + height - 1, run.left + width - 1)
            if run.value == UNCALCULATED:
                self.uncalculated.append(area)
            elif run.value == 0 and run.value is not False:
                self.zeros.append(
                    (area, _OWN_SHEET.sub(r"\1\2\3", formula.partition("=")[2]).replace(";", ","))
                )
                self.shows_zeros &= cell.find(PARAGRAPH) is not None

    def unfolded(self) -> Rows:
        height = max((run.top + run.height for run in self.runs), default=0)
        width = max((run.left + run.width for run in self.runs), default=0)
        check_extent(height, width)
        rows = [[""] * width for _ in range(height)]
        for run in self.runs:
            for cells in rows[run.top : run.top + run.height]:
                cells[run.left : run.left + run.width] = [run.value] * run.width
        return rows


class OdsBook:
    def __init__(self, archive: ZipFile) -> None:
        self._sheets: dict[str, _Sheet] = {}
        self._is_rounded = False
        sheet, depth = _Sheet(), 0
        for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
            if element.tag == _SHEET:
                depth += 1 if event == "start" else -1  # a drawing may hold a table of its own
                if depth == 0:
                    self._keep(element.get(TABLE + "name"), sheet)
                    sheet = _Sheet()
            elif element.tag == _ROW and event == "end" and depth == 1:
                sheet.add_row(element)
                element.clear()
            elif element.get(TABLE + "precision-as-shown") == "true":
                self._is_rounded = True
        if element.find(f"{OFFICE}body/{OFFICE}spreadsheet") is None:
            raise PlantError("this file holds no workbook: it is another kind of document")
        self.sheet_names = list(self._sheets)

    def _keep(self, name: str | None, sheet: _Sheet) -> None:
        if name in self._sheets:
            raise ValueError("two sheets have the same name")
        if name is not None and not _LINKED_COPY.fullmatch(name):
            self._sheets[name] = sheet

    def rows(self, name: str) -> Rows:
        sheet = self._sheets[name]
        rows = sheet.unfolded()
        false_zeros = [area for area, _ in sheet.zeros] if self._zeros_are_false(sheet, rows) else []
        mark_uncalculated(rows, sheet.uncalculated + false_zeros)
        merged = (
            ((top, run.left), (top + height - 1, run.left + width - 1))
            for run, height, width in sheet.merged
            for top in range(run.top, min(run.top + run.height, len(rows)))
        )
        fill_merged(rows, merged)
        return rows

    def _zeros_are_false(self, sheet: _Sheet, rows: Rows) -> bool:
        formulas = (formula for _, formula in sheet.zeros)
        if not sheet.shows_zeros:
            return not all_borne_out(formulas, rows)
        return not self._is_rounded and any_belied(formulas, rows)


def _count(element: Element, what: str) -> int:
    if (count := int(element.get(f"{TABLE}number-{what}", 1))) < 1:
        raise ValueError(f"number-{what} is {count}")
    return count
