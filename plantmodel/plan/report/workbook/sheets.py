"""A sheet before it is written: rows that are set cell by cell, and below them a table of whole columns."""

import math
import string
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plantmodel.arrays import Ints
from plantmodel.plan.report.workbook.styles import HEADING, MARGIN, MARGIN_AS_INDENT, NOTE, TITLE, Style

LINE = 13.0  # points: the height of a line of text
_MOST_FROZEN = 80  # letters: wider name columns would leave a small screen no room for figures
_WIDEST_NOTE, _TALLEST_ROW = 150, 409
# Of Arial's signs, in digits, and a little to spare.
_WIDTHS = dict.fromkeys(string.ascii_lowercase + string.digits, 1.02) | dict.fromkeys(
    string.ascii_uppercase, 1.35
)
_WIDTHS |= dict.fromkeys(" .,:;'()-/Ifijlrt", 0.55) | dict.fromkeys("mwMW%@", 1.65)
_BOLD = 1.08


class Cell(NamedTuple):
    value: str | float
    style: Style
    span: int = 1  # columns
    link: str = ""  # to the sheet of this name


class Row(NamedTuple):
    cells: Sequence[Cell]
    height: float


class Column(NamedTuple):
    """Its cells are values[codes], where a code of -1 is a blank."""

    heading: Cell
    codes: Ints
    values: np.ndarray  # floats, or texts
    styles: Sequence[Style]  # one, or one for each of the sheet's `looks`
    width: float
    no_limit: float = math.inf  # a number that stands for infinity, which is otherwise the text inf


@dataclass(frozen=True)
class Sheet:
    name: str
    about: str  # for the summary's guide
    rows: Sequence[Row]  # the last holds the headings, if there are columns
    widths: Sequence[float]
    columns: Sequence[Column] = ()
    looks: Ints | None = None  # for each line of the table, which of a column's styles it takes
    frozen: int = 0  # columns
    shaded_from: int | None = None  # the first of the columns whose cells are shaded from 0 to 1
    tab: str = ""  # a colour
    left_out: str = ""  # a sentence for the summary

    @property
    def lines(self) -> int:
        return len(self.columns[0].codes) if self.columns else 0


def headed(columns: Sequence[Column], title: str = "", notes: Sequence[str] = ()) -> list[Row]:
    """The rows above a table."""
    rows = []
    if title:
        edges = np.cumsum([column.width for column in columns])
        span = max(1, int(np.searchsorted(edges, _WIDEST_NOTE, "right")))
        rows.append(Row([Cell(title, TITLE)], 2 * LINE))
        for note in filter(None, notes):
            rows.append(Row([Cell(note, NOTE, span)], text_height(note, edges[span - 1], NOTE)))
    tallest = max(text_height(column.heading.value, column.width, column.heading.style) for column in columns)
    return [*rows, Row([column.heading for column in columns], min(tallest + 2, _TALLEST_ROW))]


def frozen_names(columns: Sequence[Column], names: int) -> int:
    """As many of the first `names` columns as leave room beside them."""
    edges = np.cumsum([column.width for column in columns[:names]])
    return int(np.searchsorted(edges, _MOST_FROZEN, "right"))


def heading_of(text: str | float, body: Style) -> Cell:
    """Aligned as its column is."""
    style = HEADING._replace(align=body.align, indent=body.indent)
    if not isinstance(text, str):
        return Cell(text, style._replace(format=body.format + MARGIN))
    return Cell(text, style._replace(indent=MARGIN_AS_INDENT) if body.align == "right" else style)


def letters(text: str) -> float:
    """About how wide a text is, in digits."""
    return sum(
        _WIDTHS.get(sign) or (2 if unicodedata.east_asian_width(sign) in "WF" else 1.2) for sign in text
    )


def text_height(text: str | float, width: float, style: Style) -> float:
    """Of a row that holds this text, wrapped. Not every spreadsheet fits its rows when it opens a file."""
    room = (width - 1 - 1.3 * style.indent) * 10 / style.size / (_BOLD if style.bold else 1)
    lines, used = 1, 0.0
    for word in text.split() if isinstance(text, str) else ():
        size = letters(word)
        if used and used + size > room:
            lines, used = lines + 1, 0.0
        lines += int((used + size) // room)
        used = (used + size) % room + _WIDTHS[" "]
    return min(round(lines * LINE * style.size / 10) + 5, _TALLEST_ROW)
