"""A sheet on its way to a table: which of its columns stands for which of the format's."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from plantmodel.tables.findings import Findings, Origin
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.phrases import Title, key, keys, meanings, numbers_entries, table_of
from plantmodel.tables.layouts.sheets import Sheet, is_dash, texts_of
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.numerals import is_number, is_unlimited
from plantmodel.tables.schema import COORDINATES, MATRICES, TABLES, Number, Schema, is_note
from plantmodel.tables.text import SPREADSHEET_ERROR, heading_key

_UNNAMED = re.compile(r"Unnamed: \d+")  # what pandas calls a column without a heading
_CORNER = re.compile(r" ?(?:\\|/|->|\u2192|\u2193| - ) ?")


@dataclass(eq=False)
class Column:
    position: int
    heading: str
    cells: np.ndarray
    unit: str = ""

    @cached_property
    def texts(self) -> list[str]:
        return [text for text in texts_of(self.cells) if not is_dash(text)]

    @cached_property
    def holds_numbers(self) -> bool:
        """Or would, if its formulas had not all failed."""
        numbers = any(is_number(text) or is_unlimited(text) for text in self.texts)
        return numbers or (bool(self.texts) and all(map(SPREADSHEET_ERROR.fullmatch, self.texts)))

    @property
    def holds_words(self) -> bool:
        return bool(self.texts) and not self.holds_numbers

    @cached_property
    def is_note(self) -> bool:
        return is_note(self.heading)

    @property
    def may_be_a_name(self) -> bool:
        """Notes are not, but for such as '#2 furnace' or 'source' over nothing but numbers."""
        if not self.is_note:
            return bool(self.heading)
        return (
            not re.match("#(?![0-9])", self.heading) and bool(self.texts) and all(map(is_number, self.texts))
        )


@dataclass(frozen=True)
class Across:
    """A column of a matrix. Its heading gives a name, and may say which value the cells hold."""

    column: Column
    name: str
    measure: str = ""


@dataclass(eq=False)
class Draft:
    sheet: Sheet
    title: Title
    form: str  # a table, or BOM
    lines: np.ndarray
    loose: list[Column]  # not yet understood
    taken: dict[str, Column] = field(default_factory=dict)
    fixed: dict[str, str] = field(default_factory=dict)  # names that hold for the whole sheet
    measure: Column | None = None
    years: Column | None = None
    across: str = ""  # the format's column whose names run across
    matrix: list[Across] = field(default_factory=list)
    guests: dict[str, dict[str, Column]] = field(default_factory=dict)  # columns for other tables
    remarks: list[str] = field(default_factory=list)
    doubt: str = ""  # why the layout cannot be told
    strict: bool = False  # a wide table of format 1, where any heading over numbers is a process

    @property
    def table(self) -> str:
        return table_of(self.form)

    @property
    def schema(self) -> Schema:
        return TABLES[self.table]

    @property
    def main(self) -> str:
        """What the cells of a matrix are, where nothing else says."""
        return self.title.subject.main or words.MAIN_VALUES.get(self.table, "")

    @property
    def figures(self) -> dict[str, Column]:
        """The ordinary columns that hold values for the LP."""
        values = self.schema.values.keys() - COORDINATES.keys()
        return {name: column for name, column in self.taken.items() if name in values}

    @property
    def has_figures(self) -> bool:
        return bool(self.matrix or self.guests or self.figures)

    @property
    def is_master(self) -> bool:
        """A list of items, sites or periods under a common name, which may say anything about them."""
        return not self.title.own and self.title.subject.tables[0] in ("items", "sites", "periods")

    def called(self, column: str) -> str:
        return words.BOM_COLUMNS.get(column, column) if self.form == BOM else column

    def has(self, column: str) -> bool:
        return column in self.taken or column in self.fixed or column == self.across

    def missing_keys(self) -> list[str]:
        ends = self.table == "lanes" and self.has("from") and self.has("to")  # then they are for every item
        return [column for column in self.schema.keys if not self.has(column) and not ends]

    def meanings(self, phrase: str) -> tuple[dict[str, int], str]:
        return meanings(phrase, self.form, self.title.subject.quantity)

    def take(self, name: str, column: Column) -> None:
        self.release(name)
        self.loose.remove(column)
        self.taken[name] = column

    def release(self, name: str) -> None:
        if name in self.taken:
            self.loose = sorted([*self.loose, self.taken.pop(name)], key=lambda column: column.position)

    def keep(self, rows: np.ndarray) -> None:
        self.lines = self.lines[rows]
        guests = (column for columns in self.guests.values() for column in columns.values())
        matrix = (each.column for each in self.matrix)
        for column in {
            *self.loose,
            *self.taken.values(),
            *matrix,
            *guests,
            *filter(None, [self.measure, self.years]),
        }:
            column.cells = column.cells[rows]
            vars(column).pop("texts", None)

    def origin(self, in_cells: tuple[str, ...] = ()) -> Origin:
        sheet, positions = self.sheet, {name: column.position for name, column in self.taken.items()}
        return Origin(
            sheet.file,
            sheet.name,
            sheet.headings,
            positions,
            sheet.header_line,
            sheet.in_workbook,
            self.across,
            in_cells,
        )

    def flag(
        self, findings: Findings, column: Column, message: str, line: int | None = None, warn: bool = False
    ) -> None:
        """A problem with a heading, or with the cell on that line below it."""
        self.origin().report(findings, line or self.sheet.header_line, column.position, message, warn)


def draft_of(sheet: Sheet, title: Title) -> Draft:
    """As that one of the title's tables which takes most from the sheet."""
    drafts = [_draft(sheet, title, form) for form in title.subject.tables]
    return max(drafts, key=lambda draft: draft.has_figures and len(draft.taken))


