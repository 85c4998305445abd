"""From typed parts to the format's tables: one for each name, with its sites and periods listed."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from plantmodel.output.words import listed
from plantmodel.tables.findings import Findings, Table
from plantmodel.tables.layouts.adding import add_up
from plantmodel.tables.layouts.inference import mentions, periods_in_order, warn_of_twins
from plantmodel.tables.layouts.offers import close_demands, share_prices
from plantmodel.tables.layouts.parts import Part, copied, new_table, stacked
from plantmodel.tables.layouts.phrases import key, keys, means_every
from plantmodel.tables.layouts.recipes import complete_bill
from plantmodel.tables.layouts.timetable import Timetable, place_in_periods
from plantmodel.tables.layouts.units import apply_units
from plantmodel.tables.layouts.words import BOM, ITEM, PARENT
from plantmodel.tables.limits import check_size
from plantmodel.tables.schema import DEFAULT_PERIOD, DEFAULT_SITE, KIND_OF, LISTS, TABLES
from plantmodel.tables.text import fold, readings


class Joining:
    """`kept` holds the tables of an earlier plant. Those in `beside` feed their table along with the parts."""

    def __init__(self, parts: Sequence[Part], kept: Mapping[str, Table], findings: Findings) -> None:
        self.parts, self.findings = parts, findings
        self.kept = dict(kept)
        self.inferred: dict[str, Table] = {}
        self.sentences: dict[str, str] = {}  # on the tables that were inferred
        self.period_heading = next(
            (
                p.heading("period")
                for p in sorted(parts, key=lambda p: p.form != "periods")
                if p.heading("period")
            ),
            "",
        )

    def pieces(self, name: str) -> list[Table]:
        kept, inferred = ([each[name]] if name in each else [] for each in (self.kept, self.inferred))
        return [*kept, *(part.table for part in self.parts if part.table.name == name), *inferred]

    def column(self, name: str, column: str) -> list:
        return [cell for table in self.pieces(name) for cell in table[column]]

    def users(self, kind: str) -> list[Table]:
        """The tables that may name this kind without listing it, those with a matrix first."""
        tables = [table for name in TABLES if name != LISTS[kind] for table in self.pieces(name)]
        return sorted(tables, key=lambda table: not any(origin.across == kind for origin in table.origins))

    def is_open(self, kind: str) -> bool:
        """Whether other tables may add names: not to the format's own list, and not to a calendar."""
        name = LISTS[kind]
        closing = [p.table for p in self.parts if p.table.name == name and (p.title.own or kind == "period")]
        closing += [self.kept[name]] if name in self.kept else []
        return not any(map(len, closing)) and name not in self.findings.unreadable


def join(
    parts: Sequence[Part], kept: Mapping[str, Table], findings: Findings, names: Collection[str], infer: bool
) -> tuple[dict[str, Table], dict[str, str]]:
    """The tables of these `names` and those that the parts feed, and a sentence on each that was inferred."""
    work = Joining(parts, kept, findings)
    _blank_out_every(work)
    if infer:
        _infer_sites(work)
        _infer_periods(work)
    timetable = Timetable(work.column("periods", "period"), work.period_heading)
    for part in parts:
        if "period" in TABLES[part.table.name].scope and timetable.names:
            place_in_periods(part, timetable)
    lengths = any(length != 1 for length in work.column("periods", "length") if not np.isnan(length))
    units = dict(zip(work.column("items", "item"), work.column("items", "unit"), strict=True))
    apply_units(parts, timetable.step if any(not part.plain for part in parts) else "", lengths, units)
    for part in parts:
        if part.adds:
            add_up(part)
        if part.form == BOM:
            part.table = complete_bill(part)
    _make_routed_products(work)
    _ship_every_item(work)
    _warn_of_copies(work)
    if any(part.form == "items" and len(part.table) for part in parts) and work.is_open("item"):
        _complete(work, "item")

    tables = {}
    for name in TABLES:
        feeding = [part for part in parts if part.table.name == name]
        if name in names or feeding or name in work.inferred:
            table = stacked(work.pieces(name) or [new_table(name, findings)])
            table = share_prices(table, feeding) if name in ("buy", "sell") else table
            tables[name] = close_demands(table, feeding) if name == "sell" else table
    return tables, work.sentences


def _blank_out_every(work: Joining) -> None:
    """'All' is a blank, unless something is called that."""
    for part in work.parts:
        table = part.table
        for column in TABLES[table.name].scope:
            if column not in part.origin.positions or (column == "offer" and part.title.own):
                continue
            if every := [name for name in pd.unique(table[column]) if name and means_every(name)]:
                real = [*work.column("sites", "site"), *work.column("sites", "group")]
                real = {"period": work.column("periods", "period"), "offer": []}.get(column, real)
                every = [name for name in every if fold(name) not in set(map(fold, real))]
                table.columns[column] = np.where(np.isin(table[column], every), "", table[column])
                for name in every:
                    part.remark(f"{name} is every {KIND_OF.get(column, column)}")


