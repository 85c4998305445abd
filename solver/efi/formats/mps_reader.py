"""Makes a linear program of an MPS file. A row with right-hand side b and range r lies between:

    kind   no range     with a range
    L      -inf, b      b - |r|, b
    G      b, inf       b, b + |r|
    E      b, b         b, b + r if r > 0, and otherwise b + r, b

The first N row is the objective, and its b is minus the objective's constant. Other N rows are dropped.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from pathlib import Path
from typing import TypeVar

import numpy as np
from scipy import sparse

from efi.formats.mps_parser import MpsParser
from efi.formats.mps_sets import listed_sets
from efi.formats.sets import ordered_sets
from efi.formats.source import BadLine, Notes, blocks, quoted
from efi.formats.stores import Entries
from efi.kernel.tolerances import INFINITE_BOUND
from efi.model.arrays import Floats, Ints
from efi.model.program import LinearProgram

Result = TypeVar("Result")


def in_either_form(parse: Callable[[bool], Result]) -> Result:
    """Parse in free form, and failing that in fixed form. The form that got further has the real fault."""
    faults = []
    for fixed in (False, True):
        try:
            return parse(fixed)
        except BadLine as fault:
            faults.append(BadLine(fault.line, fault.cause))  # without the frames that hold the tables
    raise max(faults, key=lambda fault: fault.line)


def read_mps(path: Path) -> tuple[LinearProgram, Notes]:
    parser = in_either_form(lambda fixed: _parse(path, fixed))
    row_names, col_names = parser.rows.names(), parser.columns.names()
    kinds = np.array(parser.row_kinds, np.uint8).view("S1")
    kept = kinds != b"N"
    objective = _objective_row(parser, row_names, kept)
    row_lower, row_upper, rhs = _row_bounds(parser, kinds, row_names)
    integer = np.array(parser.integer, bool)
    col_lower, col_upper = _column_bounds(parser, integer, col_names)

    matrix = _matrix(parser.matrix, (len(row_names), len(col_names)))
    cost = matrix.T @ (np.arange(len(kinds)) == objective)
    matrix = matrix[np.flatnonzero(kept)]
    lp = LinearProgram(
        cost,
        matrix,
        row_lower[kept],
        row_upper[kept],
        col_lower,
        col_upper,
        maximize=parser.maximize,
        offset=0.0 - rhs[objective] if objective >= 0 else 0.0,
        integer=integer,
        row_names=list(compress(row_names, kept.tolist())),
        col_names=col_names,
        name=parser.name,
        semicontinuous=np.bincount(np.array(parser.semicontinuous, int), minlength=len(col_names)),
        sos=ordered_sets(parser.marked_sets + listed_sets(parser.set_lines, col_names), col_names),
    )
    return lp, list(parser.notes.values())


def _parse(path: Path, fixed: bool) -> MpsParser:
    parser = MpsParser(fixed)
    said_max = False
    for block in blocks(path):
        said_max |= not parser.line.number and block.startswith(b"*SENSE:Max")  # as PuLP writes
        parser.feed(block)
    parser.finish()
    if said_max and not parser.maximize:
        parser.notes["sense"] = (1, "this is only a comment: without OBJSENSE MAX, the model is minimised")
    return parser


def _matrix(entries: Entries, shape: tuple[int, int]) -> sparse.csc_array:
    row, column, value = entries.take()
    return sparse.csc_array((value, (row, column)), shape=shape)


def _objective_row(parser: MpsParser, names: list[str], kept: np.ndarray) -> int:
    """-1 if there is none."""
    for row in np.flatnonzero(~kept):
        if parser.objective in ("", names[row]):
            return int(row)
    if parser.objective:
        raise BadLine(parser.objective_line, f"OBJNAME gives {quoted(parser.objective)}, which is no N row")
    return -1


def _spread(entries: Entries, length: int, default: float) -> tuple[Floats, Ints]:
    """The last value given for each index, and its line, which is 0 where the default stands."""
    index, line, value = entries.take()
    return _scatter(index, value, length, default), _scatter(index, line, length, 0)


def _scatter(index: Ints, given: np.ndarray, length: int, default: float) -> np.ndarray:
    vector = np.full(length, default, given.dtype)
    vector[index] = given
    return vector


def _one_for_each_row(entries: Entries, what: str, names: Sequence[str]) -> tuple[Floats, Ints]:
    row, line, value = entries.take()
    first = _scatter(row[::-1], value[::-1], len(names), 0)
    for k in np.flatnonzero(first[row] != value)[:1]:
        raise BadLine(int(line[k]), f"row {quoted(names[row[k]])} already has the {what} {first[row[k]]}")
    return first, _scatter(row, line, len(names), 0)


def _row_bounds(parser: MpsParser, kinds: np.ndarray, names: list[str]) -> tuple[Floats, Floats, Floats]:
    rhs, rhs_line = _one_for_each_row(parser.rhs, "right-hand side", names)
    span, span_line = _one_for_each_row(parser.ranges, "range", names)
    equal = kinds == b"E"
    width = np.where((span_line > 0) | equal, abs(span), np.inf)
    with np.errstate(invalid="ignore", over="ignore"):
        below = np.where(width < np.inf, rhs - width, -np.inf)
        above = np.where(width < np.inf, rhs + width, np.inf)
    lower = np.where((kinds == b"L") | (equal & (span < 0)), below, rhs)
    upper = np.where((kinds == b"G") | (equal & (span > 0)), above, rhs)
    hopeless = np.where(kinds == b"N", np.isinf(rhs), np.maximum(lower, -upper) >= INFINITE_BOUND)
    for row in np.flatnonzero(hopeless)[:1]:
        cause = f"row {quoted(names[row])} cannot have the right-hand side {rhs[row]}, which is infinite"
        raise BadLine(int(rhs_line[row]), cause)
    return lower, upper, rhs


def _column_bounds(parser: MpsParser, integer: np.ndarray, names: list[str]) -> tuple[Floats, Floats]:
    lower, lower_line = _spread(parser.lower, len(names), 0)
    upper, upper_line = _spread(parser.upper, len(names), np.inf)
    upper[integer & (lower_line == 0) & (upper_line == 0)] = 1
    negative = (upper < 0) & (lower_line == 0)
    lower[negative] = -np.inf
    for j in np.flatnonzero(negative)[:1]:
        note = f"column {quoted(names[j])} has only a negative upper bound, so its lower bound is -inf, not 0"
        parser.notes["negative"] = (int(upper_line[j]), note)
    return lower, upper
