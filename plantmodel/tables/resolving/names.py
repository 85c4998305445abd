"""Numbers the names. Each kind of name is defined in one place, and every other mention must match it.

Letter case does not count. Failing that, a number or a date matches the one name that can mean the same.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from plantmodel.output.hints import nearest, quoted, unknown
from plantmodel.tables.findings import MOST_OF_A_KIND, Table
from plantmodel.tables.schema import DEFAULT_PERIOD, DEFAULT_SITE, FLOWS, KIND_OF, TABLES
from plantmodel.tables.text import MONTHS, fold, readings

BLANK, UNKNOWN = -1, -2
_HOMES = {"process": "technology", "quality": "qualities", "equipment": "equipment", "offer": "buy or sell"}


class Vocabulary:
    """The names of one kind, in the order and the spelling of their first mention."""

    def __init__(self, kind: str, names: Sequence[str] | np.ndarray = ()) -> None:
        self.kind = kind
        self.names: list[str] = []
        self._codes: dict[str, int] = {}
        self.extend(names)

    def extend(self, names: Sequence[str] | np.ndarray) -> None:
        for name in pd.unique(np.asarray(names, dtype=object)):
            if name and self._codes.setdefault(fold(name), len(self.names)) == len(self.names):
                self.names.append(name)

    def __contains__(self, name: str) -> bool:
        return fold(name) in self._codes

    def matches(self, name: str) -> list[int]:
        if not name or name in self:
            return [self._codes.get(fold(name), BLANK)]
        return sorted({code for reading in readings(name) for code in self._by_reading.get(reading, ())})

    @cached_property
    def _by_reading(self) -> dict[object, list[int]]:
        codes: dict[object, list[int]] = defaultdict(list)
        for code, name in enumerate(self.names):
            for reading in readings(name):
                codes[reading].append(code)
        return codes


@dataclass(frozen=True)
class Names:
    """In a site column, the codes after the sites' own stand for the groups."""

    of: dict[str, tuple[str, ...]]
    groups: tuple[str, ...]
    group_of_site: np.ndarray
    store_of: np.ndarray  # for each name of equipment, BLANK or the stored item that an expansion means by it

    def same_as(self, other: "Names") -> bool:
        alike = self.of == other.of and self.groups == other.groups
        return alike and all(
            np.array_equal(getattr(self, codes), getattr(other, codes))
            for codes in ("group_of_site", "store_of")
        )

    def label(self, column: str, code: int) -> str:
        return self.of[KIND_OF.get(column, column)][code]

    def labels(self, column: str, codes: np.ndarray) -> np.ndarray:
        """With "" for BLANK."""
        return np.array([*self.of[KIND_OF.get(column, column)], ""], object)[codes]


def number_names(tables: dict[str, Table]) -> Names:
    """Fill in each table's codes, respell its names as they were defined, and drop rows with unknown ones."""
    vocabularies = _define(tables)
    store_of = _define_stores(tables, vocabularies)
    sites = tuple(vocabularies["site"].names)
    groups = _define_groups(tables["sites"], vocabularies["site"])
    for table in tables.values():
        for column in (*TABLES[table.name].names, *TABLES[table.name].references):
            if table.name != "settings" and column != "name":
                table.codes[column] = _look_up(table, column, vocabularies[KIND_OF.get(column, column)])
    terms = tables["terms"]
    terms.codes["name"] = np.zeros(len(terms), int)
    for flow, (_, column, _) in FLOWS.items():
        rows = np.flatnonzero(terms["flow"] == flow)
        terms.codes["name"][rows] = _look_up(terms, "name", vocabularies[KIND_OF.get(column, column)], rows)
    for table in tables.values():
        if table.codes and not (known := np.min(list(table.codes.values()), axis=0) > UNKNOWN).all():
            table.keep(known)

    group_of_site = np.full(len(sites), BLANK)
    listed = tables["sites"]
    listed.columns["group"] = np.array([*groups.names, ""], object)[_look_up(listed, "group", groups)]
    for site, group in zip(listed.codes["site"], listed["group"], strict=True):
        group_of_site[site] = max(group_of_site[site], groups.matches(group)[0])
    names = {kind: tuple(vocabulary.names) for kind, vocabulary in vocabularies.items()}
    return Names(names | {"site": sites}, tuple(groups.names), group_of_site, store_of)


def mentions(tables: dict[str, Table], kind: str) -> Iterator[tuple[Table, str]]:
    for table in tables.values():
        for column in TABLES[table.name].names:
            if KIND_OF.get(column, column) == kind:
                yield table, column


