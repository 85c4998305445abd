"""A case's changes, applied to a plant.

New rows are added to the tables first. The other changes then act, in order, on the values that hold at each
site and period, so a change reaches every site that it selects, whichever row gave the value there.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from efi import InputError
from plantmodel.errors import PlantError
from plantmodel.output.hints import unknown
from plantmodel.plant import Plant
from plantmodel.studies.cases import sales
from plantmodel.tables.changing import with_rows, with_values
from plantmodel.tables.resolving.names import Vocabulary
from plantmodel.tables.schema import PENALTY, SITE_COLUMNS, STORAGE_ENDS, TABLES

_OTHER_LINE = re.compile(r"( on line \d+)| \((?:specs, )?line \d+\)")


@dataclass(frozen=True)
class Change:
    table: str
    columns: tuple[str, ...]
    where: tuple[tuple[str, str], ...]  # a name column, and the name to select in it
    how: str  # value, times or plus
    amount: float | str  # text for a column of set words, such as cyclic
    new: bool = False


def apply_changes(plant: Plant, changes: Sequence[Change]) -> Plant:
    rows: dict[str, list[dict[str, float | str]]] = defaultdict(list)
    for change in (change for change in changes if change.new):
        rows[change.table].append(dict(change.where) | dict.fromkeys(change.columns, change.amount))
    try:
        plant = plant._changed(with_rows, rows) if rows else plant
        tables = changed_tables(plant, [change for change in changes if not change.new])
        return plant._changed(with_values, tables) if tables else plant
    except PlantError as error:
        # The lines of a spelled-out table mean nothing to the planner, and one fault repeats at every copy.
        first = error.problems[0]
        message = _OTHER_LINE.sub(lambda match: " in another row" if match[1] else "", first.message)
        raise InputError(f"in {first.file}: {message}" if first.file else message) from None


def changed_tables(plant: Plant, changes: Sequence[Change]) -> dict[str, pd.DataFrame]:
    """Not yet checked: between two changes a min may stand above its max."""
    tables = {}
    for change in changes:
        if change.table not in tables:
            tables[change.table] = _spelled_out(plant, change.table)
        table = tables[change.table]
        if "period" in dict(change.where) and "period" not in table:  # a recipe for all periods
            table = tables[change.table] = table.merge(pd.DataFrame({"period": plant.periods}), "cross")
        rows = _selected(plant, table, change)
        if change.table == "sell":
            sales.prepare(table, rows, change.columns, change.how, plant.objective)
        for column in change.columns:
            if column not in table:
                table[column] = TABLES[change.table].values[column].default
            table.loc[rows, column] = _changed(table.loc[rows, column], change)
    if "sell" in tables:
        tables["sell"] = sales.finished(tables["sell"], plant.objective)
    return tables


class BaseValues:
    """The figures that a change meets in the base. Each is looked up once, however long a sweep is."""

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self._tables: dict[str, pd.DataFrame] = {}
        self._found: dict[tuple[object, ...], np.ndarray] = {}

    def of(self, change: Change, column: str) -> np.ndarray:
        """The distinct numbers. There are none if the change selects nothing."""
        if (asked := (change.table, change.where, column)) not in self._found:
            self._found[asked] = self._look_up(change, column)
        return self._found[asked]

    def _look_up(self, change: Change, column: str) -> np.ndarray:
        plant, name = self._plant, change.table
        if name not in self._tables:
            self._tables[name] = plant.resolved(name) if name == "sell" else _spelled_out(plant, name)
        table = self._tables[name]
        try:  # a recipe for all periods has no such column
            rows = _selected(
                plant, table, replace(change, where=tuple(w for w in change.where if w[0] in table))
            )
        except InputError:  # the case's own result says why
            return np.empty(0)
        values = table.loc[rows, column] if column in table else [TABLES[name].values[column].default]
        return pd.Series(values, dtype=float).dropna().unique()


def _spelled_out(plant: Plant, name: str) -> pd.DataFrame:
    table = sales.written_sales(plant) if name == "sell" else plant.resolved(name)
    if name == "storage":  # so that a change to the opening stock leaves no older copy in later periods
        for column, end in STORAGE_ENDS.items():
            table[column] = table[column].where(table["period"] == plant.periods[end])
    if name != "terms":
        return table
    # A lagged term that counts nothing still keeps its limit out of the first periods.
    written = plant.tables[name].fillna({"weight": 1.0})
    longest = written["limit"].map(table.groupby("limit")["lag"].max()).fillna(0)
    return pd.concat([table, written[written["lag"] > longest]], ignore_index=True)


def _selected(plant: Plant, table: pd.DataFrame, change: Change) -> np.ndarray:
    rows = np.ones(len(table), dtype=bool)
    listed = plant.tables["sites"]
    for column, wanted in change.where:
        groups = listed["group"] if column in SITE_COLUMNS else []
        known = Vocabulary(column, [*table[column].unique(), *groups])
        found = [known.names[code] for code in known.matches(wanted)]
        if len(found) > 1:
            raise InputError(f"the {column} {wanted!r} is ambiguous: it may be {' or '.join(found)}")
        if not found:
            advice = "to add a row, write yes in the column new"
            raise InputError(f"in {change.table}: {unknown(column, wanted, known.names, advice)}")
        if column in SITE_COLUMNS:
            found += listed.loc[listed["group"] == found[0], "site"].tolist()
        rows &= table[column].isin(found).to_numpy()
    if not rows.any():
        selection = ", ".join(f"{column} {name!r}" for column, name in change.where)
        raise InputError(f"{change.table} has no row {f'with {selection}' if selection else 'to change'}")
    return rows


def _changed(values: pd.Series, change: Change) -> pd.Series | float | str:
    if change.how == "value":
        return change.amount
    is_penalty = TABLES[change.table].values[values.name] is PENALTY  # without one, a bound stays firm
    if not np.isfinite(values).any() and (is_penalty or change.how == "plus" or change.amount != 0):
        lack = "is not given" if is_penalty else "has no limit to change"
        raise InputError(f"in {change.table}: this {values.name} {lack}, so give it a value")
    if change.how == "times" and change.amount == 0:
        return values.where(values.isna() | (is_penalty & np.isinf(values)), 0.0)  # even of no limit
    if change.how == "plus":
        return values + change.amount
    return values * change.amount
