"""Reads an .xlsx workbook with calamine, after a look at its XML for what calamine would pass over.

Calamine reads an error cell and a formula that was never calculated as empty, which would mean a default.
It also takes memory for the whole rectangle round a sheet's cells, however few they are.
"""

import io
import posixpath
import re
from functools import cached_property
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from plantmodel.tables.files.workbooks.grid import (
    UNCALCULATED,
    Rows,
    check_extent,
    column_index,
    fill_merged,
    put_marks,
)
from plantmodel.tables.files.workbooks.xlsx_results import Results, saved_results
from plantmodel.tables.files.workbooks.zeros import all_borne_out, any_belied
from plantmodel.tables.limits import check_size

_FILLED_CELL = re.compile(rb"""<(?:[\w.-]+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]+)([0-9]+)["'][^<>]*(?<!/)>""")
# The first look-ahead only saves time, on the commonest tags.
_UNADDRESSED_CELL = re.compile(rb'<(?!c r="|/)(?:[\w.-]+:)?c(?![^<>]*\sr\s*=)[\s>/]')
_ROW = re.compile(rb"<(?:[\w.-]+:)?row\b")
_ROW_NUMBER = re.compile(rb"""[^<>]*?\sr\s*=\s*["']([0-9]+)""")
_YES, _NO = ("1", "true"), ("0", "false")
_LIBRARY_ID = "124519"  # the calcId of XlsxWriter, its ports and openpyxl, none of which calculates


class XlsxBook:
    def __init__(self, archive: ZipFile, data: bytes) -> None:
        self._archive = archive
        self._check_string_count()
        workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        self._parts = self._sheet_parts(workbook)
        self._calculation = _attributes(workbook, "calcPr")
        self._is_from_libreoffice = _attributes(workbook, "fileVersion").get("appName") == "Calc"
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheet_names = list(self._parts)

    def rows(self, name: str) -> Rows:
        xml = self._archive.read(self._parts[name])
        if b"sheetData" not in xml:  # calamine would take it for an empty sheet
            raise ValueError("the sheet has lost its cells, or its XML is not in UTF-8")
        _check_extent(xml)
        results = saved_results(xml)
        sheet = self._book.get_sheet_by_name(name)
        rows: Rows = sheet.to_python(skip_empty_area=False)
        put_marks(rows, results.marks)
        if results.blanks and self._stores_stand_ins:
            put_marks(rows, dict.fromkeys(results.blanks, UNCALCULATED))
        if results.zeros and self._zeros_are_false(results, rows):
            put_marks(rows, dict.fromkeys(results.zeros, UNCALCULATED))
        fill_merged(rows, sheet.merged_cell_ranges or ())
        return rows

    def _zeros_are_false(self, results: Results, rows: Rows) -> bool:
        if self._stores_stand_ins:
            return not all_borne_out(results.zeros.values(), rows)
        is_rounded = self._calculation.get("fullPrecision") in _NO
        may_keep_stand_ins = self._is_from_libreoffice or self._awaits_calculation
        return may_keep_stand_ins and not is_rounded and any_belied(results.zeros.values(), rows)

    @property
    def _awaits_calculation(self) -> bool:
        """Manual calculation is a sign only in a library's file: a person who chooses it has seen results."""
        stated = self._calculation.get
        is_manual = stated("calcMode") == "manual" and stated("calcOnSave") in _NO
        return stated("fullCalcOnLoad") in _YES or (is_manual and stated("calcId") in (_LIBRARY_ID, None))

    @cached_property
    def _stores_stand_ins(self) -> bool:
        """Whether the writer left the calculation to a spreadsheet, and nothing shows that it did its own."""
        sheets = map(self._archive.read, self._parts.values())
        return self._awaits_calculation and (
            self._calculation.get("calcId") == _LIBRARY_ID
            or not any(saved_results(xml).has_others for xml in sheets)
        )

    def _check_string_count(self) -> None:
        """Calamine reserves room for as many texts as the file claims to hold."""
        for part in self._archive.namelist():
            if part.lower().endswith("sharedstrings.xml"):
                for count in re.findall(rb"""uniqueCount\s*=\s*["']([0-9]+)""", self._archive.read(part)):
                    check_size(int(count), "texts in the workbook")

    def _sheet_parts(self, workbook: ElementTree.Element) -> dict[str, str]:
        links = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        targets = {
            link.get("Id"): link.attrib["Target"] for link in links if "worksheet" in link.attrib["Type"]
        }
        parts = {}
        for sheet in workbook.iterfind(".//{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            if link in targets:
                parts[sheet.attrib["name"]] = posixpath.join("/xl", targets[link]).lstrip("/")
        return parts


def _attributes(workbook: ElementTree.Element, tag: str) -> dict[str, str]:
    return {key: value.strip() for found in workbook.iterfind("{*}" + tag) for key, value in found.items()}


def _check_extent(xml: bytes) -> None:
    columns, rows = set(), set()
    for match in _FILLED_CELL.finditer(xml):
        columns.add(match[1])
        rows.add(match[2])
    width = max((column_index(letters.decode()) for letters in columns), default=0) + 1
    height = max(map(int, rows), default=0)
    if _UNADDRESSED_CELL.search(xml):  # such a cell follows the one before it, and so may its row
        after_tags = _ROW.split(xml)[1:]
        numbers = (_ROW_NUMBER.match(row) for row in after_tags)
        height = max([height, *(int(number[1]) for number in numbers if number)]) + len(after_tags)
        width += max((len(_UNADDRESSED_CELL.findall(row)) for row in after_tags), default=0)
    check_extent(height, width)
