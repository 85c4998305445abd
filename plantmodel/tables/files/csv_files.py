"""Reads one CSV file: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from itertools import islice, pairwise
from pathlib import Path

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Findings, fault
from plantmodel.tables.layouts.phrases import title_of
from plantmodel.tables.layouts.sheets import HEADER_SEARCH, Sheet, header_score, own_headers, sheet_from_rows
from plantmodel.tables.limits import check_size, read_limited
from plantmodel.tables.numerals import is_number
from plantmodel.tables.schema import LATER_TABLES, TABLES

SEPARATORS = ",;\t|"
# A spreadsheet would run text that starts so. It is saved behind an apostrophe, which reading takes off.
NEEDS_APOSTROPHE = re.compile(r"'*[-=+@\t\r]|'*# |'*```")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LETTERS = "àáâãäåæçèéêëíîïñóôõöøúûüß"
# Signs that bytes read as Windows-1252 are in another code page: rare characters, or accents in a run.
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_LETTERS}€£°²³µ·\xd7\xa0\u2013\u2014\u2018\u2019“”]|[{_LETTERS}]{{3}}"
    r"|[£³µ][a-z]{2}|[ÂÃ][^\x00-\x7f]",
    re.I,
)
_ADVICE = "save it as 'CSV UTF-8', or add the setting 'encoding' with a value such as cp1250 or cp1252"
_SNIFFED = 2**20  # characters


def read_csv(table: str, path: Path, encoding: str | None, findings: Findings) -> Sheet:
    text = read_text(path, encoding, findings).rstrip("\x1a")
    if declared := re.match(r'"?sep=([^\w"\r\n])"?[,;\t]*(?=[\r\n])', text, re.I):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(table, text[:_SNIFFED])
    check_size(text.count(separator) + text.count("\n"), "cells")
    rows, lines = _rows(text, separator, str(path), findings)
    sheet = sheet_from_rows(title_of(table), str(path), rows, lines, cases=table == "cases")
    if not sheet.headings and table in TABLES and table not in LATER_TABLES:
        raise fault(None, "the file is empty: give it a header, or remove it")
    sheet.separator = separator
    if separator == "," and len(sheet.lines):
        top = lines.index(sheet.header_line)
        _refuse_split_numbers(rows[top:], lines[top:])
    return sheet


def declared_encoding(settings: Path) -> str | None:
    """The `encoding` setting, which has to be found before its own file can be decoded."""
    text = read_limited(settings).replace(b"\0", b"").decode("latin-1")
    match = re.search(r'(?:^|\r)[ "]*encoding[ "]*[,;\t|][ "]*([\w-]+)', text, re.I | re.M | re.A)
    return match[1] if match else None


def read_text(path: Path, encoding: str | None, findings: Findings) -> str:
    """What the file marks comes first, then UTF-8, then the setting, and last Windows-1252 with a warning."""
    data = read_limited(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise fault(None, "this is a workbook and not a CSV file: save it as 'CSV UTF-8'")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not marked and b"\0" in data[:2]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if marked:
            raise fault(line, f"the file is marked as {marked} but is damaged here") from None
        text = _decode_code_page(data, encoding, line)
        if not encoding:
            guess = f"read as Windows-1252; if that is wrong, {_ADVICE}"
            findings.add(str(path), line, None, guess, warn=True)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise fault(line, "this is not a text file: it holds a zero byte")
    return text


def _decode_code_page(data: bytes, encoding: str | None, line: int) -> str:
    if encoding:
        try:
            return data.decode(encoding)
        except (LookupError, UnicodeError):
            raise fault(line, f"the file is not in the encoding {quoted(encoding)}: {_ADVICE}") from None
    text = data.decode("cp1252", errors="replace")
    if odd := _NOT_WESTERN.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise fault(line, f"the file is not UTF-8, and its encoding (code page) cannot be told: {_ADVICE}")
    return text


def _separator(table: str, text: str) -> str:
    found = [separator for separator in SEPARATORS if separator in text or separator == ","]
    return max(found, key=lambda separator: _fitness(table, text, separator)) if len(found) > 1 else found[0]


def _fitness(table: str, text: str, separator: str) -> tuple[tuple[int, int, int], int]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        rows = list(islice((row for row in reader if any(row)), HEADER_SEARCH))
    except csv.Error:
        rows = []
    title = title_of(table)
    headers = [rows[k] for k in own_headers(title, rows, range(len(rows)))] or rows
    best = max((header_score(title, row) for row in headers), default=(0, 0, 0))
    return best, max(map(len, rows if title else rows[:1]), default=0) if not any(best) else 0


def _rows(text: str, separator: str, file: str, findings: Findings) -> tuple[list[list[str]], list[int]]:
    """The rows that are not comments, and the line on which each starts."""
    if '" ' in text:
        quoted_cell = rf'((?:^|{re.escape(separator)}) *+"(?:[^"]|"")*+") *'
        text = re.sub(quoted_cell, r"\1", text, flags=re.M)
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    rows, lines, line = [], [], 1
    escapes = "'" in text
    try:
        for row in reader:
            if row and row[0].startswith(("# ", "```")):
                if any(is_number(cell.strip()) for cell in row[1:]):
                    findings.add(file, line, None, "this row is skipped as a comment", warn=True)
            elif row:
                rows.append([_unescape(cell) for cell in row] if escapes else row)
                lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(line, f"a quotation mark is out of place or not closed ({error})") from None
    return rows, lines


def _unescape(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and NEEDS_APOSTROPHE.match(cell) else cell


def _refuse_split_numbers(rows: list[list[str]], lines: list[int]) -> None:
    """An unquoted 1,234 moves the later cells along, and shows only in the length of its row."""
    usual = max(len(rows[0]), min(len(row) for row in rows[1:] if any(row)))
    for row, line in zip(rows, lines, strict=True):
        if len(row) > usual:
            for left, right in pairwise(row):
                if left.lstrip("-").isdigit() and right[:1].isdigit():
                    raise fault(
                        line,
                        f"{len(row)} cells under {len(rows[0])} headings: "
                        f"if {quoted(left + ',' + right)} is one number, "
                        "write it without the comma or put quotes round it",
                    )
