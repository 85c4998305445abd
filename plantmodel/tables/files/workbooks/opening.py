"""Chooses the reader for a file, and says what is wrong with a file that none can read."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

from plantmodel.errors import PlantError
from plantmodel.tables import limits
from plantmodel.tables.files.workbooks.grid import Rows
from plantmodel.tables.files.workbooks.ods import OdsBook
from plantmodel.tables.files.workbooks.xls import XlsBook, is_encrypted
from plantmodel.tables.files.workbooks.xlsx import XlsxBook

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")

_PASSWORD = "this workbook has a password: save a copy without one"
_CONVERT = "open it in a spreadsheet and save it as .xlsx"


class Workbook:
    def __init__(self, path: Path) -> None:
        data = limits.read_limited(path)
        with _parsing():
            self._book = _open(data)
        self.sheet_names = self._book.sheet_names

    def rows(self, name: str) -> tuple[Rows, list[int]]:
        """A sheet's rows and their numbers. A merged cell counts in each row that it covers."""
        with _parsing():
            rows = self._book.rows(name)
        return rows, list(range(1, len(rows) + 1))


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except (PlantError, MemoryError, KeyboardInterrupt, SystemExit, ImportError):
        raise
    except BaseException as error:  # each library has its own, and calamine's panic is no Exception
        cause = str(error)[:200] or type(error).__name__
        raise PlantError(
            f"this is not a readable workbook: it may be damaged or cut short ({cause})"
        ) from None


def _open(data: bytes) -> XlsxBook | XlsBook | OdsBook:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _open_compound_file(data)
    if b"PK\x03\x04" in data[:1024]:
        return _open_archive(data)
    raise PlantError(_describe_stranger(data))


def _open_compound_file(data: bytes) -> XlsBook:
    from olefile import OleFileIO

    _check_sector_counts(data)
    with OleFileIO(io.BytesIO(data)) as file:
        if file.exists("EncryptedPackage"):
            raise PlantError(_PASSWORD)
        name = next(filter(file.exists, ("Workbook", "Book")), None)
        if name is None:
            raise PlantError("this file holds no workbook: it is damaged, or another kind of document")
        if max(file.get_size(name), file.root.size) > len(data):
            raise ValueError("it is shorter than it says")
        stream = file.openstream(name).read()
    if is_encrypted(stream):
        raise PlantError(_PASSWORD)
    return XlsBook(stream)


def _check_sector_counts(data: bytes) -> None:
    """olefile reads as many sectors as the header states, even if their chain goes round in a circle."""
    size_bits = int.from_bytes(data[30:32], "little")
    counts = [int.from_bytes(data[at : at + 4], "little") for at in (44, 64, 72)]
    if size_bits not in (9, 12) or max(counts) << size_bits > len(data):
        raise ValueError("its header is wrong")


def _open_archive(data: bytes) -> XlsxBook | OdsBook:
    archive = ZipFile(io.BytesIO(data))
    parts = archive.namelist()
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise PlantError(_PASSWORD)
    size = sum(part.file_size for part in archive.infolist())
    if size > (most := limits.MAX_UNPACKED_BYTES):
        raise PlantError(f"the workbook is too large: {size:,} bytes unpacked, and the limit is {most:,}")
    if (damaged := archive.testzip()) is not None:  # also shows that the stated sizes are true
        raise ValueError(f"{damaged} is damaged")
    if "xl/workbook.xml" in parts:
        return XlsxBook(archive, data)
    if "META-INF/manifest.xml" in parts and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise PlantError(_PASSWORD)
    if "content.xml" in parts:
        return OdsBook(archive)
    if "xl/workbook.bin" in parts:
        raise PlantError(f"this is a binary .xlsb workbook: {_CONVERT}")
    raise PlantError("this file holds no workbook: it is another kind of document, or a zip archive")


def _describe_stranger(data: bytes) -> str:
    """Business systems often export a web page or plain text under the name of a workbook."""
    start = data[:4096].replace(b"\0", b"").lower()  # without the zeros, UTF-16 reads as ASCII
    if not data:
        return "this file is empty"
    if b"<?xml" in start and b"<html" not in start:
        return f"this is an XML file under the name of a workbook: {_CONVERT}"
    if re.search(rb"<(!doctype html|html|table|body)[\s>]|mime-version:", start):
        return f"this is a web page (HTML) under the name of a workbook: {_CONVERT}"
    if start and not re.search(rb"[\x01-\x08\x0e-\x1f]", start):
        return f"this is text, such as CSV, under the name of a workbook: {_CONVERT}"
    return f"this is not a readable workbook: it is damaged, or of a kind that is not read. Try to {_CONVERT}"
