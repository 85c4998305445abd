"""Finds the matrix in a sheet: which kind of name runs across, and under which headings."""

import re
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from plantmodel.output.words import listed
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.dates import are_counted, is_within, looks_like_a_period, numbered, spans
from plantmodel.tables.layouts.drafts import Across, Column, Draft
from plantmodel.tables.layouts.known import Known, kind_of
from plantmodel.tables.layouts.phrases import (
    has_word,
    is_total,
    is_word,
    key,
    keys,
    means_every,
    without_brackets,
)
from plantmodel.tables.numerals import is_number
from plantmodel.tables.schema import LISTS, NOT_PROCESSES
from plantmodel.tables.text import SPREADSHEET_ERROR, each_text, fold, heading_key

_DEFINING = ("technology", "equipment", "qualities", "blends")  # where a heading may be a new name
_WITHOUT_MATRIX = ("settings", *LISTS.values())


def find_matrix(draft: Draft, known: Known) -> None:
    columns = [column for column in draft.loose if column.may_be_a_name]
    columns = [column for column in columns if not SPREADSHEET_ERROR.fullmatch(column.heading)]
    if draft.strict:
        draft.across, draft.matrix = "process", [Across(c, c.heading) for c in columns if _is_process(c)]
    elif draft.table not in _WITHOUT_MATRIX and any(c.texts or not draft.title.own for c in columns):
        _choose(draft, known, columns)
    if draft.matrix and not draft.measure and not draft.strict:
        _find_measure(draft)
    if draft.measure and not draft.matrix:  # one figure to a row
        figures = [
            c for c in columns if c.holds_numbers and key(c.heading) in keys(("value", *words.QUANTITY))
        ]
        draft.matrix = [Across(column, "") for column in figures[:1]]
    chosen = {each.column for each in draft.matrix}
    draft.loose = [column for column in draft.loose if column not in chosen]


def _find_measure(draft: Draft) -> None:
    """A column that holds nothing but the names of values is the measure, whatever its heading."""
    for column in (column for column in draft.loose if not column.is_note and column.holds_words):
        if all(draft.meanings(text)[0].keys() & draft.schema.values.keys() for text in column.texts):
            draft.measure = column
            draft.loose.remove(column)
            return


def _is_process(column: Column) -> bool:
    if column.heading.casefold() in NOT_PROCESSES or heading_key(column.heading) in (
        "item",
        "equipment",
        "site",
    ):
        return False
    first = column.cells[0] if len(column.cells) else ""
    suspect = (isinstance(first, str) and len(first) > 3 and not is_number(first)) or is_word(column.heading)
    if not (suspect or has_word(column.heading, words.DESCRIPTIONS)):
        return True
    return not column.holds_words


def _choose(draft: Draft, known: Known, columns: list[Column]) -> None:
    names = ("site",) if draft.table == "terms" else draft.schema.names  # or `to` would rival it
    free = [name for name in names if not draft.has(name)]
    found = {name: list(_recognised(draft, known, name, columns)) for name in free}
    if needed := _needed(draft, known, columns, found):
        # Without this name the table says nothing, so the headings may define it.
        others = [_new_name(draft, needed, column) for column in _unclaimed(draft, columns, found[needed])]
        found = {needed: sorted(found[needed] + others, key=lambda each: each.column.position)}
    # A name that is defined counts for more than one that looks like a period: W1 may be a warehouse.
    scores = {
        name: sum(1 + (fold(each.name) in known.names(kind_of(draft, name))) for each in matrix)
        for name, matrix in found.items()
    }
    best = [name for name in found if 0 < scores[name] == max(scores.values())]
    if not best or (draft.title.own and not any(each.column.texts for each in found[best[0]])):
        return
    if len(best) > 1 and best[1] != "offer":
        cure = "give the sheet a column for one of them"
        draft.doubt = f"the headings may be names for {listed(best)} alike: {cure}"
    draft.across, draft.matrix = best[0], found[best[0]]
    if draft.across == "period":
        _drop_sums(draft, known)
    if draft.across not in draft.schema.keys:
        _add_every(draft, columns)


def _needed(draft: Draft, known: Known, columns: list[Column], found: dict[str, list[Across]]) -> str:
    """The one name that the sheet lacks, if it must be what runs across."""
    if draft.table != "lanes":
        name, *more = draft.missing_keys() or [""]
        defines = draft.table in _DEFINING or name == "quality"
        return name if name and not more and (found.get(name) or defines) else ""
    if found.get("item"):
        return "item"
    if draft.has("from") == draft.has("to"):
        return ""
    end = "to" if draft.has("from") else "from"
    timed = any(
        spans(each.name) or fold(each.name) in known.listed("period") for each in found.get("period", ())
    )
    unlisted = not timed and not known.listed("site") and len(_unclaimed(draft, columns, [])) > 1
    return end if found[end] or unlisted else ""


