"""What is no part of a table: a row of units, totals, descriptions, and columns that are not understood."""

import re

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.output.words import counted
from plantmodel.tables.findings import Findings
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.dates import looks_like_a_period
from plantmodel.tables.layouts.drafts import Column, Draft
from plantmodel.tables.layouts.known import Known, kind_of
from plantmodel.tables.layouts.phrases import (
    has_word,
    heading_words,
    is_total,
    is_unit,
    is_word,
    key,
    keys,
    numbers_entries,
    slip_of,
    tokens,
    without_brackets,
)
from plantmodel.tables.layouts.sides import holds_periods
from plantmodel.tables.numerals import is_number, is_unlimited
from plantmodel.tables.schema import COORDINATES, LISTS, NOT_PROCESSES, SITE_COLUMNS, Number
from plantmodel.tables.text import MONTHS, SPREADSHEET_ERROR, as_text, each_text, fold, heading_key, tidy

_AS_NOTES = "to keep it as notes, start its name with #"


def take_units_row(draft: Draft) -> None:
    """A first row with no name and no number, such as ('', '$/t', 't')."""
    figures = [c for name, c in draft.taken.items() if isinstance(draft.schema.values.get(name), Number)]
    figures += [each.column for each in draft.matrix]
    if len(draft.lines) < 2 or not figures:
        return
    side = next((tidy(draft.taken[name].cells[0]) for name in draft.schema.names if name in draft.taken), "")
    if side and not re.fullmatch(r"[(\[].*|units?:?|uom|-", side, re.I):
        return
    units = [tidy(column.cells[0]) for column in figures]
    said = [unit for unit in units if unit.strip("-")]
    if any(
        is_unlimited(unit) or (is_number(unit) and not re.fullmatch("[$'(]*000[)]?", unit)) for unit in said
    ):
        return
    only_dashes = any(units) and not said and not side
    if only_dashes or any(is_unit(unit) or unit[0] in "([" for unit in said):
        for column, unit in zip(figures, units, strict=True):
            column.unit = column.unit or unit.strip("()[]")
        draft.remarks.append(f"line {draft.lines[0]} holds units")
        draft.keep(np.arange(1, len(draft.lines)))


def drop_totals(draft: Draft, known: Known) -> None:
    """Rows of totals, unless the plant has something of that name."""
    totals = np.zeros(len(draft.lines), bool)
    columns = {name: draft.taken[name] for name in draft.schema.names if name in draft.taken}
    beside = {fold(text) for column in columns.values() for text in column.texts}
    for name, column in columns.items():
        listed = known.listed(kind_of(draft, name))
        if sums := [text for text in column.texts if is_total(text, beside) and fold(text) not in listed]:
            if name != "offer" or (sums := [text for text in sums if "total" in fold(text)]):
                totals |= np.isin(each_text(column.cells), sums)
    if draft.measure:
        totals |= np.isin(each_text(draft.measure.cells), [t for t in draft.measure.texts if is_total(t)])
    if totals.any():
        draft.remarks.append(f"{counted(int(totals.sum()), 'row')} of totals passed over")
        draft.keep(~totals)


def set_aside(draft: Draft, known: Known, findings: Findings, lenient: bool) -> dict[str, np.ndarray]:
    """Report each column that is not understood, and return those that are kept as notes."""
    notes = {}
    _refuse_repeats(draft, findings)
    _refuse_slips(draft, findings)
    for column in draft.loose:
        if not column.heading:
            _refuse_unheaded(draft, column, findings)
        elif SPREADSHEET_ERROR.fullmatch(column.heading):
            draft.flag(
                findings, column, "this heading is a spreadsheet error, or a formula with no saved value"
            )
        elif column.is_note:
            notes[column.heading] = each_text(column.cells, as_text)
        elif draft.strict and column.heading.casefold() in NOT_PROCESSES and not column.holds_words:
            advice = "if it is one, use the long form; if not, start it with #"
            draft.flag(findings, column, f"this would be a process: {advice}")
        elif not column.texts:
            continue
        elif draft.matrix and column.holds_numbers and _is_sum(column.heading):
            draft.remarks.append(f"the column {column.heading} is a total, and is passed over")
        elif complaint := _complaint(draft, known, column, lenient):
            draft.flag(findings, column, f"unknown column {quoted(column.heading)}; {complaint}")
        else:
            message = f"unknown column {quoted(column.heading)}, left out of the LP; {_AS_NOTES}"
            draft.flag(findings, column, message, warn=True)
            draft.remarks.append(f"{column.heading} is left out")
            notes[f"# {column.heading}"] = each_text(column.cells, as_text)
    return notes


def _refuse_repeats(draft: Draft, findings: Findings) -> None:
    across = {each.column: (each.name.casefold(), each.measure) for each in draft.matrix}
    seen = {(name, "") for name, column in draft.taken.items() if heading_key(column.heading) == name}
    for column in [*across, *draft.loose]:
        name = heading_key(column.heading)
        own = (name if name in draft.schema.columns else column.heading.casefold(), "")
        identity = across.get(column, own)
        if column.heading and identity in seen:
            years = ": add the year to it" * (draft.across == "period" and fold(column.heading) in MONTHS)
            draft.flag(findings, column, f"this heading appears twice (letter case does not count){years}")
            draft.matrix = [each for each in draft.matrix if each.column is not column]
            draft.loose = [other for other in draft.loose if other is not column]
        seen.add(identity)


