"""Fills in the lists of sites, periods and items from the tables that name them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from plantmodel.output.hints import nearest, quoted
from plantmodel.output.words import listed
from plantmodel.tables.layouts.ordering import periods_in_order
from plantmodel.tables.layouts.parts import new_table
from plantmodel.tables.layouts.phrases import key, means_every
from plantmodel.tables.layouts.pieces import Mention, Pieces
from plantmodel.tables.schema import DEFAULT_PERIOD, DEFAULT_SITE, KIND_OF, LISTS, TABLES
from plantmodel.tables.text import fold, readings

_MOST_COMPARED = 300  # sites, each with all before it
_COMPASS = ("north", "south", "east", "west")


def blank_out_every(pieces: Pieces) -> None:
    """'All' is a blank, unless something is called that."""
    sites = [*pieces.column("sites", "site"), *pieces.column("sites", "group")]
    defined = {"site": sites, "period": pieces.column("periods", "period"), "offer": []}
    for part in pieces.parts:
        table = part.table
        for column in TABLES[table.name].scope:
            if column in part.origin.positions and not (column == "offer" and part.title.own):
                kind = KIND_OF.get(column, column)
                for name in filter(means_every, pd.unique(table[column])):
                    if fold(name) not in map(fold, defined[kind]):
                        table.columns[column] = np.where(table[column] == name, "", table[column])
                        part.remark(f"{name} is every {kind}")


def infer_sites(pieces: Pieces) -> None:
    if not pieces.is_open("site"):
        return
    have, found = pieces.column("sites", "site"), _unlisted(pieces, "site", pieces.column("sites", "group"))
    if found and (have or any(fold(site) != DEFAULT_SITE for site in found)):
        _warn_of_twins(found, have)
        if len(found) > 1 and not have and not pieces.mentions("site", but="storage"):
            copied = "only the stocks name these sites, so all else holds in full at each of them"
            cure = "if they are places within one site, call this column Bin"
            next(iter(found.values())).flag(f"{copied}: {cure}", warn=True)
        _add(pieces, "site", list(found))
        pieces.sentences["sites"] = (
            f"These sites are taken from the tables that name them: {listed(list(found), 8)}."
        )


def infer_periods(pieces: Pieces) -> None:
    found = _unlisted(pieces, "period") if pieces.is_open("period") else {}
    if all(float(DEFAULT_PERIOD) in readings(label) for label in found):
        return
    if periods := periods_in_order(found, pieces.period_heading):
        _add(pieces, "period", periods)
        extent = (
            listed(periods) if len(periods) < 5 else f"{periods[0]} to {periods[-1]}, {len(periods)} in all"
        )
        pieces.sentences["periods"] = f"The periods are taken from the tables that name them: {extent}."
    else:
        pieces.findings.unreadable.add("periods")


def complete_items(pieces: Pieces) -> None:
    """A sheet such as Products need not list every item, as the table items must."""
    if any(part.form == "items" and len(part.table) for part in pieces.parts) and pieces.is_open("item"):
        _add(pieces, "item", list(_unlisted(pieces, "item")))


def _unlisted(pieces: Pieces, kind: str, also: Sequence[str] = ()) -> dict[str, Mention]:
    have = set(map(fold, [*pieces.column(LISTS[kind], kind), *also]))
    return {
        name: where for name, where in pieces.mentions(kind, LISTS[kind]).items() if fold(name) not in have
    }


def _add(pieces: Pieces, kind: str, names: list[str]) -> None:
    pieces.inferred[LISTS[kind]] = new_table(LISTS[kind], pieces.findings, len(names), **{kind: names})


def _warn_of_twins(sites: dict[str, Mention], have: Sequence[str]) -> None:
    """Without a table to check it against, a misspelt site would become one more."""
    earlier = list(have[:_MOST_COMPARED])
    for name, mention in list(sites.items())[:_MOST_COMPARED]:
        others = [other for other in earlier if not _in_one_series(name, other)]
        letters = sorted(key(name))
        same = (o for o in others if key(o) == key(name) or (len(letters) > 3 and sorted(key(o)) == letters))
        if twin := next(same, None) or nearest(name, others, cutoff=0.82):
            cure = "if they are one, spell them alike, and if not, list them in a table 'sites'"
            mention.flag(f"{quoted(name)} and {quoted(twin)} are read as two sites: {cure}", warn=True)
        earlier.append(name)


def _in_one_series(one: str, other: str) -> bool:
    """Such as Plant 1 and Plant 2, Depot A and Depot B, or DC North and DC South."""
    numbers = {"".join(filter(str.isdigit, name)).lstrip("0") for name in (one, other)}
    ours, theirs = (set(fold(name).replace("-", " ").replace("_", " ").split()) for name in (one, other))
    if len(numbers) > 1 or len(ours ^ theirs) != 2 or len(ours) != len(theirs):
        return len(numbers) > 1
    if all(
        len(word) < 3 or (word.startswith(_COMPASS) and word.endswith(_COMPASS)) for word in ours ^ theirs
    ):
        return True
    return not nearest((ours - theirs).pop(), theirs - ours, cutoff=0.7)
