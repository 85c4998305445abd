"""Makes a sheet long: a row of the table for each of its rows or, in a matrix, for each filled cell."""

import numpy as np

from plantmodel.tables.findings import Findings, Table
from plantmodel.tables.layouts.bands import with_years
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.matrices import Rows, spread
from plantmodel.tables.layouts.parts import units_of
from plantmodel.tables.layouts.sheets import filled_cells
from plantmodel.tables.schema import MATRICES
from plantmodel.tables.text import each_text


def long_table(draft: Draft, notes: dict[str, np.ndarray], known: Known, findings: Findings) -> Table:
    """With every column of the format, and the notes after them."""
    in_use = np.zeros(len(draft.lines), bool)
    for column in (*draft.taken.values(), *(each.column for each in draft.matrix)):
        if not in_use.all():
            in_use |= filled_cells(column.cells)
    rows = spread(draft, in_use, known, findings) if draft.matrix else _as_they_are(draft, in_use)
    count = len(rows.spots)
    given = rows.columns | {name: np.full(count, text, object) for name, text in draft.fixed.items()}
    blank = np.full(count, np.nan)
    columns = {name: given.get(name, blank) for name in draft.schema.columns}
    if draft.years and count:
        heading = draft.taken["period"].heading if "period" in draft.taken else ""
        columns["period"] = with_years(columns["period"], draft.years.cells[rows.sources], heading)
    columns |= {heading: cells[rows.sources] for heading, cells in notes.items()}
    for name, unit in rows.units.items():  # a cell that has its own % sign needs no other
        signed = each_text(columns[name], lambda cell: "%" * (isinstance(cell, str) and "%" in cell))
        columns[units_of(name)] = np.where(signed == "%", "", unit)
    return Table(
        draft.table,
        draft.sheet.file,
        columns,
        draft.lines[rows.sources],
        findings,
        draft.sheet.separator,
        wide=draft.across == "process" and draft.form in MATRICES,
        origins=(draft.origin(rows.in_cells),),
        sheets=np.zeros(count, np.int32),
        spots=rows.spots,
    )


def _as_they_are(draft: Draft, in_use: np.ndarray) -> Rows:
    sources: np.ndarray | slice = slice(None) if in_use.all() else np.flatnonzero(in_use)
    count = int(in_use.sum())
    return Rows(
        sources,
        np.full(count, -1, np.int32),
        {name: column.cells[sources] for name, column in draft.taken.items()},
        {name: np.full(count, column.unit, object) for name, column in draft.figures.items() if column.unit},
    )
