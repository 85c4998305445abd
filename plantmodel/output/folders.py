"""Folders for results."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from _atomic_write import atomic_write
from efi import InputError

Content = str | Callable[[Path], object]  # a file's text, or a function that writes it
Files = Mapping[str, Content]


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot make the folder {folder}: {cause}") from None


@contextmanager
def writing_files(folder: Path) -> Iterator[Callable[[str, Content], None]]:
    """Yields the function that writes one. No file takes its place until all are written."""
    make_folder(folder)
    with ExitStack() as renames:

        def write(name: str, content: Content) -> None:
            path = renames.enter_context(atomic_write(folder / name))
            if isinstance(content, str):
                path.write_text(content, "utf-8", "replace")
            else:
                content(path)

        yield write


def write_files(folder: Path, files: Files) -> list[Path]:
    with writing_files(folder) as write:
        for name, content in files.items():
            write(name, content)
    return [folder / name for name in files]


def json_text(figures: object) -> str:
    return json.dumps(figures, indent=2) + "\n"
