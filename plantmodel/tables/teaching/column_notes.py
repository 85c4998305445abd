"""What each heading means, and what a blank under it means. The wording is in notes/columns.csv.

A row there without a table holds in every table that has no row of its own for that column.
"""

import csv
from functools import cache
from importlib import resources

from plantmodel.tables.schema import TABLES

_OVERRIDES = "If a more general row fills this in, a blank takes its value."


def column_note(table: str, column: str) -> str | None:
    wording = _wording().get((table, column)) or _wording().get(("", column))
    if wording is None:
        return None
    meaning, blank = wording
    schema = TABLES[table]
    if column in schema.keys:
        return f"{meaning}\n\nBlank: not allowed."
    can_inherit = column in schema.values and bool(schema.scope)
    return f"{meaning}\n\nBlank: {blank}. {_OVERRIDES * can_inherit}".rstrip()


def process_note(table: str) -> str:
    """For the heading of a process in a matrix."""
    return (
        f"A process. To add one, type its name above the next free column.\n\n{column_note(table, 'amount')}"
    )


@cache
def _wording() -> dict[tuple[str, str], tuple[str, str]]:
    lines = (resources.files(__package__) / "notes" / "columns.csv").read_text("utf-8").splitlines()
    return {(row["table"], row["column"]): (row["meaning"], row["blank"]) for row in csv.DictReader(lines)}
