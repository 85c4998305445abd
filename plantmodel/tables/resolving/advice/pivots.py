"""Pivot tables, which name a site, period or offer only on the first row of its block.

The rows below are then read as general ones. A table is taken for a pivot if it opens with a name and has
blanks between names, which either repeat from block to block or are nobody's general row.
"""

from itertools import product

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import Review, warn
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.schema import KIND_OF, MATRICES, TABLES


def advise(review: Review) -> None:
    for name, table in review.tables.items():
        for column in TABLES[name].scope if name != "terms" else ():
            blank = table.codes[column] == BLANK
            if blank.any() and not blank.all():
                _unfilled_blocks(table, column, review.names)


def _unfilled_blocks(table: Table, column: str, names: Names) -> None:
    order = np.argsort(table.lines, kind="stable") if table.name in MATRICES else np.arange(len(table))
    for sheet in np.split(order, np.flatnonzero(np.diff(table.lines[order]) < 0) + 1):
        same_line = np.diff(table.lines[sheet], prepend=-1) == 0
        if (same_line[1:] & (np.diff(table.codes[column][sheet]) != 0)).any():
            continue  # these names run across the columns
        rows = sheet[~same_line]
        if stray := _first_stray(table, column, rows, names):
            row, head = stray
            kind = KIND_OF.get(column, column)
            reading = "is an offer of its own" if kind == "offer" else f"holds for every {kind}"
            message = (
                f"this blank {reading}, and does not repeat {quoted(table[column][head])} from "
                f"{table.cite(head)} as in a pivot table: write the {kind} on every row or, if the blanks "
                "are meant, move their rows to the top"
            )
            warn(table, [row], column, message)
            return


def _first_stray(table: Table, column: str, rows: np.ndarray, names: Names) -> tuple[int, int] | None:
    """A blank row that seems to belong to the block above it, and the first row of that block."""
    label = table.codes[column][rows]
    named = label != BLANK
    heads, block = np.flatnonzero(named), np.cumsum(named) - 1
    between = ~named & (block < block[-1])
    if not named[0] or not between.any():
        return None
    others = [codes[rows] for key, codes in table.codes.items() if key != column]
    outer = [codes[heads] for codes in others if (codes == codes[heads[block]]).all()]
    subject, subjects = group(*others)
    if len(group(label[heads], *outer)[1]) < len(heads) or len(group(block, subject)[1]) < len(rows):
        return None  # a pivot table has each block once, and each row once in its block
    strays = between & (np.bincount(subject, ~named)[subject] > 1)
    if not strays.any() and column != "offer":
        listed_by_subject = np.count_nonzero(np.diff(subject)) + 1 == len(subjects) < len(rows)
        choices = len(names.of[KIND_OF.get(column, column)])
        if listed_by_subject or label.max() >= choices:  # the latter is a group
            return None
        # One stray between two sites of many is thin evidence, except in the table of sales.
        regular = len(heads) >= choices or len(np.unique(block[~named])) > 1 or len(subjects) < len(rows)
        if regular or table.name == "sell":
            strays = between & ~_is_overridden(table, column)[rows]
    first = np.argmax(strays)
    return (rows[first], rows[heads[block[first]]]) if strays.any() else None


def _is_overridden(table: Table, column: str) -> np.ndarray:
    """For each row, whether one that fills in `column` holds at some of the same sites and periods."""
    schema, named = TABLES[table.name], table.codes[column] != BLANK
    loose = [table.codes[key] for key in schema.scope if key not in (column, "offer")]
    exact = [table.codes[key] for key in schema.names if key in (*schema.keys, "offer")]
    overridden = np.zeros(len(table), bool)
    for blank_in in product(("neither", "ours", "theirs"), repeat=len(loose)):
        sides = {"ours": ~named, "theirs": named}
        for codes, side in zip(loose, blank_in, strict=True):
            if side in sides:
                sides[side] = sides[side] & (codes == BLANK)
        compared = [codes for codes, side in zip(loose, blank_in, strict=True) if side == "neither"]
        number = group(*exact, *compared)[0]
        overridden |= sides["ours"] & np.isin(number, number[sides["theirs"]])
    return overridden
