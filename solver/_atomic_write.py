"""Writes a file whole or not at all: into a temporary file beside it, which then takes its place.

Both packages write files so, and neither offers this to users.
"""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from efi import InputError


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, and move it to `path` if the block ends normally.

    After any exception, Ctrl-C included, `path` is as it was. An OSError, such as a missing folder or a
    full disk, becomes an InputError that names `path`.
    """
    try:
        given = Path(path)
        if given.is_dir():
            raise InputError(f"cannot write {given}: it is a folder")
        if given.exists() and not given.is_file():
            # A pipe or a device must be written into: a rename would destroy it.
            with tempfile.TemporaryDirectory() as folder:
                yield Path(folder, given.name)
                with open(Path(folder, given.name), "rb") as source, open(given, "wb") as sink:
                    shutil.copyfileobj(source, sink)
            return
        target = Path(os.path.realpath(given))  # write through a link
        temporary = target.with_name(f".{secrets.token_hex(6)}.partial{given.suffix}")
        temporary.touch(exist_ok=False)
        try:
            yield temporary
            with open(temporary, "r+b") as written:
                os.fsync(written.fileno())  # some file systems report a full disk only now
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        cause = "its folder does not exist" if not Path(path).parent.exists() else error.strerror or error
        raise InputError(f"cannot write {os.fspath(path)}: {cause}") from error
