"""Reads and writes a linear program in the format that the file's name ends in."""

import os
import warnings
from pathlib import Path

from efi.formats.lp_reader import read_lp
from efi.formats.lp_writer import lp_text
from efi.formats.mps_reader import read_mps
from efi.formats.mps_writer import mps_text
from efi.formats.sink import write_text
from efi.formats.source import FormatWarning, faults_in, place
from efi.kernel.errors import InputError
from efi.model.program import LinearProgram, checked_copy

PathLike = str | os.PathLike[str]


def read(path: PathLike) -> LinearProgram:
    """Read an MPS file, free or fixed (.mps), or a CPLEX LP file (.lp). Either may end in .gz.

    A fault is an InputError that gives the file and the line. Where solvers differ on what the file
    means, a FormatWarning says how it was read.
    """
    file = as_path(path)
    reader = read_mps if _is_mps(file) else read_lp
    with faults_in(file):
        lp, notes = reader(file)
    for line, note in sorted(notes):
        warnings.warn(f"{place(file, line)}: {note}", FormatWarning, stacklevel=2)
    return lp


def write(lp: LinearProgram, path: PathLike, *, fixed: bool = False) -> None:
    """Write free MPS (.mps) or CPLEX LP (.lp), packed if the name ends in .gz, whole or not at all.

    Names that the format cannot hold are changed, and stay distinct. `fixed` asks for fixed MPS, which
    has room for only 8 characters in a name and 12 in a number.
    """
    lp, file = checked_copy(lp), as_path(path)
    if fixed and not _is_mps(file):
        raise InputError(f"{file}: only MPS files have a fixed form")
    write_text(file, mps_text(lp, fixed) if _is_mps(file) else lp_text(lp))


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected the path of a file, not {path!r:.80}")
    return Path(path)


def _is_mps(path: Path) -> bool:
    name = path.name.lower().removesuffix(".gz")
    if not name.endswith((".mps", ".lp")):
        raise InputError(f"{path}: the name must end in .mps, .lp, .mps.gz or .lp.gz, to tell the format")
    return name.endswith(".mps")
