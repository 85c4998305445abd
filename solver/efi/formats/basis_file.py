"""Bases in the MPS basis format, which lists how a basis differs from that of all rows.

XL column row    the column is basic in the row's place, and the row's activity is at its lower bound
XU column row    the same, with the row at its upper bound
UL column        the column is at its upper bound
LL column        the column is at its lower bound, as is any that is not listed
"""

from collections.abc import Sequence

import numpy as np

from efi.formats.files import PathLike, as_path
from efi.formats.line import Line
from efi.formats.mps_reader import in_either_form
from efi.formats.mps_writer import name_line
from efi.formats.naming import FIXED_MPS, FREE_MPS
from efi.formats.sink import write_text
from efi.formats.source import blocks, faults_in, quoted
from efi.kernel.errors import InputError
from efi.model.arrays import Flags, Floats
from efi.model.basis import Basis, BasisStatus, checked_basis
from efi.model.program import LinearProgram, checked_copy

BASIC, AT_LOWER, AT_UPPER, AT_ZERO = BasisStatus

# The statuses that a line gives to its column and to its row. BS is CLP's, for a column with no partner.
_KINDS = {
    "XL": (BASIC, AT_LOWER),
    "XU": (BASIC, AT_UPPER),
    "LL": (AT_LOWER,),
    "UL": (AT_UPPER,),
    "BS": (BASIC,),
}


def write_basis(basis: Basis, lp: LinearProgram, path: PathLike, *, fixed: bool = False) -> None:
    """Save a basis of `lp`, under the names that `efi.write(lp, "model.mps", fixed=fixed)` uses."""
    lp = checked_copy(lp)
    shape = lp.matrix.shape
    checked_basis(basis, *shape)
    entering, leaving = np.flatnonzero(basis.col_status == BASIC), np.flatnonzero(basis.row_status != BASIC)
    if len(entering) != len(leaving):
        basic = shape[0] - len(leaving) + len(entering)
        raise InputError(f"the basis has {basic} basic rows and columns, but the format needs {shape[0]}")
    rows, columns = (FIXED_MPS if fixed else FREE_MPS).rows_and_columns(lp)
    swaps = [
        f" {'XU' if basis.row_status[i] == AT_UPPER else 'XL'} {columns[j]:8}  {rows[i]}\n"
        for j, i in zip(entering, leaving, strict=True)
    ]
    # The format ignores a second name here, but CLP passes over a line that has none.
    at_upper = [f" UL {columns[j]:8}  _dummy_\n" for j in np.flatnonzero(basis.col_status == AT_UPPER)]
    write_text(as_path(path), [name_line(lp), "".join(swaps + at_upper), "ENDATA\n"])


def read_basis(path: PathLike, lp: LinearProgram) -> Basis:
    """Load a basis for `lp`. The file may use the LP's own names, or those that `efi.write` gave it."""
    lp, file = checked_copy(lp), as_path(path)
    written = [rules.rows_and_columns(lp) for rules in (FREE_MPS, FIXED_MPS)]
    rows = _places(lp.row_names or (), *(names for names, _ in written))
    columns = _places(lp.col_names or (), *(names for _, names in written))

    def parse(fixed: bool) -> Basis:
        line, ended = Line(fixed), False
        status = np.full(len(lp.cost), -1, np.int8), np.full(len(lp.row_lower), BASIC, np.int8)
        for block in blocks(file):
            line.load(block)
            while line.advance() and not ended:
                ended = line.name(0).upper() == "ENDATA"
                if not ended and line.name(0).upper() != "NAME":
                    _read_line(line, (columns, rows), status)
        if not ended:
            raise line.fault("the file ends without ENDATA, so it may have been cut short")
        return Basis(
            _on_real_bounds(status[0], lp.col_lower, lp.col_upper),
            _on_real_bounds(status[1], lp.row_lower, lp.row_upper),
        )

    with faults_in(file):
        return in_either_form(parse)


def _places(*namings: Sequence[str]) -> dict[str, int]:
    """The index for each name. Where a name stands twice, its first meaning holds."""
    return {names[k]: k for names in reversed(namings) for k in reversed(range(len(names)))}


def _read_line(line: Line, places: Sequence[dict[str, int]], statuses: Sequence[Flags]) -> None:
    """Fields after the names, where some solvers put values, are passed over."""
    given = _KINDS.get(line.name(0).upper(), ())
    if not given or line.count <= len(given):
        wanted = "XL or XU with a column and a row, or LL or UL with a column"
        raise line.fault(f"expected {wanted}, not {quoted(line.rest(0))}")
    for k, status in enumerate(given):
        what, unlisted = (("column", -1), ("row", BASIC))[k]
        last = line.rest(k + 1)  # a name with blanks, perhaps
        name = last if k + 1 == len(given) and last in places[k] else line.name(k + 1)
        if name not in places[k]:
            raise line.fault(f"the LP has no {what} called {quoted(name)}")
        if statuses[k][places[k][name]] != unlisted:
            raise line.fault(f"{what} {quoted(name)} is listed twice")
        statuses[k][places[k][name]] = status


def _on_real_bounds(status: Flags, lower: Floats, upper: Floats) -> Flags:
    """Move to the other bound whatever rests on an infinite one. CPLEX writes XL for a tight <= row."""
    at_upper = np.isfinite(upper) & ((status == AT_UPPER) | np.isinf(lower))
    return np.select([status == BASIC, at_upper, np.isfinite(lower)], [BASIC, AT_UPPER, AT_LOWER], AT_ZERO)
