"""Spreads a matrix out. A filled cell gives a row, with the ordinary columns beside it, and a blank none."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Findings
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.measures import Measures, measures_of
from plantmodel.tables.layouts.sheets import filled_cells, without_dashes
from plantmodel.tables.limits import check_size
from plantmodel.tables.schema import MATRICES, STORAGE_ENDS
from plantmodel.tables.text import each_text, fold, tidy

_OTHER_END = {"to": "from", "from": "to"}
_NO_LANE = ("n/a", "na", "x")
_OPENING = {"max", "max_share", *words.MAIN_VALUES.values()}  # without these, a thing is not there
_LASTING = ("storage", "processes", "blends")  # what is there even in a period that asks nothing of it


@dataclass
class Rows:
    sources: np.ndarray | slice  # for each, the row of the sheet
    spots: np.ndarray  # and the position of its cell in the matrix, or -1
    columns: dict[str, np.ndarray]
    units: dict[str, np.ndarray]
    in_cells: tuple[str, ...] = ()


def spread(draft: Draft, in_use: np.ndarray, known: Known, findings: Findings) -> Rows:
    shape = (len(in_use), len(draft.matrix))
    check_size(shape[0] * shape[1], "cells")
    cells = np.stack([each.column.cells for each in draft.matrix], axis=1).ravel()
    cells = without_dashes(cells, _NO_LANE if draft.across in _OTHER_END else ())
    filled, cells = filled_cells(cells).reshape(shape), cells.reshape(shape)
    beside = {name: column.cells for name, column in draft.taken.items()}
    beside |= {name: without_dashes(beside[name]) for name in draft.figures}
    if draft.measure:
        _fill_down(draft, beside)
    measures = measures_of(draft, cells, filled, findings)
    general = _general_rows(draft, beside, measures, filled, findings) & in_use
    if "demand" in measures.holding:
        has_default = filled_cells(beside["demand"]) if "demand" in beside else np.zeros(shape[0], bool)
        every = [k for k, each in enumerate(draft.matrix) if draft.across and not each.name]
        has_default |= filled[:, every].any(axis=1)
        blank = measures.holding["demand"] & ~filled
        blank[:, every] = False
        if (zero := blank & (in_use & ~has_default)[:, None]).any():
            cells, filled = np.where(zero, 0.0, cells), filled | zero
            draft.remarks.append("a blank demand is zero")
    filled = (filled | _mere_blanks(draft, beside, measures, filled)) & measures.counted
    if draft.form in MATRICES and draft.across in draft.schema.keys and in_use.any():
        # An empty row or column keeps one blank entry, or its name would be lost.
        filled[in_use & ~filled.any(axis=1), 0] = True
        filled[np.argmax(in_use), ~filled.any(axis=0)] = True
    if _OTHER_END.get(draft.across) in beside:
        filled &= ~_diagonal(draft, beside[_OTHER_END[draft.across]], known)
    return _rows(draft, cells, filled, beside, general, measures)


def _rows(
    draft: Draft,
    cells: np.ndarray,
    filled: np.ndarray,
    beside: dict[str, np.ndarray],
    general: np.ndarray,
    measures: Measures,
) -> Rows:
    """The general rows come first. Recipes follow by process, and other tables in the sheet's order."""
    row, place = np.nonzero(filled.T)[::-1] if draft.across == "process" else np.nonzero(filled)
    extra = np.flatnonzero(general)
    if len(extra):  # the rows of one item's measures repeat what stands beside them
        said = pd.DataFrame(
            {name: each_text(values[extra]) for name, values in beside.items()}, range(len(extra))
        )
        extra = extra[~said.duplicated().to_numpy()] if beside else extra[:1]
    sources, spots = np.append(extra, row), np.append(np.full(len(extra), -1), place)
    columns = {name: values[sources] for name, values in beside.items()}
    units = {name: np.full(len(spots), c.unit, object) for name, c in draft.figures.items() if c.unit}
    for name in draft.figures:
        columns[name][general[sources] & (spots >= 0)] = np.nan
    column_units = np.array([each.column.unit for each in draft.matrix], object)
    for name, holds in measures.holding.items():
        at = np.flatnonzero(holds[row, place])
        values = columns.get(name, np.full(len(spots), np.nan))
        columns[name] = values.astype(np.result_type(values, cells))
        columns[name][len(extra) + at] = cells[row[at], place[at]]
        if name in units or measures.row_units.any() or column_units.any():
            own = measures.row_units[row[at]]
            unit = units.setdefault(name, np.full(len(spots), "", object))
            unit[len(extra) + at] = np.where(own != "", own, column_units[place[at]])
    if draft.across:
        columns[draft.across] = np.array([*(each.name for each in draft.matrix), ""], object)[spots]
    positions = np.array([*(each.column.position for each in draft.matrix), -1], np.int32)
    return Rows(sources, positions[spots], columns, units, tuple(measures.holding))