def _is_sum(heading: str) -> bool:
    return is_total(heading) or has_word(heading, ("total", "subtotal"))


def _complaint(draft: Draft, known: Known, column: Column, lenient: bool) -> str:
    """Why a column cannot be left out, or "" if it only describes its rows."""
    heading, schema = column.heading, draft.schema
    if numbers_entries(heading):
        return ""
    rivals = [name for name in draft.meanings(heading)[0] if draft.has(name)]
    if rivals and rivals[0] in schema.values and column.holds_numbers:
        other = quoted(draft.taken[rivals[0]].heading)
        return f"it and {other} both give the {rivals[0]}: start the name of one of them with #"
    if rivals and (rivals[0] in draft.taken or not column.holds_numbers):
        return ""
    if meant := near_miss(draft, known, column):
        return f"did you mean {quoted(meant)}?"
    if places := [name for name in schema.scope if name in SITE_COLUMNS and not draft.has(name)]:
        if column.holds_words and known.share("site", column.texts) == 1:
            return f"it holds sites: call it {places[0]!r} or, {_AS_NOTES}"
    if "period" in schema.scope and not draft.has("period") and draft.table in ("sell", "buy", "arrivals"):
        if holds_periods(column, known) and not has_word(heading, words.DESCRIPTIONS):
            return f"it holds periods or dates: call it 'period' or, {_AS_NOTES}"
    mostly_numbers = 2 * sum(map(is_number, column.texts[:100])) >= len(column.texts[:100])
    if not mostly_numbers:
        return ""
    values = {name for word in tokens(heading) for name in draft.meanings(word)[0] if name in schema.values}
    wanted = not draft.matrix and bool(values - draft.taken.keys())  # 'Total demand', with no other demand
    if has_word(heading, words.DESCRIPTIONS) and not wanted:
        return ""
    if key(without_brackets(heading)[0]) in keys(words.NO_PLACE.get(draft.table, ())):
        return ""
    if draft.across and not draft.is_master:
        kind = kind_of(draft, draft.across)
        cure = (
            f"if it is a {kind}, list it in a table {LISTS[kind]!r}; " if kind in ("site", "period") else ""
        )
        return f"it is no {kind}, nor one of {', '.join(map(draft.called, schema.values))}; {cure}{_AS_NOTES}"
    across = ", or sites and periods that other tables name" * (len(schema.scope) > 1)
    return (
        ""
        if lenient
        else f"the choices are {', '.join(map(draft.called, schema.columns))}{across}; {_AS_NOTES}"
    )


def near_miss(draft: Draft, known: Known, column: Column) -> str | None:
    """A heading, or a name across, that differs from this one as a slip of the fingers does."""
    written, phrases = (
        without_brackets(column.heading)[0],
        heading_words(draft.form, draft.title.subject.quantity),
    )
    figures = column.holds_numbers
    free = [name for name in phrases if not draft.has(name)]
    free = [name for name in free if figures or not isinstance(draft.schema.values.get(name), Number)]
    choices = [*free, *(word for name in free for word in phrases[name] if len(word) > 3), "measure"]
    if figures and not draft.strict:
        for name in draft.schema.names:
            if name == draft.across or not (draft.has(name) or draft.across):
                choices += known.names(kind_of(draft, name)).values()
                choices += [month.title() for month in MONTHS] if name == draft.across == "period" else []
    return None if looks_like_a_period(written) else slip_of(written, choices)


def _refuse_slips(draft: Draft, findings: Findings) -> None:
    """A near miss is an error, even where the column was recognised by what it holds."""
    phrases = heading_words(draft.form, draft.title.subject.quantity)
    named = [(column, phrases[name]) for name, column in draft.taken.items() if name not in COORDINATES]
    for column, choices in named + ([(draft.measure, words.MEASURE)] if draft.measure else []):
        if column.heading.isalpha() and not is_word(
            column.heading
        ):  # 'Product no' is no slip for 'product id'
            if (meant := slip_of(column.heading, choices)) and key(meant) != key(column.heading):
                draft.flag(
                    findings, column, f"unknown column {quoted(column.heading)}; did you mean {meant!r}?"
                )


def _refuse_unheaded(draft: Draft, column: Column, findings: Findings) -> None:
    texts = each_text(column.cells)
    if not column.position and any(
        list(texts) == [str(k + first) for k in range(len(texts))] for first in (0, 1)
    ):
        return  # row numbers, as pandas and R write them
    hint = "; put quotes round a cell that holds a comma" if draft.sheet.separator == "," else ""
    for row in findings.some(draft.sheet.file, np.flatnonzero(texts != "")):
        draft.flag(findings, column, f"{quoted(texts[row])} has no heading above it{hint}", draft.lines[row])
