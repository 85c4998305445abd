"""From typed parts to the format's tables: one for each name, with its sites and periods listed."""

from collections.abc import Collection

from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.adding import add_up, warn_of_rates
from plantmodel.tables.layouts.lists import blank_out_every, complete_items, infer_periods, infer_sites
from plantmodel.tables.layouts.mismatches import match_units
from plantmodel.tables.layouts.offers import close_offers, drop_empty_demands, share_prices
from plantmodel.tables.layouts.parts import new_table, stacked
from plantmodel.tables.layouts.pieces import Pieces
from plantmodel.tables.layouts.recipes import complete_bill
from plantmodel.tables.layouts.timetable import Timetable, place_in_periods
from plantmodel.tables.layouts.units import apply_units
from plantmodel.tables.layouts.unsaid import (
    close_blank_lanes,
    make_routed_products,
    ship_every_item,
    warn_of_copies,
)
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.schema import TABLES
from plantmodel.tables.text import fold


def join(pieces: Pieces, names: Collection[str], infer: bool) -> dict[str, Table]:
    """The tables of these `names`, and those that a part feeds or that are inferred."""
    blank_out_every(pieces)
    if infer:
        infer_sites(pieces)
        infer_periods(pieces)
    timetable = Timetable(pieces.column("periods", "period"), pieces.period_heading)
    for part in pieces.parts:
        if "period" in TABLES[part.table.name].scope and timetable.names:
            place_in_periods(part, timetable)
    if any(part.adds or not part.plain for part in pieces.parts):
        _work_out(pieces, timetable)

    tables = {}
    for name in TABLES:
        feeding = [part for part in pieces.parts if part.table.name == name]
        if name in names or feeding or name in pieces.inferred:
            table = stacked(pieces.of(name) or [new_table(name, pieces.findings)])
            if name == "sell":
                drop_empty_demands(table)
            if name in ("buy", "sell"):
                table = close_offers(share_prices(table, feeding), feeding)
            if name == "lanes":
                close_blank_lanes(table, feeding, pieces.column("sites", "group"))
            tables[name] = table
    return tables


def _work_out(pieces: Pieces, timetable: Timetable) -> None:
    """What planners' sheets need, once their numbers and periods are known."""
    settings = zip(pieces.column("settings", "name"), pieces.column("settings", "value"), strict=True)
    amounts = ("figures", "amounts") in ((fold(name), fold(value)) for name, value in settings)
    # With lengths, rates are for a unit of time that no table names.
    rates = not amounts and any(abs(length - 1) > 0 for length in pieces.column("periods", "length"))
    figures = apply_units(pieces.parts, timetable.step, rates)
    units = zip(pieces.column("items", "item"), pieces.column("items", "unit"), strict=True)
    match_units(figures, dict(units))
    for part in pieces.parts:
        if part.adds:
            add_up(part)
            if rates:
                warn_of_rates(part)
        if part.form == BOM:
            part.table = complete_bill(part)
    make_routed_products(pieces)
    ship_every_item(pieces)
    warn_of_copies(pieces)
    complete_items(pieces)
