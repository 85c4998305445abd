"""Writes a linear program in CPLEX LP format.

The objective lists every column, even at zero cost, because readers number columns as they meet them.
The format has no ranged rows, so lower <= a'x <= upper becomes a'x - s = 0 with the bounds on s.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from efi.formats.naming import CPLEX_LP, RANGE_PREFIX, printable
from efi.formats.sink import batches, exact, spelled, texts
from efi.model.program import LinearProgram

LINE_LENGTH = 510  # the most that CPLEX reads
PLEASANT_LENGTH = 100
TERM_LENGTH = 28  # beyond the name: a sign, a number and the blanks


def lp_text(lp: LinearProgram) -> Iterator[str]:
    row_names, col_names = CPLEX_LP.rows_and_columns(lp)
    rows, columns = texts(row_names), texts(col_names)
    lower, upper = lp.row_lower, lp.row_upper
    empty = np.bincount(lp.matrix.indices, minlength=len(rows)) == 0  # the format has no empty rows either
    ranged = (np.isfinite(lower) & np.isfinite(upper) & (lower != upper)) | empty
    carriers = RANGE_PREFIX + rows[ranged]
    matrix = sparse.hstack([lp.matrix, -sparse.eye_array(len(rows), format="csc")[:, ranged]]).tocsr()
    all_columns = np.append(columns, carriers)
    senses = np.select([ranged | (lower == upper), np.isfinite(upper)], [" = ", " <= "], " >= ")
    sides = np.select([ranged, np.isfinite(upper)], [0, upper], lower)
    endings = texts(senses.tolist()) + spelled(sides, lambda side: exact(side) + "\n")

    yield f"\\Problem name: {printable(lp.name)[:255]}\n" if lp.name else ""
    yield "Maximize\n" if lp.maximize else "Minimize\n"
    objective = sparse.csr_array((lp.cost, np.arange(len(columns)), [0, len(columns)]), (1, len(columns)))
    constant = f" {lp.offset:+}".removesuffix(".0") if lp.offset else ""
    yield from _rows(objective, texts([CPLEX_LP.spare("obj", row_names)]), columns, texts([constant + "\n"]))
    yield "Subject To\n"
    yield from _rows(matrix, rows, all_columns, endings)
    yield "Bounds\n"
    yield _bounds(all_columns, np.append(lp.col_lower, lower[ranged]), np.append(lp.col_upper, upper[ranged]))
    if lp.integer.any():
        yield "Generals\n" + "".join(" " + columns[lp.integer] + "\n")
    if lp.semicontinuous.any():
        yield "Semi-Continuous\n" + "".join(" " + columns[lp.semicontinuous] + "\n")
    yield "SOS\n" if lp.sos else ""
    for each, name in zip(lp.sos, CPLEX_LP.sets(lp, row_names), strict=True):
        yield f" {name}: S{each.type}::\n"
        yield "".join(f"  {columns[j]}:{weight}\n" for weight, j in enumerate(each.columns, 1))
    yield "End\n"


def _rows(
    matrix: sparse.csr_array, labels: np.ndarray, columns: np.ndarray, endings: np.ndarray
) -> Iterator[str]:
    longest_label, longest_name = (max(map(len, names), default=0) for names in (labels, columns))
    per_line = max(1, PLEASANT_LENGTH // (longest_name + 8))
    crowded = longest_label + per_line * (longest_name + TERM_LENGTH) + 2 * TERM_LENGTH > LINE_LENGTH
    for batch in batches(matrix.indptr):
        start = matrix.indptr[batch.start : batch.stop + 1]
        entries = slice(start[0], start[-1])
        terms = (spelled(matrix.data[entries], _coefficient) + columns[matrix.indices[entries]]).tolist()
        bounds = (start - start[0]).tolist()
        pieces = []
        for label, first, last, ending in zip(
            labels[batch], bounds, bounds[1:], endings[batch], strict=False
        ):
            lines = ["".join(terms[k : min(k + per_line, last)]) for k in range(first, last, per_line)]
            pieces += [f" {label}:\n  " if crowded else f" {label}:", "\n  ".join(lines), ending]
        yield "".join(pieces)


def _coefficient(value: float) -> str:
    sign = " - " if value < 0 else " + "
    return sign if abs(value) == 1 else f"{sign}{exact(abs(value))} "


def _bounds(columns: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> str:
    lines = []
    for j in np.flatnonzero((lower != 0) | (upper < np.inf)).tolist():
        if lower[j] == upper[j]:
            lines.append(f" {columns[j]} = {exact(lower[j])}\n")
        elif upper[j] < np.inf:
            lines.append(f" {exact(lower[j])} <= {columns[j]} <= {exact(upper[j])}\n")
        else:
            lines.append(
                f" {columns[j]} free\n" if lower[j] == -np.inf else f" {columns[j]} >= {exact(lower[j])}\n"
            )
    return "".join(lines)
