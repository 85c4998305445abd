"""Sizes past which input is refused, before memory is taken for it."""

from pathlib import Path

from plantmodel.errors import PlantError
from plantmodel.tables.schema import MAX_CELLS

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 2**30


def check_size(count: int, what: str) -> None:
    if count > MAX_CELLS:
        raise PlantError(f"the model is too large: {count:,} {what}, and the limit is {MAX_CELLS:,}")


def read_limited(path: Path) -> bytes:
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise PlantError("this is not an ordinary file")
        if size > MAX_FILE_BYTES:
            raise PlantError(f"the file is too large: {size:,} bytes, and the limit is {MAX_FILE_BYTES:,}")
        return path.read_bytes()
    except OSError as error:
        raise PlantError(f"the file cannot be read: {error.strerror}") from None
