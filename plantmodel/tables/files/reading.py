"""From sheets of cells to typed tables, step by step. No step stops at the first problem."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from plantmodel.errors import PlantError
from plantmodel.tables.files.cells import mark_chooser, read_cells, read_values
from plantmodel.tables.files.extras import cases_frame, cases_table, notes_frame
from plantmodel.tables.files.settings import declared_decimal, read_settings
from plantmodel.tables.files.sources import Source
from plantmodel.tables.files.strangers import leave_out
from plantmodel.tables.findings import Reading, Table
from plantmodel.tables.layouts.arranging import arrange
from plantmodel.tables.layouts.joining import join
from plantmodel.tables.layouts.parts import Part
from plantmodel.tables.layouts.phrases import title_of
from plantmodel.tables.layouts.pieces import Pieces
from plantmodel.tables.layouts.remarks import sentence
from plantmodel.tables.layouts.replacing import what_stays
from plantmodel.tables.schema import is_extra


@dataclass(frozen=True)
class ReadTables:
    tables: dict[str, Table]
    extras: dict[str, pd.DataFrame]  # notes and cases
    readings: tuple[Reading, ...]


def read_tables(
    source: Source,
    names: Collection[str],
    earlier: Mapping[str, Table] | None = None,
    cases_beside: Iterable[Table] = (),
    infer: bool = True,
) -> ReadTables:
    """The tables that the source feeds, and those of these `names`, even if it does not.

    The source may change a plant, whose tables are `earlier`. Unless `infer`, it adds no sites or periods.
    """
    findings = source.findings
    kept = {name: table for name, table in (earlier or {}).items() if name not in names}
    arranged = arrange(source.sheets, kept, findings)
    parts = arranged.parts
    aside = {name: sheet for name, sheet in source.sheets.items() if is_extra(name)}
    for name, sheet in source.sheets.items():
        if name in arranged.left_out or not (title_of(name) or is_extra(name)):
            aside |= leave_out(name, sheet, arranged.left_out.get(name, ""), findings)
    if earlier is None and not parts and not findings.errors:
        where = source.paths[0] if source.paths else "the dict"
        raise PlantError(
            source.unreadable or f"{where} holds no plant tables, such as technology, buy or sell",
            findings.warnings,
        )

    cases = [cases_table(aside["cases"], findings)] if "cases" in aside else []
    declared = next(filter(None, (declared_decimal(p.table) for p in parts if p.form == "settings")), None)
    choose_mark = mark_chooser([*(part.table for part in parts), *cases, *cases_beside], declared)
    extras = {name: notes_frame(name, sheet) for name, sheet in aside.items()}
    extras |= {table.name: cases_frame(table, choose_mark) for table in cases}
    for part in parts:
        read_cells(part.table, choose_mark)
    pieces = Pieces(parts, what_stays(kept, parts), findings)
    tables = join(pieces, names, infer)
    for name in {part.table.name for part in parts if part.in_units}:
        read_values(tables[name], choose_mark)  # their ranges could not be checked before
    if "settings" in tables:
        read_settings(tables["settings"], choose_mark)

    readings = [_reading(name, sheet.name, parts) for name, sheet in source.sheets.items()]
    readings += [Reading(name, (name,), words) for name, words in pieces.sentences.items()]
    return ReadTables(tables, extras, tuple(readings))


def _reading(name: str, called: str, parts: list[Part]) -> Reading:
    if own := [part for part in parts if part.origin.name == called]:
        return Reading(name, tuple(part.table.name for part in own), sentence(called, own))
    if name == "cases":
        return Reading(name, (), f"{called} holds what-if cases.")
    return Reading(name, (), f"{called} is {'' if is_extra(name) else 'left out, and '}kept as notes.")
