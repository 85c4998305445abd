"""From sheets to parts of tables in long form, whose cells are still as they were written."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from plantmodel.output.hints import quoted
from plantmodel.output.words import listed
from plantmodel.tables.findings import Findings, Table, fault
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.across import find_matrix
from plantmodel.tables.layouts.claims import has_format_1_heading, is_neutral, objection
from plantmodel.tables.layouts.drafts import Draft, draft_of
from plantmodel.tables.layouts.guests import find_guests, guest_drafts
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.leftovers import drop_totals, set_aside, take_units_row
from plantmodel.tables.layouts.long_form import long_table
from plantmodel.tables.layouts.parts import Part
from plantmodel.tables.layouts.phrases import key, keys, title_of, tokens
from plantmodel.tables.layouts.recipes import orient_bill, recipe_form, refuse_alternatives, sign_inputs
from plantmodel.tables.layouts.sheets import Sheet, filled_cells, refuse_data_above
from plantmodel.tables.layouts.sides import settle_sides
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.schema import MATRICES
from plantmodel.tables.text import heading_key, tidy

# The headings of these may define names, by which the others are then understood.
_FIRST = {"technology": 0, "lanes": 1, "qualities": 2, "equipment": 3}


@dataclass
class Arranged:
    parts: list[Part] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # sheets with a table's common name, and why


def arrange(sheets: Mapping[str, Sheet], kept: Mapping[str, Table], findings: Findings) -> Arranged:
    """`kept` holds typed tables that go with these sheets, and may define names."""
    titled = {name: draft_of(sheet, title) for name, sheet in sheets.items() if (title := title_of(name))}
    known = Known(list(titled.values()), kept)
    if any(draft.table == "technology" for draft in titled.values()):
        titled |= {name: recipe_form(d, known) for name, d in titled.items() if d.table == "technology"}
        known = Known(list(titled.values()), kept)
    drafts = list(titled.values())
    for draft in sorted(drafts, key=lambda draft: _FIRST.get(draft.table, len(_FIRST))):
        _understand(draft, known)
    arranged = Arranged()
    arranged.left_out = {
        name: why for name, draft in titled.items() if (why := objection(draft, drafts, known))
    }
    read = [draft for name, draft in titled.items() if name not in arranged.left_out]
    for draft in read:
        with findings.reading(draft.table, draft.sheet.file):
            _warn_of_title(draft, read, findings)
            arranged.parts += _parts(draft, known, findings)
    return arranged


def _understand(draft: Draft, known: Known) -> None:
    settle_sides(draft, known)
    if draft.loose or draft.strict:
        find_matrix(draft, known)
        find_guests(draft, known)
    if draft.form == BOM:
        orient_bill(draft, known)
    known.learn(draft)


def _parts(draft: Draft, known: Known, findings: Findings) -> list[Part]:
    _check_header(draft)
    draft.remarks[:0] = _describe(draft)
    take_units_row(draft)
    plain = draft.title.own and not draft.remarks and not draft.guests
    if not (draft.title.own and (plain or draft.strict)) and draft.table not in (
        "settings",
        "limits",
        "terms",
    ):
        drop_totals(draft, known)
    entries = any(key(column.heading) in keys(words.ENTRIES) and column.texts for column in draft.loose)
    if draft.form == BOM:
        refuse_alternatives(draft, findings)
    elif draft.form == "technology":
        sign_inputs(draft)
    lenient = draft.is_master or not (draft.title.own or has_format_1_heading(draft.sheet))
    notes = set_aside(draft, known, findings, lenient)
    if (absent := draft.missing_keys()) and len(draft.lines):
        names = [
            _called(draft, name)
            for name in absent
            if name != "process" or draft.form not in MATRICES or len(absent) == 1
        ]
        raise fault(
            draft.sheet.header_line, f"the column {' and the column '.join(map(repr, names))} is missing"
        )
    if draft.strict and not draft.matrix and len(draft.lines) and not draft.guests:
        raise fault(None, "no processes: give a column for each, or the columns 'process' and 'amount'")
    if draft.table == "lanes" and not draft.has("item"):
        draft.fixed["item"] = words.EVERY[0]
    guests = [
        Part(long_table(g, {}, known, findings), g.title, g.form, draft.remarks, False)
        for g in guest_drafts(draft)
    ]
    if (
        draft.guests
        and not draft.matrix
        and (draft.strict or (draft.table == "items" and known.listed("item") and not draft.title.own))
    ):
        return guests
    if draft.is_master and draft.table in ("buy", "sell") and not draft.matrix:
        figures = [filled_cells(c.cells) for name, c in draft.taken.items() if name in draft.schema.values]
        priced = sum(figures) > 0
        notes = {heading: cells[priced] for heading, cells in notes.items()}
        draft.keep(priced)
    table = long_table(draft, notes, known, findings)
    adds = draft.title.subject.ledger or entries or draft.form == BOM
    return [Part(table, draft.title, draft.form, draft.remarks, plain, adds), *guests]


def _called(draft: Draft, name: str) -> str:
    return (
        {"process": "parent", "item": "component", "amount": "quantity"}.get(name, name)
        if draft.form == BOM
        else name
    )


def _check_header(draft: Draft) -> None:
    sheet = draft.sheet
    if any(sheet.headings) and not draft.taken and not draft.matrix:
        found = quoted(", ".join(filter(None, sheet.headings)))
        raise fault(
            sheet.header_line,
            f"no header with the column {_called(draft, draft.schema.keys[0])!r}; this line has {found}",
        )
    if draft.doubt:
        raise fault(sheet.header_line, draft.doubt)
    side = next((draft.taken[name] for name in draft.schema.names if name in draft.taken), None)
    if side and sheet.above:
        named = {draft.taken[name].position for name in draft.schema.names if name in draft.taken}
        others = [position for position in range(len(sheet.headings)) if position not in named]
        refuse_data_above(sheet, side.position, others, 0.5 if draft.matrix and not draft.strict else 0)


def _describe(draft: Draft) -> list[str]:
    """All that is not as the format writes it."""
    remarks = ["a bill of materials, in which each parent is made by a process of its own name"] * (
        draft.form == BOM
    )
    for name, column in sorted(draft.taken.items(), key=lambda entry: entry[1].position):
        if heading_key(column.heading) != _called(draft, name):
            remarks.append(f"{column.heading or 'the first column'} is {_called(draft, name)}")
    remarks += [f"its {name} is {text}" for name, text in draft.fixed.items()]
    if draft.matrix and not draft.strict:
        names = list(dict.fromkeys(each.name or each.column.heading for each in draft.matrix))
        names_across = listed(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
        said = sorted({each.measure or draft.main or "marks" for each in draft.matrix})
        holds = (
            f"what {draft.measure.heading} says"
            if draft.measure
            else listed([_called(draft, name) for name in said])
        )
        kind = _called(draft, draft.across)
        remarks.append(
            f"{kind} runs across ({names_across}), and the cells hold {holds}"
            if kind
            else f"{names_across} holds {holds}"
        )
    return remarks


def _warn_of_title(draft: Draft, drafts: list[Draft], findings: Findings) -> None:
    """What the name of a sheet, or a line above its header, says and the table would not."""
    sheet, rest = draft.sheet, draft.title.rest
    if (
        rest
        and not draft.fixed
        and not is_neutral(rest)
        and not any(map(draft.has, ("site", "offer", "from")))
    ):
        cure = "if it is a site or a customer, give it a column of its own"
        findings.add(sheet.file, None, None, f"{quoted(rest)} in this name is not read: {cure}", warn=True)
    if (
        draft.title.subject.quantity == "initial"
        and draft.matrix
        and not draft.measure
        and not draft.title.subject.main
    ):
        if not any(each.measure for each in draft.matrix):
            meaning = "opening stocks" if draft.main == "initial" else "holding costs"
            message = f"these figures are read as {meaning}: add a column 'measure' that says what they are"
            draft.flag(findings, draft.matrix[0].column, message, warn=True)
    for column in (column for name, column in draft.taken.items() if name in draft.schema.values):
        column.unit = column.unit or (
            draft.title.unit if len(draft.taken.keys() & draft.schema.values.keys()) == 1 else ""
        )
    applied = draft.matrix or len(draft.taken.keys() & draft.schema.values.keys()) == 1
    said = [(line, tidy(cell)) for line, row in sheet.above for cell in row if isinstance(cell, str)]
    said += [(sheet.header_line, c.unit) for name, c in draft.taken.items() if name in draft.schema.names]
    said += [] if applied else [(sheet.header_line, draft.title.unit)]
    scaled = (
        any(
            column.unit
            for column in [*draft.taken.values(), *(each.column for each in draft.matrix)]
            if column.holds_numbers
        )
        if said
        else True
    )
    for line, text in said:
        if not scaled and any(words.MULTIPLES.get(word, 0) > 100 for word in tokens(text)):
            cure = "write the unit in brackets behind the heading or measure of the figures"
            findings.add(
                sheet.file, line, None, f"{quoted(text)} does not scale the figures: {cure}", warn=True
            )
