"""What a planner leaves unsaid: the item on a lane, the recipe of a routed product, the site of a stock."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.parts import Part, copied, folded_names, new_table, stacked
from plantmodel.tables.layouts.phrases import key, keys, means_every
from plantmodel.tables.layouts.pieces import Pieces
from plantmodel.tables.layouts.words import ITEM, PARENT
from plantmodel.tables.limits import check_size
from plantmodel.tables.schema import LISTS, TABLES
from plantmodel.tables.text import fold

_ENDS = ("from", "to")
_TOTALS = {"sell": "demand", "storage": "initial", "arrivals": "amount", "capacity": "capacity"}


def make_routed_products(pieces: Pieces) -> None:
    """With no recipes at all, a product that has a routing or a cost of making is made from nothing."""
    if any(map(len, pieces.of("technology"))) or "technology" in pieces.findings.unreadable:
        return
    making = [part for part in pieces.parts if part.form in ("equipment", "processes")]
    routed = [part for part in making if key(part.heading("process")) in keys((*PARENT, *ITEM))]
    if names := list({fold(name): name for part in routed for name in part.table["process"]}.values()):
        made = new_table("technology", pieces.findings, len(names), item=names, process=names, amount=1)
        pieces.inferred["technology"] = made
        routed[0].remark("with no recipes, each product is made from nothing by a process of its own name")


def ship_every_item(pieces: Pieces) -> None:
    """A lane of no item carries all of them. A row for one item and the same lane comes before it."""
    for part in (part for part in pieces.parts if part.form == "lanes" and not part.plain):
        named = (
            pieces.mentions("item", but="lanes") if pieces.is_open("item") else pieces.column("items", "item")
        )
        table, items = part.table, np.array(list(dict.fromkeys(named)), object)
        every = [name for name in pd.unique(table["item"]) if means_every(name) and name not in items]
        general = np.isin(table["item"], every)
        if not general.any():
            continue
        rows = np.flatnonzero(general)
        check_size(len(items) * len(rows), "lanes over all items")
        copies = copied(table, np.tile(rows, len(items)), {"item": np.repeat(items, len(rows))})
        table.keep(~general)
        if any(map(len, pieces.of("lanes"))):
            _give_way(copies, stacked(pieces.of("lanes")))
        part.table = stacked([copies, table])
        part.remark("its lanes carry every item")


def _give_way(copies: Table, others: Table) -> None:
    ours, theirs = (pd.MultiIndex.from_frame(folded_names(table)) for table in (copies, others))
    values = TABLES["lanes"].values
    for column in values:
        copies[column][ours.isin(theirs[~np.isnan(others[column])])] = np.nan
    copies.keep(~ours.isin(theirs) | np.any([~np.isnan(copies[column]) for column in values], axis=0))


def close_blank_lanes(table: Table, parts: Sequence[Part], groups: Sequence[str]) -> None:
    """A blank in a matrix of freight is no lane, although a matrix of leads or limits has a figure there."""
    freight = [part for part in parts if part.origin.across in _ENDS and "cost" in part.origin.in_cells]
    priced = ~np.isnan(table["cost"])
    if not freight or priced.all():
        return
    rows = folded_names(table)
    wide = rows[list(_ENDS)].isin(["", *map(fold, groups)]).any(axis=1).to_numpy()

    def with_a_cost(*names: str, among: np.ndarray = priced) -> np.ndarray:
        places = pd.MultiIndex.from_frame(rows[["item", *names]])
        return places.isin(places[among])

    side = next(end for end in _ENDS if end != freight[0].origin.across)
    blank = with_a_cost(side, among=priced & (table.spots >= 0)) & ~with_a_cost(*_ENDS)
    # A general row may give the cost, and a min says that the lane is meant.
    blank &= ~wide & ~with_a_cost(among=priced & wide) & ~with_a_cost(*_ENDS, among=table["min"] > 0)
    if blank.any():
        freight[0].remark("where it gives no cost, there is no lane")
        table.keep(~blank)


def warn_of_copies(pieces: Pieces) -> None:
    """A planner's stock or demand is a total, but a row without a site holds at each of them."""
    for part in (part for part in pieces.parts if not part.title.own):
        scope = TABLES[part.table.name].scope
        for kind in ("site", "period"):
            count = len(set(pieces.column(LISTS[kind], kind)))
            if count > 1 and kind in scope and kind not in part.origin.positions:
                if (part.table[kind] == "").all():
                    _tell_of_copies(part, kind, count)


def _tell_of_copies(part: Part, kind: str, count: int) -> None:
    table, column = part.table, _TOTALS.get(part.table.name, "")
    rows = np.flatnonzero(table[column] > 0) if column else np.zeros(0, int)
    if kind == "site" or (len(rows) and column != "initial"):
        part.remark("it holds at each site" if kind == "site" else "it holds in each period")
    if len(rows) and column != "capacity" and (kind == "site" or part.title.subject.ledger):
        what = "opening stock" if column == "initial" else column
        cure = f"add a column {kind!r}, with All where that is meant"
        table.flag(
            rows[0], column, f"the {what} counts in full for each of {count} {kind}s: {cure}", warn=True
        )
