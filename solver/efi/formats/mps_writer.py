"""Writes a linear program as MPS, in a way that leaves nothing to a reader's defaults.

Both forms have the same layout. In free form, long names and numbers push the later fields to the right.
"""

from collections.abc import Callable, Iterator
from itertools import groupby

import numpy as np
from scipy import sparse

from efi.formats.naming import FIXED_MPS, FREE_MPS, printable
from efi.formats.sink import batches, exact, spelled, texts
from efi.model.arrays import Floats
from efi.model.program import LinearProgram

NUMBER_WIDTH = 12
Spell = Callable[[float], str]


def mps_text(lp: LinearProgram, fixed: bool) -> Iterator[str]:
    rules, spell = (FIXED_MPS, _twelve_characters) if fixed else (FREE_MPS, exact)
    row_names, col_names = rules.rows_and_columns(lp)
    # No range can say that lower > upper, so the upper bound of such a row gets a row of its own.
    crossed = np.flatnonzero(lp.row_lower > lp.row_upper)
    row_names += rules.fit([row_names[i] for i in crossed], row_names)
    lower = np.append(lp.row_lower, np.full(len(crossed), -np.inf))
    upper = np.append(lp.row_upper, lp.row_upper[crossed])
    upper[crossed] = np.inf
    kinds, rhs, span = _row_kinds(lower, upper)

    # From here on, row 0 is the objective. A column must appear, so an empty one states its zero cost.
    rows = padded([rules.spare("obj", row_names), *row_names])
    columns = padded(col_names)
    stated = np.flatnonzero((lp.cost != 0) | (np.diff(lp.matrix.indptr) == 0))
    costs = sparse.csc_array((lp.cost[stated], (np.zeros_like(stated), stated)), shape=(1, len(columns)))
    matrix = sparse.vstack([costs, lp.matrix, lp.matrix[crossed]], format="csc")

    yield name_line(lp)
    yield "OBJSENSE\n    MAX\n" if lp.maximize else ""
    yield "ROWS\n"
    yield "".join(f" {kind}  {row.rstrip()}\n" for kind, row in zip(["N", *kinds], rows, strict=True))
    yield "COLUMNS\n"
    yield from _columns(matrix, lp.integer, rows, columns, spell)
    for section, values in (("RHS", np.append(-lp.offset, rhs)), ("RANGES", np.append(0, span))):
        given = np.flatnonzero(values)
        if len(given) or section == "RHS":
            opening = f"    {rules.spare(section, row_names):8}  "
            yield f"{section}\n" + _lines(opening + rows[given], values[given], spell)
    yield from _bounds(lp, columns, rules.spare("BOUND", col_names), spell)
    yield "SOS\n" if lp.sos else ""
    for each, name in zip(lp.sos, rules.sets(lp, row_names), strict=True):
        yield f" S{each.type} {name}\n"
        yield "".join(f"    {columns[j]}{weight}\n" for weight, j in enumerate(each.columns, 1))
    yield "ENDATA\n"


def name_line(lp: LinearProgram) -> str:
    return f"NAME          {' '.join(printable(lp.name).split())[:60]}".rstrip() + "\n"


def padded(names: list[str]) -> np.ndarray:
    """Each name as a field, with the gap that follows it."""
    return texts(f"{name:8}  " for name in names)


def _lines(openings: np.ndarray, values: Floats, spell: Spell) -> str:
    return "".join(openings + spelled(values, lambda value: spell(value) + "\n"))


def _row_kinds(lower: Floats, upper: Floats) -> tuple[list[str], Floats, Floats]:
    """Each row's kind, right-hand side and range. A free row is an L row, since readers drop N rows.

    A reader finds a ranged row's other bound by a rounded sum, so the bound nearer to zero is the one
    stated. The other then comes back exactly if any range gives it, and otherwise off by one last bit.
    """
    from_below = abs(lower) < abs(upper)
    rhs, other = np.where(from_below, lower, upper), np.where(from_below, upper, lower)
    ranged = np.isfinite(other) & (lower < upper)
    near, far = rhs[ranged], other[ranged]
    step = far - near
    for neighbour in (np.nextafter(step, np.inf), np.nextafter(step, -np.inf)):
        step = np.where((near + step != far) & (near + neighbour == far), neighbour, step)
    span = np.zeros(len(rhs))
    span[ranged] = abs(step)
    return np.select([lower == upper, from_below], ["E", "G"], "L").tolist(), rhs, span


def _columns(
    matrix: sparse.csc_array, integer: np.ndarray, rows: np.ndarray, columns: np.ndarray, spell: Spell
) -> Iterator[str]:
    marker = "    MARKER    'MARKER'                 '{}'\n".format
    first = 0
    for whole, run in groupby(integer.tolist()):
        last = first + len(list(run))
        start, names = matrix.indptr[first : last + 1], "    " + columns[first:last]
        yield marker("INTORG") if whole else ""
        for batch in batches(start):
            entries = slice(start[batch.start], start[batch.stop])
            openings = np.repeat(names[batch], np.diff(start[batch.start : batch.stop + 1]))
            yield _lines(openings + rows[matrix.indices[entries]], matrix.data[entries], spell)
        yield marker("INTEND") if whole else ""
        first = last


def _bounds(lp: LinearProgram, columns: np.ndarray, bound_set: str, spell: Spell) -> Iterator[str]:
    """Some readers take a lone negative UP to remove the lower bound, and a bare integer to be binary."""
    lower, upper = lp.col_lower, lp.col_upper
    below, above, plain = np.isfinite(lower), np.isfinite(upper), ~lp.semicontinuous
    fixed, free = (lower == upper) & plain, ~below & ~above & plain
    heading = "BOUNDS\n"
    for kind, chosen, values in (
        ("FX", fixed, lower),
        ("FR", free, None),
        ("MI", ~below & ~free, None),
        ("LO", below & ~fixed & ((lower != 0) | (upper < 0)), lower),
        ("UP", above & ~fixed & plain, upper),
        ("PL", below & ~above & lp.integer & plain, None),
        ("SC", ~plain & ~lp.integer, upper),
        ("SI", ~plain & lp.integer, upper),
    ):
        if chosen.any():
            yield heading
            heading = ""
            openings = f" {kind} {bound_set:8}  " + columns[chosen]
            if values is None:
                yield "".join(opening.rstrip() + "\n" for opening in openings)
            else:
                yield _lines(openings, values[chosen], spell)


def _twelve_characters(value: float) -> str:
    """As many digits as the field of fixed form can hold."""
    text, digits = exact(value), NUMBER_WIDTH
    while len(text) > NUMBER_WIDTH:
        sign, size = "-" * (value < 0), abs(value)
        plain = np.format_float_positional(size, digits, fractional=False, trim="-").removeprefix("0")
        mantissa, exponent = f"{size:.{digits - 1}e}".split("e")
        text = sign + min(plain, f"{mantissa}e{int(exponent)}", key=len)
        digits -= 1
    return text
