"""Spreadsheet formulas for the names of each kind, which follow what is typed in the sheet that defines them.

They need no sheet of their own, so that a workbook holds the model's tables and nothing else.
"""

from collections.abc import Mapping

import pandas as pd
from openpyxl.utils import get_column_letter

from plantmodel.tables.files.writing import SHEET_ROWS
from plantmodel.tables.schema import MATRICES, TABLES

# The tables that may define each kind of name. The first one with rows does.
_HOMES = {
    "item": ("items", "technology", "buy", "sell"),
    "site": ("sites",),
    "period": ("periods",),
    "equipment": ("equipment", "capacity"),
    "process": ("technology", "processes"),
    "quality": ("qualities",),
    "limit": ("limits",),
}
_SPARE_ROWS, SPARE_COLUMNS = 2000, 200  # beyond those that are written; an .xls sheet has 256 columns


def is_wide(table: str, frame: pd.DataFrame) -> bool:
    return table in MATRICES and "process" not in frame


def last_row(frame: pd.DataFrame) -> int:
    return min(len(frame) + _SPARE_ROWS, SHEET_ROWS)


def first_process(table: str, frame: pd.DataFrame) -> int:
    """The position of a matrix's first process, or of the column that is free for it."""
    return sum(heading in TABLES[table].columns for heading in frame)


def homes(kind: str, frames: Mapping[str, pd.DataFrame]) -> list[str]:
    """The sheet that defines these names, after any empty one that would do so once it had rows."""
    present = [table for table in _HOMES.get(kind, ()) if table in frames]
    filled = next((k for k, table in enumerate(present) if len(frames[table])), 1)
    return present[: filled + 1]


def list_formula(kind: str, frames: Mapping[str, pd.DataFrame]) -> str:
    *empty, last = homes(kind, frames)
    formula = _names_in(last, frames[last], kind)
    for table in reversed(empty):
        has_rows = f"COUNTA({table}!$A:$A)>1"
        formula = f"IF({has_rows},{_names_in(table, frames[table], kind)},{formula})"
    return formula


def _names_in(table: str, frame: pd.DataFrame, kind: str) -> str:
    """Up to the last filled cell, as there may be gaps, and from the heading, as rows may be deleted."""
    if kind == "process" and is_wide(table, frame):
        before = first_process(table, frame)
        cells = f"{table}!$A$1:${get_column_letter(frame.shape[1] + SPARE_COLUMNS)}$1"
        return f"OFFSET({table}!$A$1,0,{before},1,MAX(1,{_last_filled(cells, 'COLUMN')}-{before}))"
    letter = get_column_letter(list(frame).index(kind) + 1)
    cells = f"{table}!${letter}$1:${letter}${last_row(frame)}"
    return f"OFFSET({table}!${letter}$1,1,0,MAX(1,{_last_filled(cells, 'ROW')}-1),1)"


def _last_filled(cells: str, position: str) -> str:
    return f'SUMPRODUCT(MAX(({cells}<>"")*{position}({cells})))'