def _fill_down(draft: Draft, beside: dict[str, np.ndarray]) -> None:
    """The names may stand only beside the first of their measures."""
    names = [name for name in draft.schema.names if name in beside]
    named = np.any([filled_cells(beside[name]) for name in names], axis=0)
    if names and not named.all():
        above = np.maximum.accumulate(np.where(named, np.arange(len(named)), 0))
        beside |= {name: beside[name][above] for name in names}
        draft.remarks.append("a row without names has those of the row above")


def _general_rows(
    draft: Draft, beside: dict[str, np.ndarray], measures: Measures, filled: np.ndarray, findings: Findings
) -> np.ndarray:
    """The rows whose ordinary columns hold under every heading, even where the cell is blank."""
    general, holding = np.zeros(len(filled), bool), measures.holding
    given = {name: filled_cells(beside[name]) for name in draft.figures}
    for name in (name for name in given if name in holding):
        general |= given[name]
        if (holding[name] & filled)[given[name]].any():
            never = (filled | ~holding[name])[given[name]].all()
            effect = "would never count" if never else "counts only where they are blank"
            message = (
                f"the figures from {quoted(draft.matrix[0].column.heading)} on are read as '{name}' too, so "
                f"this column {effect}: add a column 'measure' that says what they are"
            )
            draft.flag(findings, draft.taken[name], message, warn=not never)
    if draft.across in draft.schema.keys:
        return np.zeros(len(filled), bool)
    if draft.across in ("site", "period") and given:  # but with no price or cost anywhere, nothing is offered
        vital = (
            holding.get(words.MAIN_VALUES[draft.table]) if draft.table in ("buy", "sell", "lanes") else None
        )
        empty = ~filled.any(axis=1) & (True if vital is None else ~vital.any(axis=1))
        general |= empty & np.any(list(given.values()), axis=0)
    if (draft.table, draft.across) == ("storage", "period"):  # its ends belong to no one period
        general |= np.any([general, *(given[name] for name in STORAGE_ENDS if name in given)], axis=0)
    return general


def _mere_blanks(
    draft: Draft, beside: dict[str, np.ndarray], measures: Measures, filled: np.ndarray
) -> np.ndarray:
    """The blank cells that still give a row: a month without overtime has the capacity that stands beside."""
    blank = np.zeros(filled.shape, bool)
    if draft.across not in ("site", "period") or not measures.holding.keys() - _OPENING:
        return blank
    for cells in measures.holding.values():
        blank |= cells & ~filled
    opened = np.zeros(len(filled), bool)
    for name in measures.holding.keys() & _OPENING:
        opened |= measures.holding[name].any(axis=1)
    names = [each_text(beside[name]) for name in draft.schema.names if name in beside]
    opened = pd.Series(opened).groupby(names or np.zeros(len(opened))).transform("any").to_numpy()
    there = filled.any(axis=1) & (draft.across == "period" and draft.table in _LASTING)
    for name in draft.figures:
        there |= filled_cells(beside[name])
    return blank & (there & ~opened)[:, None]


def _diagonal(draft: Draft, side: np.ndarray, known: Known) -> np.ndarray:
    """From a site to itself. From a group to itself is no diagonal: it holds the lanes within the group."""
    groups = set(map(fold, known.in_table("sites", "group")))
    names = [None if fold(each.name) in groups else fold(each.name) for each in draft.matrix]
    return each_text(side, lambda cell: fold(tidy(cell)))[:, None] == np.array(names, object)
