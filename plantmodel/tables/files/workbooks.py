"""Reads an .xlsx workbook with calamine, after a look at its XML for what calamine would pass over.

Calamine reads an error cell and a formula that was never calculated as empty, which would mean a default.
It also takes memory for the whole rectangle round a sheet's cells, however few they are.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from plantmodel.errors import PlantError
from plantmodel.tables import limits
from plantmodel.tables.findings import fault

_CELL = rb"<(?:\w+:)?c\s"
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)([0-9]+)["']""")
_FILLED_CELL = re.compile(_CELL + rb"""[^<>]*?\br\s*=\s*["']([A-Za-z]+)([0-9]+)["'][^<>]*(?<!/)>""")
_UNADDRESSED_CELL = re.compile(rb"<(?:\w+:)?c(?![^<>]*\sr\s*=)[\s>]")
_ROW = re.compile(rb"<(?:\w+:)?row\b")
_ROW_NUMBER = re.compile(rb"""[^<>]*?\sr\s*=\s*["']([0-9]+)""")
_ERROR_CELL = re.compile(_CELL + rb"""[^<>]*?\bt=["']e["'][^<>]*>(?:<f.*?(?:/>|</f>))?(?:<v>([^<]*))?""")
_BARE_FORMULA = re.compile(
    _CELL + rb"""(?![^<>]*\bt=["']str["'])[^<>]*>\s*<f[^<>]*(?:/>|>[^<]*</f>)\s*(?:<v\s*/>|<v></v>)?\s*</c>"""
)


class Workbook:
    def __init__(self, path: Path) -> None:
        data = limits.read_limited(path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise fault(None, "this workbook has a password or is an old .xls file: save it as a plain .xlsx")
        with _parsing():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            self._check_unpacked_size()
            self._check_string_count()
            self._parts = self._sheet_parts()
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheet_names = list(self._parts)

    def rows(self, name: str) -> tuple[list[list[Any]], list[int]]:
        """A sheet's rows and their numbers. A merged cell counts in each row that it covers."""
        with _parsing():
            xml = self._archive.read(self._parts[name])
            _check_extent(xml)
            sheet = self._book.get_sheet_by_name(name)
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            for row, column, text in _unreadable_cells(xml):
                rows.extend([] for _ in range(row + 1 - len(rows)))
                rows[row].extend([""] * (column + 1 - len(rows[row])))
                rows[row][column] = text
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                if top < len(rows) and left < len(rows[top]):
                    _fill_merged(rows[top : bottom + 1], left, right)
        return rows, list(range(1, len(rows) + 1))

    def _check_unpacked_size(self) -> None:
        size = sum(part.file_size for part in self._archive.infolist())
        if size > (most := limits.MAX_UNPACKED_BYTES):
            raise PlantError(f"the workbook is too large: {size:,} bytes unpacked, and the limit is {most:,}")
        if (damaged := self._archive.testzip()) is not None:  # also shows that the stated sizes are true
            raise ValueError(f"{damaged} is damaged")

    def _check_string_count(self) -> None:
        """Calamine reserves room for as many texts as the file claims to hold."""
        for part in self._archive.namelist():
            if part.lower().endswith("sharedstrings.xml"):
                for count in re.findall(rb"""uniqueCount\s*=\s*["']([0-9]+)""", self._archive.read(part)):
                    limits.check_size(int(count), "texts in the workbook")

    def _sheet_parts(self) -> dict[str, str]:
        links = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        targets = {
            link.get("Id"): link.attrib["Target"] for link in links if "worksheet" in link.attrib["Type"]
        }
        parts = {}
        for sheet in ElementTree.fromstring(self._archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            if link in targets:
                parts[sheet.attrib["name"]] = posixpath.join("/xl", targets[link]).lstrip("/")
        return parts


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except (PlantError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # zip, XML and calamine each have their own, and a panic is no Exception
        raise fault(None, f"this is not a readable .xlsx workbook ({error})") from None


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters.upper():
        index = 26 * index + letter - ord("A") + 1
    return index - 1


def _check_extent(xml: bytes) -> None:
    columns, rows = set(), set()
    for match in _FILLED_CELL.finditer(xml):
        columns.add(match[1])
        rows.add(match[2])
    width, height = max(map(_column_index, columns), default=0) + 1, max(map(int, rows), default=0)
    if _UNADDRESSED_CELL.search(xml):  # such a cell follows the one before it, and so may its row
        after_tags = _ROW.split(xml)[1:]
        numbers = (_ROW_NUMBER.match(row) for row in after_tags)
        height = max([height, *(int(number[1]) for number in numbers if number)]) + len(after_tags)
        width += max((len(_UNADDRESSED_CELL.findall(row)) for row in after_tags), default=0)
    limits.check_size(width * height, "cells from A1 to the sheet's last row and column")


def _unreadable_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Text to stand in for them, which no column of the format accepts."""
    for match in _ERROR_CELL.finditer(xml) if b'"e"' in xml or b"'e'" in xml else ():
        yield *_position(match[0]), (match[1] or b"#VALUE!").decode()
    for match in _BARE_FORMULA.finditer(xml) if b"<f" in xml else ():
        yield *_position(match[0]), "#UNCALCULATED!"


def _position(cell: bytes) -> tuple[int, int]:
    if not (address := _ADDRESS.search(cell)):
        raise ValueError("a cell holds an error, or a formula with no value")
    return int(address[2]) - 1, _column_index(address[1])


def _fill_merged(rows: list[list[Any]], left: int, right: int) -> None:
    """Text merged across columns is a title, but a number so merged holds for each column."""
    value = rows[0][left]
    for row in rows:
        for column in range(left, min(len(row), (left if isinstance(value, str) else right) + 1)):
            row[column] = value
