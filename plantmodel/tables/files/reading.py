"""From sheets of cells to typed tables, step by step. No step stops at the first problem."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from plantmodel.tables.files.cells import mark_chooser, read_cells
from plantmodel.tables.files.extras import cases_frame, cases_table, notes_frame
from plantmodel.tables.files.layout import Sheet, lay_out
from plantmodel.tables.files.settings import declared_decimal, read_settings
from plantmodel.tables.files.sources import Source
from plantmodel.tables.findings import Table
from plantmodel.tables.schema import TABLES


def read_tables(
    source: Source, names: Iterable[str], beside: Iterable[Table] = ()
) -> tuple[dict[str, Table], dict[str, pd.DataFrame]]:
    """These tables of the format, empty where the source lacks them, and the source's notes and cases."""
    tables = {name: _lay_out(name, source) for name in names}
    settings = tables.get("settings")
    cases = [cases_table(source.sheets["cases"], source.findings)] if "cases" in source.sheets else []
    declared = declared_decimal(settings) if settings else None
    choose_mark = mark_chooser([*tables.values(), *cases, *beside], declared)
    extras = {name: notes_frame(name, sheet) for name, sheet in source.sheets.items() if name not in TABLES}
    extras |= {table.name: cases_frame(table, choose_mark) for table in cases}
    for table in tables.values():
        read_cells(table, choose_mark)
    if settings:
        read_settings(settings, choose_mark)
    return tables, extras


def _lay_out(name: str, source: Source) -> Table:
    if name in source.sheets:
        with source.findings.reading(name, source.sheets[name].file):
            return lay_out(name, source.sheets[name], source.findings)
    return lay_out(name, Sheet(name, [], [], np.zeros(0, int)), source.findings)
