"""Which value each cell of a matrix holds: its heading says, or the column `measure`, or else its table."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from plantmodel.output.hints import nearest, quoted
from plantmodel.tables.findings import Findings, fault
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.phrases import has_word, heading_words
from plantmodel.tables.text import distinct, each_text, fold, tidy

_IGNORED = "-"


@dataclass(frozen=True)
class Measures:
    holding: dict[str, np.ndarray]  # for each value, its cells
    counted: np.ndarray  # the cells that give a row if they are filled
    row_units: np.ndarray


def measures_of(draft: Draft, cells: np.ndarray, filled: np.ndarray, findings: Findings) -> Measures:
    by_row, units = _by_row(draft, findings, np.asarray(filled.any(axis=1)))
    by_column = np.array([each.measure for each in draft.matrix], object)
    holding: dict[str, np.ndarray] = {}
    counted = np.ones(cells.shape, bool)
    for name in dict.fromkeys([*by_column, *pd.unique(by_row)]):
        holds = np.where(by_column != "", by_column == name, (by_row == name)[:, None])
        if name == _IGNORED:
            counted &= ~holds
        elif holds.any() and (value := name or draft.main):
            holding[value] = holds | holding.get(value, False)
        elif holds.any():
            counted[holds & filled] = _marks(draft, cells[holds & filled])
    return Measures(holding, counted, units)


def _by_row(draft: Draft, findings: Findings, in_use: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The value that each row holds, and its unit, as far as the column `measure` says."""
    if not draft.measure:
        return np.full(len(in_use), "", object), np.full(len(in_use), "", object)
    codes, cells = distinct(draft.measure.cells)
    names, units = np.full(len(cells), _IGNORED, object), np.full(len(cells), "", object)
    for k, text in enumerate(map(tidy, cells)):
        found, units[k] = draft.meanings(text)
        if values := [name for name in found if name in draft.schema.values]:
            names[k] = values[0]
        elif not text and draft.main:
            names[k] = ""
        elif (rows := np.flatnonzero((codes % len(cells) == k) & in_use)).size:
            aside = has_word(text, words.DESCRIPTIONS)
            message = f"the rows of {quoted(text)} are left out of the LP" if aside else _unknown(draft, text)
            draft.flag(findings, draft.measure, message, draft.lines[rows[0]], warn=aside)
    return names[codes], units[codes]


def _unknown(draft: Draft, text: str) -> str:
    phrases = heading_words(draft.form, draft.title.subject.quantity)
    meant = nearest(text, [word for name in draft.schema.values for word in phrases[name]], cutoff=0.75)
    hint = f"did you mean {quoted(meant)}?" if meant else f"the choices are {', '.join(draft.schema.values)}"
    return f"unknown measure {quoted(text)}; {hint}" if text else f"the measure must be filled in; {hint}"


def _marks(draft: Draft, cells: np.ndarray) -> np.ndarray:
    """In a table without a main value, a cell can only say yes or no."""
    marks = each_text(cells, lambda cell: fold(tidy(cell)))
    if draft.table == "blends" and words.MARKS.keys() >= set(marks):
        draft.remarks.append("a mark allows a component")
        return np.array([words.MARKS[mark] for mark in marks], bool)
    fixed = "; a recipe with fixed shares is a bill of materials" if draft.table == "blends" else ""
    raise fault(
        draft.sheet.header_line,
        f"nothing says what the figures under {quoted(draft.matrix[0].column.heading)} are: "
        f"add a column 'measure' that holds one of {', '.join(draft.schema.values)} in each row{fixed}",
    )
