"""Makes a sheet long: a row of the table for each of its rows or, in a matrix, for each filled cell."""

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted, unknown
from plantmodel.tables.findings import Findings, Table, fault
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.parts import units_of
from plantmodel.tables.layouts.phrases import has_word, heading_words
from plantmodel.tables.layouts.sheets import filled_cells, without_dashes
from plantmodel.tables.limits import check_size
from plantmodel.tables.schema import MATRICES, STORAGE_ENDS
from plantmodel.tables.text import as_text, distinct, each_text, fold, tidy

_MARK, _IGNORED = "x", "-"  # measures that are no values: a cell that only allows a blend, and a row left out


def long_table(draft: Draft, notes: dict[str, np.ndarray], known: Known, findings: Findings) -> Table:
    """With every column of the format, and the notes after them."""
    columns = {name: column.cells for name, column in draft.taken.items()}
    said = {name: column.unit for name, column in draft.taken.items() if name in draft.schema.values}
    units = {name: np.full(len(draft.lines), unit, object) for name, unit in said.items() if unit}
    in_use = np.zeros(len(draft.lines), bool)
    for cells in (*columns.values(), *(each.column.cells for each in draft.matrix)):
        if not in_use.all():
            in_use |= filled_cells(cells)
    spots, in_cells = np.full(len(in_use), -1, np.int32), ()
    rows: np.ndarray | slice = slice(None) if in_use.all() else np.flatnonzero(in_use)
    if draft.matrix:
        rows, spots, in_cells = _spread(draft, columns, units, in_use, known, findings)
    else:
        columns = {name: cells[rows] for name, cells in columns.items()}
        units, spots = {name: unit[rows] for name, unit in units.items()}, spots[rows]
    count = len(spots)
    columns |= {name: np.full(count, text, object) for name, text in draft.fixed.items()}
    blank = np.full(count, np.nan)
    columns = {name: columns.get(name, blank) for name in draft.schema.columns}
    columns |= {heading: cells[rows] for heading, cells in notes.items()}
    for name, unit in units.items():  # a cell that has its own % sign needs no other
        signed = each_text(columns[name], lambda cell: "%" * (isinstance(cell, str) and "%" in cell))
        columns[units_of(name)] = np.where(signed == "%", "", unit)
    sheet, wide = draft.sheet, draft.across == "process" and draft.form in MATRICES
    table = Table(draft.table, sheet.file, columns, draft.lines[rows], findings, sheet.separator, wide)
    table.origins, table.sheets, table.spots = (draft.origin(in_cells),), np.zeros(count, np.int32), spots
    return table


