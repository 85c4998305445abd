"""What the readers share: a sheet as rows of cells, with errors marked and merged cells filled."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from plantmodel.tables.limits import check_size
from plantmodel.tables.text import SPREADSHEET_ERROR

Rows = list[list[Any]]  # of equal length, with "" for a blank
Position = tuple[int, int]  # row and column, from 0
Area = tuple[Position, Position]  # the first cell and the last

UNCALCULATED = "#UNCALCULATED!"
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,7})\$?([1-9][0-9]*)")


def error_mark(shown: str) -> str:
    """Errors with a spelling of their own, such as LibreOffice's Err:502, must be known as errors too."""
    return shown if SPREADSHEET_ERROR.fullmatch(shown) else "#ERROR!"


def check_extent(height: int, width: int) -> None:
    check_size(height * width, "cells from A1 to the sheet's last row and column")


@cache
def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1


def position_of(address: str) -> Position:
    if not (match := _ADDRESS.fullmatch(address.strip())):
        raise ValueError(f"{address!r} is not the address of a cell")
    return int(match[2]) - 1, column_index(match[1])


def area_of(addresses: str) -> Area:
    first, _, last = addresses.partition(":")
    (top, left), (bottom, right) = position_of(first), position_of(last or first)
    return (min(top, bottom), min(left, right)), (max(top, bottom), max(left, right))


def size_of(area: Area) -> int:
    (top, left), (bottom, right) = area
    return (bottom + 1 - top) * (right + 1 - left)


def put_marks(rows: Rows, marks: Mapping[Position, str]) -> None:
    _extend_to(rows, marks)
    for (row, column), mark in marks.items():
        rows[row][column] = mark


def mark_uncalculated(rows: Rows, areas: Sequence[Area]) -> None:
    check_size(sum(map(size_of, areas)), "cells of formulas")
    _extend_to(rows, [last for _, last in areas])
    for (top, left), (bottom, right) in areas:
        for cells in rows[top : bottom + 1]:
            cells[left : right + 1] = [UNCALCULATED] * (right + 1 - left)


def _extend_to(rows: Rows, positions: Collection[Position]) -> None:
    if not positions:
        return
    height = max(len(rows), 1 + max(row for row, _ in positions))
    width = max(len(rows[0]) if rows else 0, 1 + max(column for _, column in positions))
    check_extent(height, width)
    rows.extend([] for _ in range(height - len(rows)))
    for cells in rows:
        cells.extend([""] * (width - len(cells)))


def fill_merged(rows: Rows, merged: Iterable[Area]) -> None:
    """Text merged across columns is a title, but a number so merged holds for each column."""
    filled = 0
    for (top, left), (bottom, right) in merged:
        if top < len(rows) and left < len(rows[top]):
            value, covered = rows[top][left], rows[top : bottom + 1]
            width = 1 if isinstance(value, str) else min(right + 1, len(rows[top])) - left
            check_size(filled := filled + max(width, 1) * len(covered), "merged cells")
            for cells in covered if width > 0 else ():
                cells[left : left + width] = [value] * width
