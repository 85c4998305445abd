"""Puts a note on each heading of a workbook, and a drop-down list on each cell that takes a name."""

from collections.abc import Iterable, Mapping

import pandas as pd
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from plantmodel.tables.schema import (
    DECIMAL,
    FIGURES,
    FLOWS,
    KIND_OF,
    OBJECTIVE,
    SETTINGS,
    TABLES,
    YES_NO,
    Choice,
)
from plantmodel.tables.teaching.column_notes import column_note, process_note
from plantmodel.tables.teaching.name_lists import (
    SPARE_COLUMNS,
    first_process,
    homes,
    is_wide,
    last_row,
    list_formula,
)

Frames = Mapping[str, pd.DataFrame]
_SETTING_WORDS = {"objective": OBJECTIVE, "surplus": YES_NO, "figures": FIGURES, "decimal": DECIMAL}
_NOTE_WIDTH, _LINE_HEIGHT, _LINE_LETTERS = 340, 20, 45  # pixels, and the letters that fit in that width
_README_WIDTH = 110  # letters


def add_guidance(book: Workbook, frames: Frames) -> None:
    """`book` has a sheet for each frame, which is to be written from A1."""
    for table, frame in frames.items():
        if table in TABLES:
            _add_notes(book[table], table, frame)
            _add_lists(book[table], table, frames)
            _keep_names_as_text(book[table], table, frame)
        elif table == "readme":
            book[table].auto_filter.ref = None
            book[table].sheet_view.showGridLines = False
            book[table].column_dimensions["A"].width = _README_WIDTH


def _add_notes(sheet: Worksheet, table: str, frame: pd.DataFrame) -> None:
    for k, heading in enumerate(frame):
        is_process = is_wide(table, frame) and k >= first_process(table, frame)
        if note := process_note(table) if is_process else column_note(table, heading):
            lines = sum(1 + len(line) // _LINE_LETTERS for line in note.splitlines())
            sheet.cell(1, k + 1).comment = Comment(
                note, "plantmodel", _LINE_HEIGHT * (lines + 1), _NOTE_WIDTH
            )


def _add_lists(sheet: Worksheet, table: str, frames: Frames) -> None:
    schema, frame = TABLES[table], frames[table]
    for k, column in enumerate(frame, 1):
        cells = f"{get_column_letter(k)}2:{get_column_letter(k)}{last_row(frame)}"
        if isinstance(choice := schema.values.get(column), Choice):
            _offer_words(sheet, cells, choice.words)
        elif (table, column) == ("terms", "flow"):
            _offer_words(sheet, cells, FLOWS)
        elif (table, column) == ("settings", "name"):
            _offer_words(sheet, cells, SETTINGS)
        elif column in schema.names:
            _offer_names(sheet, cells, KIND_OF.get(column, column), frames)
    if is_wide(table, frame):
        first, last = first_process(table, frame) + 1, frame.shape[1] + SPARE_COLUMNS
        _offer_names(sheet, f"{get_column_letter(first)}1:{get_column_letter(last)}1", "process", frames)
    if table == "settings" and "value" in frame:
        for row, name in enumerate(frame["name"], 2):
            if name in _SETTING_WORDS:  # not strictly, as the row may be given to another setting
                _offer_words(sheet, f"B{row}", _SETTING_WORDS[name].words, strictly=False)


def _offer_words(sheet: Worksheet, cells: str, words: Iterable[str], strictly: bool = True) -> None:
    rule = DataValidation("list", f'"{",".join(words)}"', sqref=cells, allow_blank=True)
    rule.showErrorMessage, rule.error = strictly, "Choose a word from the list, or leave the cell blank."
    sheet.add_data_validation(rule)


def _offer_names(sheet: Worksheet, cells: str, kind: str, frames: Frames) -> None:
    """Any other name can be typed too: it may be a group, or new. `check` finds those that are misspelt."""
    sources = homes(kind, frames)
    if not sources or sheet.title == sources[0]:
        return
    name = f"{kind}_names"
    sheet.parent.defined_names[name] = DefinedName(name, attr_text=list_formula(kind, frames))
    sheet.add_data_validation(DataValidation("list", name, sqref=cells, allow_blank=True))


def _keep_names_as_text(sheet: Worksheet, table: str, frame: pd.DataFrame) -> None:
    """So that a spreadsheet makes no date of Mar-25, and no number of 007, in the rows still to be typed."""
    for k, column in enumerate(frame, 1):
        if column in TABLES[table].names:
            dimension = sheet.column_dimensions[get_column_letter(k)]
            dimension.number_format, dimension.width = "@", max(dimension.width, 12)