def _spread(
    draft: Draft,
    columns: dict[str, np.ndarray],
    units: dict[str, np.ndarray],
    in_use: np.ndarray,
    known: Known,
    findings: Findings,
) -> tuple[np.ndarray, np.ndarray, tuple[str, ...]]:
    """Make `columns` and `units` long. Returns each new row's row and position, and the values in cells."""
    matrix, shape = draft.matrix, (len(in_use), len(draft.matrix))
    check_size(shape[0] * shape[1], "cells")
    no_lane = ("n/a", "na", "x") if draft.across in ("from", "to") else ()
    cells = without_dashes(np.stack([each.column.cells for each in matrix], axis=1).ravel(), no_lane)
    filled, cells = filled_cells(cells).reshape(shape), cells.reshape(shape)
    for name in columns.keys() & draft.schema.values.keys():
        columns[name] = without_dashes(columns[name])
    by_row, row_units = _measures(draft, findings, filled.any(axis=1))
    by_column = np.array([each.measure for each in matrix], object)
    measures = _filled_out(draft, by_row, by_column, cells, filled)
    if draft.measure:
        _fill_down(draft, columns)
    general = _general_rows(draft, columns, measures, filled, findings) & in_use
    if "demand" in measures:
        given = filled_cells(columns["demand"]) if "demand" in columns else np.zeros(shape[0], bool)
        zero = measures["demand"] & ~filled & ~given[:, None]
        cells, filled = np.where(zero, 0.0, cells), filled | zero
        draft.remarks += ["a blank demand is zero"] * bool(zero.any())
    filled &= in_use[:, None] & ~measures.pop(_IGNORED, np.False_)
    if _MARK in measures:
        filled &= (
            each_text(cells.ravel(), lambda cell: "x" * words.MARKS.get(fold(tidy(cell)), False)).reshape(
                shape
            )
            == "x"
        )
        del measures[_MARK]
    _mend_shape(draft, columns, filled, in_use, known)

    # Processes come first in a table of recipes, and what runs down the side in any other.
    row, place = np.nonzero(filled.T)[::-1] if draft.across == "process" else np.nonzero(filled)
    extra = np.flatnonzero(general)
    if len(extra):
        said = pd.DataFrame({name: each_text(values[extra]) for name, values in columns.items()})
        extra = extra[~said.duplicated().to_numpy()]
    rows, beside = np.append(extra, row), np.append(np.ones(len(extra), bool), ~general[row])
    for name, values in columns.items():
        columns[name] = (
            np.where(beside, values[rows], np.nan) if name in draft.schema.values else values[rows]
        )
    for name, unit in units.items():
        units[name] = unit[rows]
    column_units = np.array([each.column.unit or draft.title.unit for each in matrix], object)
    for name, holds in measures.items():
        at = np.flatnonzero(holds[row, place])
        values = columns.get(name, np.full(len(rows), np.nan))
        columns[name] = values.astype(np.result_type(values, cells))
        columns[name][at + len(extra)] = cells[row[at], place[at]]
        if name in units or row_units.any() or column_units.any():
            unit = units.setdefault(name, np.full(len(rows), "", object))
            unit[at + len(extra)] = np.where(
                row_units[row[at]] != "", row_units[row[at]], column_units[place[at]]
            )
    place = np.append(np.full(len(extra), -1), place)
    if draft.across:
        columns[draft.across] = np.array([*(each.name for each in matrix), ""], object)[place]
    positions = np.array([*(each.column.position for each in matrix), -1], np.int32)
    return rows, positions[place], tuple(measures)