def _recognised(draft: Draft, known: Known, name: str, columns: list[Column]) -> Iterator[Across]:
    kind = kind_of(draft, name)
    numbers = [int(column.heading) for column in columns if re.fullmatch("[0-9]{1,9}", column.heading)]
    counting = are_counted(numbers)

    def spelling(text: str) -> str | None:
        if (found := known.spelling(kind, text)) or kind != "period":
            return found
        text = without_brackets(text)[0]
        counted = text.isdecimal() and (counting or bool(spans(text)))
        return text if counted or looks_like_a_period(text) or _counts_like(text, known) else None

    for column in columns:
        if found := spelling(column.heading):
            if fold(found) != fold(column.heading):
                column.unit = column.unit or without_brackets(column.heading)[1]
            yield Across(column, found)
        elif column.holds_numbers and (two := _name_and_measure(draft, column, spelling)):
            yield two


def _counts_like(text: str, known: Known) -> bool:
    counter = (numbered(text) or ("", 0))[0]
    return bool(counter) and any((numbered(name) or ("", 0))[0] == counter for name in known.names("period"))


def _name_and_measure(draft: Draft, column: Column, spelling: Callable[[str], str | None]) -> Across | None:
    """Such as 'Price Jan', 'Octane min' or 'Demand (Gary)'."""
    outside, inside = without_brackets(column.heading)
    gaps = list(re.finditer(r"[ _:,-]+", outside))
    splits = [(outside[: gap.start()], outside[gap.end() :], inside) for gap in gaps] + [
        (outside, inside, "")
    ]
    for one, other, unit in splits:
        for text, word in ((one, other), (other, one)):
            found, own_unit = draft.meanings(f"{word} ({unit})" if unit else word)
            values = [value for value in found if value in draft.schema.values]
            if values and text and (name := spelling(text)):
                column.unit = column.unit or own_unit
                return Across(column, name, values[0])
    return None


def _unclaimed(draft: Draft, columns: list[Column], found: list[Across]) -> list[Column]:
    """Columns of figures whose headings are neither sums nor words of the vocabulary."""
    recognised, left = {each.column for each in found}, []
    for column in columns:
        marked = draft.table == "blends" and all(fold(text) in words.MARKS for text in column.texts)
        described = draft.table != "qualities" and has_word(column.heading, words.DESCRIPTIONS)
        if column not in recognised and (marked or not column.holds_words):
            if not (is_total(column.heading) or is_word(column.heading) or (described and found)):
                left.append(column)
    return left


def _new_name(draft: Draft, name: str, column: Column) -> Across:
    if name != "quality":
        return Across(column, column.heading)
    two = _name_and_measure(draft, column, lambda text: text) if draft.table == "specs" else None
    return two or Across(column, without_brackets(column.heading)[0].rstrip(" %") or column.heading)


def _drop_sums(draft: Draft, known: Known) -> None:
    """A quarter or a year beside its own months is their total."""
    timed = [(each, found[0]) for each in draft.matrix if (found := spans(each.name))]
    finer = [span for _, span in timed if span.kind not in ("quarter", "year")]
    finer = finer or [span for _, span in timed if span.kind == "quarter"]
    for each, span in timed:
        if finer and span not in finer and fold(each.name) not in known.listed("period"):
            if any(is_within(part, span) for part in finer):
                draft.matrix.remove(each)
                _pass_over(draft, each.column)


def _add_every(draft: Draft, columns: list[Column]) -> None:
    """A column 'All' holds where the others are blank, unless it is their sum."""
    chosen = [each.column for each in draft.matrix]
    for column in (column for column in columns if means_every(column.heading) and column not in chosen):
        own, *others = (pd.to_numeric(each_text(each.cells), errors="coerce") for each in (column, *chosen))
        if draft.main not in ("price", "cost") and np.allclose(np.nan_to_num(own), np.nansum(others, axis=0)):
            _pass_over(draft, column)
        else:
            draft.matrix.append(Across(column, ""))


def _pass_over(draft: Draft, column: Column) -> None:
    draft.loose.remove(column)
    draft.remarks.append(f"the column {column.heading} is a total, and is passed over")
