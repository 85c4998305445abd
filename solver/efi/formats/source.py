"""The one place where files are opened for reading: gzip, encodings, line ends, limits and messages."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from efi.kernel.errors import InputError
from efi.model.validation import MAX_SIZE

MAX_FILE_BYTES = 8 * 2**30  # on disk, and unpacked
MAX_LINE_LENGTH = 64 * 2**20  # some writers of LP files put a whole row on one line
# Real models unpack to some ten times their size, and a file of one repeated line to a thousand times.
MAX_EXPANSION = 200
ANY_EXPANSION_BYTES = 32 * 2**20
BLOCK_LENGTH = 2**17

_OTHER_PACKINGS = {b"PK\x03\x04": "zip", b"BZh": "bzip2", b"\xfd7zXZ": "xz", b"\x28\xb5\x2f\xfd": "zstd"}
_NO_BREAK_SPACE = "\xa0"


Notes = list[tuple[int, str]]  # a line, and a warning about it


class FormatWarning(UserWarning):
    """The file was read, but solvers differ on what some part of it means."""


class BadLine(Exception):
    """A fault in a file, raised where only the line is known. Line 0 stands for the file as a whole."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line = line
        self.cause = cause


def not_linear(line: int, feature: str) -> BadLine:
    return BadLine(
        line, f"the model has {feature}, and efi solves only linear and mixed-integer linear programs"
    )


def check_size(rows_and_columns: int, nonzeros: int) -> None:
    if max(rows_and_columns, nonzeros) > MAX_SIZE:
        raise InputError(f"the model is too large: the limit is {MAX_SIZE:,} rows plus columns, or nonzeros")


def quoted(text: str) -> str:
    """Text from a file, made fit for a message."""
    return repr(text if len(text) <= 80 else text[:77] + "...")


@contextmanager
def faults_in(path: Path) -> Iterator[None]:
    """Turn whatever goes wrong in reading `path` into an InputError that names it."""
    try:
        yield
    except BadLine as fault:
        raise InputError(f"{place(path, fault.line)}: {fault.cause}") from None
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"{path}: the gzip data is damaged or cut short ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: the text is not valid {error.encoding} ({error.reason})") from None
    except (InputError, UnicodeError) as error:
        raise InputError(f"{path}: {error}") from None


def decode(text: bytes | bytearray) -> str:
    """UTF-8, or else the Western code page. Only names and comments can depend on the choice."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        pass
    try:
        return text.decode("cp1252")
    except UnicodeDecodeError:
        return text.decode("latin-1")


def blocks(path: Path) -> Iterator[bytes]:
    """The file's text a little at a time, in whole lines that each end in a line feed."""
    size = path.stat().st_size
    if not path.is_file():
        raise InputError("this is a folder, a pipe or a device, not a file")
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file has {size:,} bytes, and the limit is {MAX_FILE_BYTES:,}")
    allowed = min(MAX_FILE_BYTES, max(ANY_EXPANSION_BYTES, MAX_EXPANSION * size))
    with open(path, "rb") as file:
        stream: Any = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        with io.TextIOWrapper(stream, _encoding(stream.peek(8)), "surrogateescape") as text:
            while block := text.read(BLOCK_LENGTH):
                while not block.endswith("\n") and stream.tell() <= allowed:
                    block += text.readline(len(block)) or "\n"
                    if len(block) > MAX_LINE_LENGTH:
                        raise InputError(f"a line is longer than the limit of {MAX_LINE_LENGTH:,} characters")
                if stream.tell() > allowed:
                    raise InputError(
                        f"it unpacks to more than {allowed:,} bytes, the limit for a gzip file of its size"
                    )
                yield block.replace(_NO_BREAK_SPACE, " ").encode(errors="surrogateescape")


def _encoding(start: bytes) -> str:
    for magic, packing in _OTHER_PACKINGS.items():
        if start.startswith(magic):
            raise InputError(f"the file is packed with {packing}: unpack it, or use gzip")
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if start[0:4:2] == b"\0\0" else "utf-8-sig"


def place(path: Path, line: int) -> str:
    return f"{path}, line {line}" if line else str(path)