def _measures(draft: Draft, findings: Findings, in_use: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The value that each row holds, and its unit, as far as the column `measure` says."""
    if not draft.measure:
        return np.full(len(in_use), "", object), np.full(len(in_use), "", object)
    codes, cells = distinct(draft.measure.cells)
    names, units = np.full(len(cells), "", object), np.full(len(cells), "", object)
    for k, text in enumerate(map(tidy, cells)):
        found, units[k] = draft.meanings(text)
        values = [name for name in found if name in draft.schema.values]
        names[k] = values[0] if values else _IGNORED if text else ""
        if text and not values and (rows := np.flatnonzero(codes == k)).size:
            aside = has_word(text, words.DESCRIPTIONS)
            phrases = heading_words(draft.form, draft.title.subject.quantity)
            choices = [
                *draft.schema.values,
                *(word for name in draft.schema.values for word in phrases[name][1:]),
            ]
            message = (
                f"the rows of {quoted(text)} are left out of the LP"
                if aside
                else unknown("measure", text, choices)
            )
            draft.flag(findings, draft.measure, message, draft.lines[rows[0]], warn=aside)
    if not draft.main:
        names[names == ""] = _IGNORED
        for row in findings.some(
            draft.sheet.file, np.flatnonzero(~filled_cells(draft.measure.cells) & in_use)
        ):
            draft.flag(findings, draft.measure, "the measure must be filled in", draft.lines[row])
    return names[codes], units[codes]


def _filled_out(
    draft: Draft, by_row: np.ndarray, by_column: np.ndarray, cells: np.ndarray, filled: np.ndarray
) -> dict[str, np.ndarray]:
    """For each value, the cells that hold it."""
    measures: dict[str, np.ndarray] = {}
    for name in dict.fromkeys([*by_column, *pd.unique(by_row)]):
        holds = np.where(by_column != "", by_column == name, (by_row == name)[:, None])
        if holds.any():
            name = name or draft.main or _only_marks(draft, cells[filled & holds])
            measures[name] = holds | measures.get(name, np.False_)
    return measures


def _only_marks(draft: Draft, cells: np.ndarray) -> str:
    if draft.table == "blends" and all(fold(tidy(cell)) in ("", *words.MARKS) for cell in distinct(cells)[1]):
        draft.remarks.append("a mark allows a component")
        return _MARK
    fixed = "; a recipe with fixed shares is a bill of materials" if draft.table == "blends" else ""
    values = ", ".join(draft.schema.values)
    raise fault(
        draft.sheet.header_line,
        f"nothing says what the figures under {quoted(draft.matrix[0].column.heading)} are: "
        f"add a column 'measure' that holds one of {values} in each row{fixed}",
    )


def _fill_down(draft: Draft, columns: dict[str, np.ndarray]) -> None:
    """The names may stand only beside the first of their measures."""
    names = [name for name in draft.schema.names if name in columns]
    named = np.any([filled_cells(columns[name]) for name in names], axis=0)
    if names and not named.all():
        above = np.maximum.accumulate(np.where(named, np.arange(len(named)), 0))
        columns |= {name: columns[name][above] for name in names}
        draft.remarks.append("a row without names has those of the row above")


def _general_rows(
    draft: Draft,
    columns: dict[str, np.ndarray],
    measures: dict[str, np.ndarray],
    filled: np.ndarray,
    findings: Findings,
) -> np.ndarray:
    """The rows whose ordinary columns hold under every heading, even where the cell is blank."""
    general = np.zeros(len(filled), bool)
    beside = {name: filled_cells(cells) for name, cells in columns.items() if name in draft.schema.values}
    for name in beside.keys() & measures.keys():
        heading, both = draft.taken[name], beside[name] & (measures[name] & filled).any(axis=1)
        general |= beside[name]
        if both.any():
            never = (filled | ~measures[name])[beside[name]].all()
            cure = "add a column 'measure' that says what they are"
            effect = "this column would never count" if never else "this column counts where they are blank"
            message = f"the figures under {quoted(draft.matrix[0].column.heading)} and beside it are read as the {name} too, so {effect}: {cure}"
            draft.flag(findings, heading, message, warn=not never)
    if draft.across in ("site", "period") and beside:
        vital = {"buy": "price", "sell": "demand", "lanes": "cost"}.get(draft.table, "")
        nowhere = measures[vital].any(axis=1) if vital in measures else False
        general |= np.any(list(beside.values()), axis=0) & ~filled.any(axis=1) & np.logical_not(nowhere)
    if (draft.table, draft.across) == (
        "storage",
        "period",
    ):  # a store does not vanish where nothing is asked of it
        general |= np.any([general, *(beside[name] for name in STORAGE_ENDS if name in beside)], axis=0)
        general |= measures["safety"].any(axis=1) if "safety" in measures else False
    return general if draft.across not in draft.schema.keys else np.zeros(len(filled), bool)


def _mend_shape(
    draft: Draft, columns: dict[str, np.ndarray], filled: np.ndarray, in_use: np.ndarray, known: Known
) -> None:
    if draft.form in MATRICES and draft.across in draft.schema.keys and in_use.any():
        # An empty row or column keeps one blank entry, or its name would be lost.
        filled[in_use & ~filled.any(axis=1), 0] = True
        filled[np.argmax(in_use), ~filled.any(axis=0)] = True
    side = {"to": "from", "from": "to"}.get(draft.across, "")
    if side in columns:  # the diagonal; that of a group holds the lanes within it
        groups = set(map(fold, known.in_table("sites", "group")))
        names = np.array(
            [None if fold(each.name) in groups else fold(each.name) for each in draft.matrix], object
        )
        filled &= each_text(columns[side], lambda cell: fold(tidy(as_text(cell))))[:, None] != names
