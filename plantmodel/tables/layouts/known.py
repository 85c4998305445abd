"""The names that a plant's sheets define or mention, by which the headings of a matrix are recognised."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.phrases import is_total, means_every, without_brackets
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.schema import KIND_OF, LISTS, TABLES
from plantmodel.tables.text import fold, readings


def kind_of(draft: Draft, column: str) -> str:
    return "item" if (draft.form, column) == (BOM, "process") else KIND_OF.get(column, column)


class Known:
    """Nothing is gathered until it is asked for, so plain tables pay nothing."""

    def __init__(self, drafts: Sequence[Draft], kept: Mapping[str, Table]) -> None:
        self._drafts, self._kept = drafts, kept
        self._names: dict[str, dict[str, str]] = {}

    def listed(self, kind: str) -> dict[str, str]:
        """The names in the table that defines this kind, if there is one."""
        if kind not in LISTS:
            return {}
        if (home := LISTS[kind]) not in self._names:
            self._names[home] = _by_fold(self.in_table(home, kind, own=True))
            if kind == "site":
                self._names[home] |= _by_fold(self.in_table(home, "group", own=True))
        return self._names[home]

    def names(self, kind: str) -> dict[str, str]:
        if kind not in self._names:
            self._names[kind] = self.listed(kind) or self.mentioned(kind)
        return self._names[kind]

    def mentioned(self, kind: str, but: Draft | None = None) -> dict[str, str]:
        found: list[str] = []
        for draft in self._drafts:
            if draft is not but and (but is None or draft.sheet is not but.sheet):
                for name, column in draft.taken.items():
                    found += column.texts if kind in (name, kind_of(draft, name)) else []
                if draft.across and kind in (draft.across, kind_of(draft, draft.across)):
                    found += [each.name for each in draft.matrix]
                found += [name for column, name in draft.fixed.items() if kind_of(draft, column) == kind]
        for table in self._kept.values():
            for name in TABLES[table.name].names:
                found += list(pd.unique(table[name])) if KIND_OF.get(name, name) == kind else []
        return _by_fold(name for name in dict.fromkeys(found) if not (means_every(name) or is_total(name)))

    def in_table(self, table: str, column: str, own: bool = False) -> list[str]:
        names = list(pd.unique(self._kept[table][column])) if table in self._kept else []
        for draft in self._drafts:
            if draft.table == table and column in draft.taken and (draft.title.own or not own):
                names += draft.taken[column].texts
            elif draft.table == table and column == draft.across:
                names += [each.name for each in draft.matrix]
        return names

    def learn(self, draft: Draft) -> None:
        """Forget what a sheet that has just been understood may add to."""
        if draft.matrix:
            self._names = {home: self._names[home] for home in LISTS.values() if home in self._names}

    def spelling(self, kind: str, text: str) -> str | None:
        """The name that a heading stands for, whatever its case and the unit behind it."""
        names = self.names(kind)
        for each in (text, without_brackets(text)[0], text.rstrip(" %")):
            if fold(each) in names:
                return names[fold(each)]
        if text.isdecimal() and kind != "period":  # 007, which a spreadsheet made 7
            same = [name for name in names.values() if name.isdecimal() and readings(name) & readings(text)]
            return same[0] if len(same) == 1 else None
        return None

    def share(self, kind: str, texts: Sequence[str], but: Draft | None = None) -> float:
        """The share of these that are names of that kind elsewhere."""
        names = self.listed(kind) or self.mentioned(kind, but)
        texts = [text for text in texts if fold(text) in names or not (means_every(text) or is_total(text))]
        return sum(fold(text) in names for text in texts) / max(len(texts), 1)


def _by_fold(names: Iterable[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name in filter(None, names):
        found.setdefault(fold(name), name)
    return found
