"""What the writers share: numbers as text, and the way to the disk."""

import gzip
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path

import numpy as np

from _atomic_write import atomic_write
from efi.model.arrays import Floats

INFINITY = 1e30  # as every reader of these formats understands it
BATCH = 2**16  # lines or terms made at a time
GZIP_LEVEL = 6


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def spelled(values: Floats, spell: Callable[[float], str]) -> np.ndarray:
    """An array of texts. Models repeat their numbers, so each is spelled only once."""
    finite = np.nan_to_num(values, posinf=INFINITY, neginf=-INFINITY) + 0.0  # adding 0 turns -0 into 0
    distinct, which = np.unique(finite, return_inverse=True)
    return texts(map(spell, distinct.tolist()))[which]


def texts(strings: Iterable[str]) -> np.ndarray:
    """Strings in an array, which can be indexed by arrays and added element by element."""
    return np.fromiter(strings, object)


def batches(start: np.ndarray) -> Iterator[slice]:
    """Runs of whole rows or columns of a compressed matrix, with about BATCH entries in each."""
    first = 0
    while first < len(start) - 1:
        last = min(int(np.searchsorted(start, start[first] + BATCH)), first + BATCH, len(start) - 1)
        yield slice(first, last)
        first = last


def write_text(path: Path, pieces: Iterable[str]) -> None:
    """Write UTF-8, through gzip if the name ends in .gz. The same text always gives the same bytes."""
    packed = path.suffix.lower() == ".gz"
    with (
        atomic_write(path) as temporary,
        open(temporary, "wb") as file,
        gzip.GzipFile("", "wb", GZIP_LEVEL, file, mtime=0) if packed else nullcontext(file) as stream,
    ):
        for piece in pieces:
            stream.write(piece.encode())
