"""Columns that belong to another table than their sheet's, such as the stock on hand beside the demand."""

from dataclasses import replace

import numpy as np
import pandas as pd

from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.drafts import Across, Column, Draft
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.phrases import Title, keys, meanings, with_units
from plantmodel.tables.layouts.sheets import filled_cells, without_dashes
from plantmodel.tables.schema import STORAGE_ENDS, TABLES
from plantmodel.tables.text import each_text, heading_key

_HOSTS = ("items", "sell", "buy", "storage")
_OF_THE_SIDE = {
    ("qualities", "quality"): "buy",
    ("technology", "item"): "processes",
    ("equipment", "equipment"): "processes",
}


def find_guests(draft: Draft, known: Known) -> None:
    if draft.strict and draft.table == "equipment":
        # A heading is a process wherever technology has one of that name, whatever else it may mean.
        for each in list(draft.matrix):
            if _unit_as(each.column, words.GUEST_CAPACITY) is not None:
                if not known.share("process", [each.name], draft):
                    draft.matrix.remove(each)
                    draft.loose.append(each.column)
    for column in list(draft.loose):
        if column.texts and not column.is_note and (guest := _guest(draft, known, column)):
            table, name, unit = guest
            if table != draft.table and name not in draft.guests.setdefault(table, {}):
                draft.loose.remove(column)
                draft.guests[table][name], column.unit = column, column.unit or unit


def _guest(draft: Draft, known: Known, column: Column) -> tuple[str, str, str] | None:
    """(the table, its column or the quality, the unit)."""
    if draft.is_master and "item" in draft.taken and "unit" in meanings(column.heading, "items")[0]:
        return "items", "unit", ""
    if not column.holds_numbers:
        return None
    if draft.table in _HOSTS and "item" in draft.taken:
        for table, columns in words.GUESTS.items():
            for name, phrases in columns.items():
                if table != draft.table and (unit := _unit_as(column, phrases)) is not None:
                    return table, name, unit
        if quality := known.spelling("quality", column.heading):
            return "qualities", quality, ""
    if draft.table == "equipment" and "equipment" in draft.taken:
        if (unit := _unit_as(column, words.GUEST_CAPACITY)) is not None:
            return "capacity", "capacity", unit
    # Beside a matrix, a figure for each row is about what runs down the side.
    if not (side := _OF_THE_SIDE.get((draft.form, draft.across))):
        return None
    found, unit = meanings(column.heading, side)
    return next(((side, name, unit) for name in found if name in TABLES[side].values), None)


def _unit_as(column: Column, phrases: tuple[str, ...]) -> str | None:
    return next((unit for word, unit in with_units(column.heading) if word in keys(phrases)), None)


def guest_drafts(host: Draft) -> list[Draft]:
    """Each has the rows that fill its columns, once."""
    drafts = []
    for table, guests in host.guests.items():
        schema = TABLES[table]
        scope = [name for name in schema.scope if name != "offer"]
        if not guests.keys().isdisjoint(STORAGE_ENDS):
            scope.remove("period")
        key = next(host.taken[name] for name in host.schema.keys if name in host.taken)
        names = {schema.keys[0]: key} | {name: host.taken[name] for name in scope if name in host.taken}
        values = {
            name: replace(column, cells=without_dashes(column.cells)) for name, column in guests.items()
        }
        draft = Draft(host.sheet, Title(words.Subject((table,))), table, host.lines, [])
        draft.taken = {name: replace(column) for name, column in names.items()}
        draft.fixed = {name: text for name, text in host.fixed.items() if name in scope}
        if table == "qualities":
            draft.across, draft.matrix = "quality", [Across(column, name) for name, column in values.items()]
        else:
            draft.taken |= values
        said = pd.DataFrame(
            {k: each_text(c.cells) for k, c in enumerate([*names.values(), *values.values()])}
        )
        filled = np.any([filled_cells(column.cells) for column in values.values()], axis=0)
        draft.keep(filled & ~said.duplicated().to_numpy())
        drafts.append(draft)
        for name, column in guests.items():
            as_name = "" if table == "qualities" or heading_key(column.heading) == name else f" as {name}"
            host.remarks.append(f"{column.heading} goes to {table}{as_name}")
    return drafts