def _complete(work: Joining, kind: str) -> list[str]:
    """Add the names that other tables mention to the list of this kind."""
    name = LISTS[kind]
    have = work.column(name, kind)
    real = set(map(fold, have + (work.column(name, "group") if kind == "site" else [])))
    found = {
        each: where for each, where in mentions(work.users(kind), kind).items() if fold(each) not in real
    }
    if kind == "site":
        if not have and all(fold(site) == DEFAULT_SITE for site in found):
            return []
        warn_of_twins(found, have)
    if found:
        work.inferred[name] = new_table(name, work.findings, len(found), **{kind: list(found)})
    return list(found)


def _infer_sites(work: Joining) -> None:
    if work.is_open("site") and (sites := _complete(work, "site")):
        work.sentences["sites"] = (
            f"No table lists {listed(sites, 8)}: these sites are taken from the tables that name them."
        )


def _infer_periods(work: Joining) -> None:
    found = mentions(work.users("period"), "period") if work.is_open("period") else {}
    if all(label == DEFAULT_PERIOD or float(DEFAULT_PERIOD) in readings(label) for label in found):
        return
    if periods := periods_in_order(found):
        work.inferred["periods"] = new_table("periods", work.findings, len(periods), period=periods)
        extent = (
            listed(periods) if len(periods) < 5 else f"{len(periods)}, from {periods[0]} to {periods[-1]}"
        )
        work.sentences["periods"] = (
            f"No table lists the periods, so they are taken from those that name them: {extent}."
        )
    else:
        work.findings.unreadable.add("periods")


def _make_routed_products(work: Joining) -> None:
    """With no recipes at all, a product that has a routing or a cost of making is made from nothing."""
    if any(map(len, work.pieces("technology"))) or "technology" in work.findings.unreadable:
        return
    products = keys((*PARENT, *ITEM))
    routed = [
        p
        for p in work.parts
        if p.form in ("equipment", "processes") and key(p.heading("process")) in products
    ]
    if names := list(mentions([part.table for part in routed], "process")):
        work.inferred["technology"] = new_table(
            "technology", work.findings, len(names), item=names, process=names, amount=1
        )
        routed[0].remark("with no recipes, each product is made from nothing by a process of its own name")


def _ship_every_item(work: Joining) -> None:
    """A lane of no item carries all of them, but for those that have a row of their own for it."""
    for part in [part for part in work.parts if part.form == "lanes" and not part.plain]:
        table = part.table
        real = mentions([t for name in TABLES if name != "lanes" for t in work.pieces(name)], "item")
        every = [name for name in pd.unique(table["item"]) if means_every(name) and name not in real]
        general = np.isin(table["item"], every)
        if not general.any():
            continue
        check_size(len(real) * int(general.sum()), "lanes over all items")
        items, rows = np.array(list(real), object), np.flatnonzero(general)
        copies = copied(table, np.tile(rows, len(items)), {"item": np.repeat(items, len(rows))})
        table.keep(~general)
        for column in TABLES["lanes"].values:
            own = [_lanes(each)[~np.isnan(each[column])] for each in work.pieces("lanes")]
            copies[column][_lanes(copies).isin(own[0].append(own[1:]))] = np.nan
        emptied = np.all([np.isnan(copies[column]) for column in TABLES["lanes"].values], axis=0)
        known = [_lanes(each) for each in work.pieces("lanes")]
        copies.keep(~(emptied & _lanes(copies).isin(known[0].append(known[1:]))))
        part.table = stacked([copies, table])
        part.remark("its lanes carry every item")


def _lanes(table: Table) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([table[name] for name in TABLES["lanes"].names])


def _warn_of_copies(work: Joining) -> None:
    """A planner's stock or demand is a total, but a row without a site holds at each of them."""
    for part in work.parts:
        origin, table = part.origin, part.table
        column = {"sell": "demand", "storage": "initial", "arrivals": "amount"}.get(table.name, "")
        if part.title.own or not column or np.isnan(table[column]).all():
            continue
        for kind in ("site", "period") if table.name != "storage" else ("site",):
            count = len(set(work.column(LISTS[kind], kind)))
            if count > 1 and kind not in origin.positions and (table[kind] == "").all():
                part.remark(f"it holds {'at each site' if kind == 'site' else 'in each period'}")
                if kind == "site" or part.title.subject.ledger:
                    what = "opening stock" if column == "initial" else column
                    cure = f"add a column {kind!r}, with All where that is meant"
                    message = f"no {kind} is given, so the {what} counts in full for each of the {count} {kind}s: {cure}"
                    table.flag(int(np.argmax(~np.isnan(table[column]))), column, message, warn=True)