def _define(tables: dict[str, Table]) -> dict[str, Vocabulary]:
    def defined(kind: str, *homes: str) -> Vocabulary:
        return Vocabulary(kind, [name for home in homes for name in pd.unique(tables[home][kind])])

    vocabularies = [
        defined("site", "sites") if len(tables["sites"]) else Vocabulary("site", [DEFAULT_SITE]),
        defined("period", "periods") if len(tables["periods"]) else Vocabulary("period", [DEFAULT_PERIOD]),
        items := defined("item", "items"),
        processes := defined("process", "technology"),
        equipment := defined("equipment", "equipment"),
        defined("quality", "qualities"),
        defined("limit", "limits"),
        defined("offer", "buy", "sell", "expansion"),
        Vocabulary("flow", list(FLOWS)),
    ]
    if not items.names:
        for table, column in mentions(tables, "item"):
            items.extend(table[column])
    # A process without a recipe, such as maintenance, is no misspelling if it is named twice.
    terms = tables["terms"]
    counted = terms["name"][terms["flow"] == "run"]
    lists = [tables["processes"]["process"], tables["equipment"]["process"], counted]
    for one, other in combinations([Vocabulary("process", names) for names in lists], 2):
        processes.extend([name for name in one.names if name in other])
    if "technology" not in terms.findings.unreadable:
        processes.extend(_spare(defined("process", "processes"), processes.names))
    if "equipment" not in terms.findings.unreadable:
        owned, stored = defined("equipment", "capacity"), defined("item", "storage")
        owned.extend(
            [
                name
                for name in defined("equipment", "expansion").names
                if name in equipment or name not in stored
            ]
        )
        equipment.extend(_spare(owned, equipment.names))
    return {vocabulary.kind: vocabulary for vocabulary in vocabularies}


def _define_stores(tables: dict[str, Table], vocabularies: dict[str, Vocabulary]) -> np.ndarray:
    """An expansion of what is no equipment, but a stored item, is one of that store."""
    equipment, items = vocabularies["equipment"], vocabularies["item"]
    stored, machines = Vocabulary("item", tables["storage"]["item"]), len(equipment.names)
    expanded = pd.unique(tables["expansion"]["equipment"])
    equipment.extend(
        [items.names[items.matches(name)[0]] for name in expanded if name in stored and name in items]
    )
    return np.array([BLANK] * machines + [items.matches(name)[0] for name in equipment.names[machines:]], int)


def _spare(owned: Vocabulary, used: list[str]) -> list[str]:
    """Equipment or processes that nothing uses, unless they may be meant for some that are used."""
    if not all(name in owned for name in used):
        return []
    known = Vocabulary(owned.kind, used)
    others = [name for name in owned.names if not known.matches(name)]
    return [name for name in others[:MOST_OF_A_KIND] if not nearest(name, used)]


def _define_groups(listed: Table, sites: Vocabulary) -> Vocabulary:
    clash = np.array([group in sites for group in listed["group"]], bool)
    listed.flag_all(clash, "group", lambda row: f"{quoted(listed['group'][row])} is both a site and a group")
    listed.columns["group"] = np.where(clash, "", listed["group"])
    groups = Vocabulary("group", list(listed["group"]))
    sites.extend(groups.names)
    return groups


def _look_up(table: Table, column: str, vocabulary: Vocabulary, rows: np.ndarray | None = None) -> np.ndarray:
    rows = np.arange(len(table)) if rows is None else rows
    mention, spellings = pd.factorize(table[column][rows])
    matches = [vocabulary.matches(name) for name in spellings]
    codes = np.array([found[0] if len(found) == 1 else UNKNOWN for found in matches], int)
    defined = np.array([*vocabulary.names, "", ""], object)[codes]
    if (defined == spellings).all():
        return codes[mention]

    first = rows[np.unique(mention, return_index=True)[1]]
    kind = vocabulary.kind
    home = _HOMES.get(kind, kind + "s")
    if home not in table.findings.unreadable:
        for k in table.findings.some(table.file, np.flatnonzero(codes == UNKNOWN)):
            message = _not_found(spellings[k], matches[k], vocabulary, home)
            count = int(np.count_nonzero(mention == k))
            if count > 1 and not any(origin.across for origin in table.origins):
                message += f" (and on {count - 1:,} more line{'s' * (count > 2)})"
            if kind in ("equipment", "process") and table.name != "terms" and not matches[k]:
                message += f" (if it is meant, name it in {home} too, with no amount)"
            table.flag(first[k], column, message)
    respelt = np.flatnonzero((codes >= 0) & (defined != spellings))
    for k in table.findings.some(table.file, respelt, warn=True):
        written, meant = quoted(spellings[k]), quoted(defined[k])
        if defined[k] in spellings and table.name in ("sites", "periods", "items") and column != "group":
            table.flag(first[k], column, f"{written} and {meant} differ only in case")
        else:
            table.flag(first[k], column, f"{written} is read as {meant}", warn=True)
    table.columns[column] = table[column].copy()  # an earlier plant may share it
    table[column][rows] = np.where(codes == UNKNOWN, spellings, defined)[mention]
    return codes[mention]


def _not_found(name: str, matches: list[int], vocabulary: Vocabulary, home: str) -> str:
    if matches:
        either = " or ".join(quoted(vocabulary.names[code]) for code in matches)
        return f"{quoted(name)} is ambiguous: it may be {either}. Write it as the {home} table does"
    is_date = any(not isinstance(reading, float) for reading in readings(name))
    if is_date and vocabulary.kind == "period":
        return (
            f"unknown period {quoted(name)}; if a spreadsheet made this date out of a name, "
            "format the column as text and write the name as the periods table does, "
            f"such as {quoted(vocabulary.names[0])}"
        )
    if vocabulary.kind == "period" and fold(name) in MONTHS:  # Apr is no misspelling of Mar
        return f"unknown period {quoted(name)}; add it to the periods table, or leave its figures out"
    return unknown(vocabulary.kind, name, vocabulary.names, f"the {home} table defines them")
