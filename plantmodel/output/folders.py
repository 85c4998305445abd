"""Folders for results."""

import json
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path

from _atomic_write import atomic_write
from efi import InputError

Files = Mapping[str, str | Callable[[Path], object]]  # by name: the text, or a function that writes the file


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot make the folder {folder}: {cause}") from None


def write_files(folder: Path, files: Files) -> list[Path]:
    """No file takes its place until all are written."""
    make_folder(folder)
    with ExitStack() as renames:
        for name, content in files.items():
            path = renames.enter_context(atomic_write(folder / name))
            if isinstance(content, str):
                path.write_text(content, "utf-8", "replace")
            else:
                content(path)
    return [folder / name for name in files]


def json_text(figures: object) -> str:
    return json.dumps(figures, indent=2) + "\n"