def redraft(draft: Draft, form: str) -> Draft:
    return _draft(draft.sheet, draft.title, form)


def _draft(sheet: Sheet, title: Title, form: str) -> Draft:
    headings = ["" if _UNNAMED.fullmatch(heading) else heading for heading in sheet.headings]
    draft = Draft(sheet, title, form, sheet.lines, [])
    for position, (heading, cells) in enumerate(zip(headings, sheet.columns, strict=True)):
        name, column = heading_key(heading), Column(position, heading, cells)
        if form != BOM and name in draft.schema.columns and name not in draft.taken:
            draft.taken[name] = column
        else:
            draft.loose.append(column)
    wide = form in MATRICES and not draft.taken.keys() & {"process", "amount"}
    draft.strict = wide and title.own and draft.schema.keys[0] in draft.taken
    setup = draft.taken.get("setup")
    if draft.strict:
        draft.release("setup")  # a process of that name
    _take_common_names(draft)
    if draft.strict and "process" in draft.taken:  # the long form after all
        draft.strict = False
        if setup and setup in draft.loose:
            draft.take("setup", setup)
        _take_common_names(draft)
    if draft.table in MATRICES and draft.missing_keys() and "amount" in draft.taken:
        if heading_key(draft.taken["amount"].heading) != "amount" and any(
            c.holds_numbers for c in draft.loose
        ):
            draft.release("amount")  # one of the names across
    return draft


def _take_common_names(draft: Draft) -> None:
    bids = []
    for column in list(draft.loose):
        if key(column.heading) in keys(words.MEASURE) and column.holds_words and not draft.measure:
            draft.measure = column
            draft.loose.remove(column)
        elif numbers_entries(column.heading):
            continue
        elif not column.is_note or (draft.table == "lanes" and key(column.heading) == "source"):
            found, unit = draft.meanings(column.heading)
            found = found or _corner(draft, column.heading)
            bids += [(rank, column.position, name, unit, column) for name, rank in found.items()]
    for rank, _, name, unit, column in sorted(bids, key=lambda bid: bid[:3]):
        if name not in draft.taken and column in draft.loose and _fits(draft, name, column, rank):
            draft.take(name, column)
            column.unit = unit


def _corner(draft: Draft, heading: str) -> dict[str, int]:
    """'From \\ To' and 'Product / Month' name what runs down the side, and then what runs across."""
    down, *across = _CORNER.split(heading, maxsplit=1)
    if across and not draft.meanings(across[0])[0].keys().isdisjoint(draft.schema.names):
        return {name: rank for name, rank in draft.meanings(down)[0].items() if name in draft.schema.names}
    return {}


def _fits(draft: Draft, name: str, column: Column, rank: int) -> bool:
    if not column.texts:
        return not draft.title.own
    if isinstance(draft.schema.values.get(name), Number):
        return (column.holds_numbers or rank == 0) and not draft.strict  # words under Price are a fault
    if draft.strict:
        return not all(is_number(text) or text.startswith("#") for text in column.texts)
    return True
