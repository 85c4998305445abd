"""Folders for results."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path

from _atomic_write import atomic_write
from efi.errors import InputError


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot make the folder {folder}: {cause}") from None


def write_files(folder: Path, writers: Mapping[str, Callable[[Path], object]]) -> list[Path]:
    """Each writer makes the file of its name. None takes its place until all are written."""
    make_folder(folder)
    with ExitStack() as renames:
        for name, write in writers.items():
            write(renames.enter_context(atomic_write(folder / name)))
    return [folder / name for name in writers]
