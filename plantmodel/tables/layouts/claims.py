"""Decides whether a sheet feeds a table, is a near miss of one, or is left out of the plan."""

from collections.abc import Sequence

from plantmodel.output.hints import nearest, quoted
from plantmodel.tables.findings import Findings
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.dates import looks_like_a_period, spans
from plantmodel.tables.layouts.drafts import Draft, draft_of
from plantmodel.tables.layouts.known import Known, kind_of
from plantmodel.tables.layouts.leftovers import near_miss
from plantmodel.tables.layouts.phrases import (
    Title,
    has_word,
    is_unit,
    is_word,
    key,
    keys,
    sheet_words,
    slip_of,
    tokens,
)
from plantmodel.tables.layouts.sheets import Sheet, filled_cells
from plantmodel.tables.schema import (
    DEFAULT_PERIOD,
    DEFAULT_SITE,
    FORMAT_1_COLUMNS,
    LATER_TABLES,
    SETTINGS,
    TABLES,
)
from plantmodel.tables.text import fold, heading_key

_QUANTITIES = {"min", "max", "demand"}


def objection(draft: Draft, drafts: Sequence[Draft], known: Known) -> str:
    """Why a sheet with a table's common name is left out all the same, or else ""."""
    if draft.title.own and draft.table not in LATER_TABLES:
        return ""
    if absent := draft.missing_keys():
        refused = draft.has_figures and has_format_1_heading(draft.sheet)
        return "" if refused else f"it has no column {draft.called(absent[0])!r}"
    if draft.title.rest and (reason := _odd_title(draft, drafts, known)):
        return reason
    if (own := _rival(draft, drafts)) and not has_word(draft.sheet.name, words.ALWAYS_READ):
        return f"{own.sheet.name} gives those figures; to add to them, use its headings"
    if draft.table == "settings":
        return (
            "" if any(fold(name) in SETTINGS for name in draft.taken["name"].texts) else "it has no setting"
        )
    if draft.table in ("sites", "periods", "items"):
        kind = draft.schema.keys[0]
        if known.listed(kind) and not draft.guests:
            return f"the table {draft.table} lists them"
        others = [other for other in drafts if other.table != draft.table]
        used = kind == "item" or any(_mentions(other, kind) for other in others)
        return "" if used else f"no other table names a {kind}"
    if draft.table == "processes" and not draft.measure and not draft.main:
        return "" if draft.figures else "it has no cost, min or max"
    if draft.has_figures or (draft.table in ("lanes", "blends") and not draft.loose):
        return ""
    figures = [c for c in draft.loose if c.holds_numbers and not c.is_note]
    figures = [c for c in figures if not has_word(c.heading, words.DESCRIPTIONS)]
    if any(has_format_1_heading(draft.sheet) or near_miss(draft, known, column) for column in figures):
        return ""  # to be refused
    return f"no heading is a figure of {draft.table}, or a site or period that another table names"


def warn_of_rival(draft: Draft, drafts: Sequence[Draft], findings: Findings) -> None:
    """Sales beside sell may be last year's."""
    own, name = _rival(draft, drafts), draft.schema.keys[0]
    if own and name in own.taken and name in draft.taken:
        if not set(map(fold, own.taken[name].texts)).isdisjoint(map(fold, draft.taken[name].texts)):
            message = (
                f"this sheet is read together with {own.sheet.name}, which gives such figures too: if it is "
                f"only a record, start its name with _; if it is meant, head this column {name!r}"
            )
            findings.add(
                draft.sheet.file, draft.sheet.header_line, draft.taken[name].heading, message, warn=True
            )


def _rival(draft: Draft, drafts: Sequence[Draft]) -> Draft | None:
    """The table's own sheet, if format 1 read only that. Its plan must not change in silence."""
    if has_format_1_heading(draft.sheet):
        return None
    return next((other for other in _alike(draft, drafts) if other.title.own and other is not draft), None)


def _alike(draft: Draft, drafts: Sequence[Draft]) -> list[Draft]:
    return [other for other in drafts if other.table == draft.table and _values(other) & _values(draft)]


def _mentions(draft: Draft, kind: str) -> bool:
    names = [name for name in draft.schema.scope if kind_of(draft, name) == kind and draft.has(name)]
    default = {DEFAULT_SITE if kind == "site" else DEFAULT_PERIOD}
    return any(name not in draft.taken or set(map(fold, draft.taken[name].texts)) - default for name in names)


def _odd_title(draft: Draft, drafts: Sequence[Draft], known: Known) -> str:
    rest = draft.title.rest
    if draft.fixed or any(known.spelling(kind_of(draft, name), rest) for name in draft.schema.names):
        return ""
    alike = _alike(draft, drafts)
    if plain := next((other for other in alike if not other.title.rest), None):
        return f"{plain.sheet.name} gives those figures"
    if is_neutral(rest) or len(alike) > 1:
        return ""
    return f"{quoted(rest)} in its name is no site, period or item"


def is_neutral(rest: str) -> bool:
    """Whether the rest of a sheet's name, as in 'Monthly demand plan 2027', changes nothing."""
    if spans(rest) or looks_like_a_period(rest):
        return True
    return all(
        word.isdecimal() or key(word) in keys(words.NEUTRAL) or is_word(word) or is_unit(word)
        for word in tokens(rest)
    )


def _values(draft: Draft) -> set[str]:
    values = {name for name, column in draft.figures.items() if filled_cells(column.cells).any()}
    if draft.matrix and len(draft.lines):
        values |= set(draft.schema.values) if draft.measure else {draft.main}
    return values | _QUANTITIES if values & _QUANTITIES else values


def has_format_1_heading(sheet: Sheet) -> bool:
    """Format 1 left out a sheet without one, whatever else it held, so such a sheet gets some leeway."""
    return not FORMAT_1_COLUMNS.isdisjoint(map(heading_key, sheet.headings))


def misspelt_table(name: str, sheet: Sheet) -> str | None:
    """The name that a sheet was meant to have, if its headings bear that out."""
    slip = slip_of(name, list(sheet_words()))
    meant = slip or nearest(name, TABLES, cutoff=0.7)
    if not meant or meant in name.replace("_", " ").split() or has_word(name, words.STALE):
        return None
    title = Title(sheet_words()[meant], own=meant in TABLES)
    rows = [
        sheet.headings,
        *([str(cells[k]) for cells in sheet.columns] for k in range(min(len(sheet.lines), 3))),
    ]
    for row in rows:  # the header may stand under a title
        headed = Sheet(sheet.file, row, sheet.columns, sheet.lines)
        draft = draft_of(headed, title)
        named = [draft.taken[name] for name in (*draft.schema.keys, "from") if name in draft.taken]
        if any(
            key(column.heading) != "name" or meant == "settings" for column in named
        ):  # any list has a Name
            figures = draft.figures or any(column.holds_numbers for column in draft.loose)
            if (title.own and meant not in LATER_TABLES) or (slip and figures):
                return meant
    return None
