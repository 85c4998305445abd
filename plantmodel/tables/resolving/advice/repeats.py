"""Rows with the same names, which do not add up as someone who lists orders or machines may expect."""

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import Review, first_of_each, warn
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.schema import TABLES

_QUANTITIES = ("min", "max", "demand", "capacity", "overtime", "amount", "initial")
_BOUNDS_ON_OTHERS = ("specs", "limits")  # their min and max are not quantities that could add up


def advise(review: Review) -> None:
    for table in review.tables.values():
        if len(table) > 1 and table.name not in ("settings", "periods"):
            _repeated_rows(table)


def _repeated_rows(table: Table) -> None:
    schema, rows = TABLES[table.name], np.arange(len(table))
    lag = [pd.factorize(np.nan_to_num(table["lag"]))[0]] if table.name == "terms" else []
    names, first = group(*table.codes.values(), *lag)
    if len(first) == len(table):
        return
    cells = {column: pd.factorize(table[column])[0] for column in (*schema.values, *schema.texts)}
    number, first = group(names, *cells.values())
    original, adds_up = first[number], np.zeros(len(table), bool)
    for column in _QUANTITIES:
        if column in cells and table.name not in _BOUNDS_ON_OTHERS:
            # The same quantity twice counts once, whatever else one of the rows leaves blank.
            is_quantity = np.isfinite(table[column]) & (table[column] != 0)
            number, first = group(names, cells[column])
            original = np.where(is_quantity, np.minimum(original, first[number]), original)
            adds_up |= is_quantity

    def say(row: int) -> str:
        own_offer = "give each its own offer, or " if "offer" in schema.scope else ""
        cure = f"if both count, {own_offer}add them up in one row" if adds_up[row] else "delete one of them"
        return f"this duplicates {table.cite(original[row])}, and counts once: {cure}"

    # A line of a matrix is many rows, and is reported once.
    warn(table, first_of_each(original != rows, table.lines, table.lines[original]), None, say)
