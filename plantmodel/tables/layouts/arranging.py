"""From sheets to parts of tables in long form, whose cells are still as they were written."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Findings, Table, fault
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.across import find_matrix
from plantmodel.tables.layouts.bands import find_year_column, read_band
from plantmodel.tables.layouts.claims import has_format_1_heading, objection, warn_of_rival
from plantmodel.tables.layouts.drafts import Draft, draft_of
from plantmodel.tables.layouts.guests import find_guests, guest_drafts
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.leftovers import drop_totals, set_aside, take_units_row
from plantmodel.tables.layouts.long_form import long_table
from plantmodel.tables.layouts.parts import Part
from plantmodel.tables.layouts.phrases import numbers_entries, title_of
from plantmodel.tables.layouts.recipes import orient_bill, recipe_form, refuse_alternatives, sign_inputs
from plantmodel.tables.layouts.remarks import describe
from plantmodel.tables.layouts.sheets import Sheet, filled_cells, refuse_data_above
from plantmodel.tables.layouts.sides import settle_sides
from plantmodel.tables.layouts.titles import heed_titles
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.schema import MATRICES

# The headings of some sheets define names by which others are understood, so those come first.
_TURNS = {"technology": 0, "lanes": 1, "qualities": 2, "equipment": 3, "blends": 5}
_USUAL_TURN = 4
_FREELY_NAMED = ("settings", "limits", "terms")  # where 'total' is a name like any other


@dataclass
class Arranged:
    parts: list[Part] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # sheets with a table's common name, and why


def arrange(sheets: Mapping[str, Sheet], kept: Mapping[str, Table], findings: Findings) -> Arranged:
    """`kept` holds typed tables that go with these sheets, and may define names."""
    titled = {name: draft_of(sheet, title) for name, sheet in sheets.items() if (title := title_of(name))}
    known = Known(list(titled.values()), kept)
    titled |= {name: recipe_form(each, known) for name, each in titled.items() if each.table == "technology"}
    drafts = list(titled.values())
    known = Known(drafts, kept)
    for draft in sorted(drafts, key=lambda draft: _TURNS.get(draft.table, _USUAL_TURN)):
        _understand(draft, known)
    objections = {name: objection(draft, drafts, known) for name, draft in titled.items()}
    arranged = Arranged(left_out={name: why for name, why in objections.items() if why})
    for draft in (draft for name, draft in titled.items() if not objections[name]):
        warn_of_rival(draft, drafts, findings)
        with findings.reading(draft.table, draft.sheet.file):
            arranged.parts += _parts(draft, known, findings)
    return arranged


def _understand(draft: Draft, known: Known) -> None:
    settle_sides(draft, known)
    if draft.loose or draft.strict:
        find_matrix(draft, known)
        read_band(draft)
        find_year_column(draft, known)
        find_guests(draft, known)
    if draft.form == BOM:
        orient_bill(draft, known)
    known.learn(draft)


def _parts(draft: Draft, known: Known, findings: Findings) -> list[Part]:
    _check_header(draft)
    draft.remarks[:0] = describe(draft)
    take_units_row(draft)
    plain = draft.title.own and not draft.remarks and not draft.guests
    if not (plain or draft.strict or draft.table in _FREELY_NAMED):
        drop_totals(draft, known)
    if not plain:
        heed_titles(draft, findings)
    if draft.form == BOM:
        refuse_alternatives(draft, findings)
    elif draft.form == "technology" and not plain:
        sign_inputs(draft, findings)
    entries = any(numbers_entries(column.heading) and column.texts for column in draft.loose)
    lenient = draft.is_master or not (draft.title.own or has_format_1_heading(draft.sheet))
    notes = set_aside(draft, known, findings, lenient)
    _check_keys(draft)

    guests = [
        Part(long_table(guest, {}, known, findings), guest.title, guest.form, draft.remarks, plain=False)
        for guest in guest_drafts(draft)
    ]
    listed_elsewhere = draft.is_master and draft.table == "items" and known.listed("item")
    if guests and not draft.matrix and (draft.strict or listed_elsewhere):
        return guests
    if draft.is_master and draft.table in ("buy", "sell") and not draft.matrix:  # only some are traded
        traded = np.zeros(len(draft.lines), bool)
        for column in draft.figures.values():
            traded |= filled_cells(column.cells)
        notes = {heading: cells[traded] for heading, cells in notes.items()}
        draft.keep(traded)
    if draft.table == "lanes" and not draft.has("item"):
        draft.fixed["item"] = words.EVERY[0]
    adds = draft.title.subject.ledger or draft.form == BOM or (entries and draft.form != "technology")
    table = long_table(draft, notes, known, findings)
    return [Part(table, draft.title, draft.form, draft.remarks, plain, adds), *guests]


def _check_header(draft: Draft) -> None:
    sheet = draft.sheet
    if any(sheet.headings) and not draft.taken and not draft.matrix:
        wanted, found = draft.called(draft.schema.keys[0]), quoted(", ".join(filter(None, sheet.headings)))
        raise fault(sheet.header_line, f"no header with the column {wanted!r}; this line has {found}")
    if draft.doubt:
        raise fault(sheet.header_line, draft.doubt)
    named = [draft.taken[name].position for name in draft.schema.names if name in draft.taken]
    if named and sheet.above:
        others = [position for position in range(len(sheet.headings)) if position not in named]
        refuse_data_above(sheet, named[0], others, 0.5 if draft.matrix and not draft.strict else 0)


def _check_keys(draft: Draft) -> None:
    if not len(draft.lines):
        return
    if absent := draft.missing_keys():
        absent = absent[:1] if draft.form in MATRICES else absent  # processes may run across
        names = " and the column ".join(repr(draft.called(name)) for name in absent)
        raise fault(draft.sheet.header_line, f"the column {names} is missing")
    if draft.strict and not draft.matrix and not draft.guests:
        raise fault(None, "no processes: give a column for each, or the columns 'process' and 'amount'")
