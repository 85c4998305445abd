"""The cases table: each row is one change, and the rows that share a name in `case` make one case."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, TypeAlias

import pandas as pd

from efi import InputError
from plantmodel.errors import PlantError, Problem
from plantmodel.output.hints import unknown
from plantmodel.plant import Plant
from plantmodel.studies.cases.changes import Change
from plantmodel.tables.files.extras import read_cases
from plantmodel.tables.findings import MOST_OF_A_KIND
from plantmodel.tables.schema import CASE_NUMBERS, TABLES, Choice, is_note
from plantmodel.tables.text import heading_key, tidy

BASE = "base"
MOST_CASES = 10_000

# Seasons have done their work once a plant is replicated, and the others hold no figures of the LP.
CHANGEABLE = tuple(name for name in TABLES if name not in ("settings", "sites", "items", "seasons"))
_SELECTORS = tuple(dict.fromkeys(column for name in CHANGEABLE for column in TABLES[name].names))
_HEADINGS = ("case", "table", "column", *CASE_NUMBERS, "new", "sweep", *_SELECTORS)
_SIGNS = {"value": "=", "times": "x", "plus": "+"}

Cases: TypeAlias = pd.DataFrame | Sequence[Mapping[str, Any]] | str | PathLike[str]
How = Literal["value", "times", "plus"]


@dataclass(frozen=True)
class Case:
    changes: tuple[Change, ...]
    sweep: str = ""  # the curve on which this case is a point, at the amount of its first change


def sweep(
    table: str, column: str, values: Iterable[float], *, how: How = "value", **where: str
) -> pd.DataFrame:
    """A cases table that sets a column to each value in turn, in the rows that `where` selects.

    With how="times" the values are factors, and with how="plus" they are added.
    """
    if how not in CASE_NUMBERS:
        raise InputError(f"how must be one of {', '.join(CASE_NUMBERS)}, not {how!r}")
    try:
        amounts = list(dict.fromkeys(f"{float(value):.12g}" for value in values))
    except (TypeError, ValueError):
        raise InputError(f"the values of a sweep must be a list of numbers, not {values!r}") from None
    label = " ".join(map(str, [table] * (table != column) + [*where.values(), column]))
    names = [f"{label} {_SIGNS[how]} {amount}".replace("+ -", "- ") for amount in amounts]
    curve = {"value": label, "times": f"{label}, times", "plus": f"{label}, plus"}[how]
    return pd.DataFrame(
        {"case": names, "table": table, **where, "column": column, how: amounts, "sweep": curve}
    )


def cases_table(plant: Plant, cases: Cases | None = None) -> pd.DataFrame:
    """`cases` is a DataFrame, a list of rows as dicts, a file, or None for the plant's own table."""
    if isinstance(cases, str | PathLike):
        return read_cases(cases)
    if cases is None:
        return plant.tables.get("cases", pd.DataFrame())
    if isinstance(cases, list | tuple) and all(isinstance(row, Mapping) for row in cases):
        return pd.DataFrame(cases)
    if not isinstance(cases, pd.DataFrame):
        raise InputError(f"cases must be a table, a list of its rows or a file, not {type(cases).__name__}")
    return cases


def parse_cases(table: pd.DataFrame, only: Iterable[str] | None = None) -> dict[str, Case]:
    """The cases by name, or those in `only`. A PlantError lists all that is wrong with the table's form."""
    file, lines = _places(table)
    headings = [heading_key(heading) for heading in table.columns]
    strangers = [each for each in headings if each not in _HEADINGS and not is_note(each)]
    faults = [Problem(file, None, each, unknown("column", each, _HEADINGS)) for each in strangers]
    cases: dict[str, Case] = {}
    spellings: dict[str, str] = {}
    for line, cells in zip(lines, () if faults else table.itertuples(index=False), strict=False):
        row = {heading: tidy(cell) for heading, cell in zip(headings, cells, strict=True)}
        row = {heading: text for heading, text in row.items() if text and heading in _HEADINGS}
        if not row:
            continue
        name = spellings.setdefault(row.get("case", "").casefold(), row.get("case", ""))
        try:
            earlier = cases.get(name, Case((), row.get("sweep", "")))
            cases[name] = Case((*earlier.changes, _change(row)), earlier.sweep)
        except InputError as error:
            faults.append(Problem(file, line, None, f"case {name!r}: {error}" if name else str(error)))
    if faults:
        raise PlantError(faults[:MOST_OF_A_KIND])
    if len(cases) > MOST_CASES:
        raise PlantError(f"there are {len(cases):,} cases, and the limit is {MOST_CASES:,}")
    if only is None:
        return cases
    for name in only:
        if name.casefold() not in spellings:
            raise InputError(unknown("case", name, list(cases), "cases are named in the cases table"))
    return {spellings[name.casefold()]: cases[spellings[name.casefold()]] for name in only}


def _places(table: pd.DataFrame) -> tuple[str, Sequence[int]]:
    """The file and the line of each row. A table that was made or cut in Python starts on line 2."""
    lines = table.attrs.get("lines", ())
    if lines and len(lines) == len(table):
        return table.attrs["file"], lines
    return "cases", range(2, len(table) + 2)


def _change(row: dict[str, str]) -> Change:
    for heading in ("case", "table", "column"):
        if heading not in row:
            raise InputError(f"nothing is written under {heading}")
    if row["case"].casefold() == BASE:
        raise InputError(f"{BASE!r} is the name of the unchanged model")
    table = row["table"].casefold()
    if table == "sites":
        raise InputError(
            "a case cannot change sites: that table only names them, and says where they are drawn"
        )
    if table not in CHANGEABLE:
        raise InputError(unknown("table to change", table, CHANGEABLE))
    schema = TABLES[table]
    columns = tuple(re.split(r"[ ,+]+", row["column"].casefold()))
    for column in columns:
        if column not in schema.values:
            raise InputError(unknown(f"column of {table}", column, list(schema.values)))

    where = {column: row[column] for column in _SELECTORS if column in row}
    if "name" in where and "name" not in schema.names:
        if where.setdefault(schema.keys[0], where["name"]) != where.pop("name"):
            raise InputError(f"name and {schema.keys[0]} mean the same in {table}, and they disagree")
    for column in where.keys() - set(schema.names):
        raise InputError(f"{table} has no {column}; its rows are selected by {', '.join(schema.names)}")

    given = [heading for heading in CASE_NUMBERS if heading in row]
    if len(given) != 1:
        raise InputError("fill in exactly one of value, times and plus")
    how, new = given[0], row.get("new", "no").casefold()
    if new not in ("yes", "no", "true", "false"):
        raise InputError(f"new must be yes or no, not {row['new']!r}")
    words = any(isinstance(schema.values[column], Choice) for column in columns)
    is_new = new in ("yes", "true")
    if how != "value" and (is_new or words):
        raise InputError(f"{'a new row' if is_new else row['column']} takes a value, not {how}")
    if words and (len(columns) > 1 or "sweep" in row):
        raise InputError(f"{row['column']} takes words, so it needs a row of its own and cannot be swept")
    amount = row[how] if words else _number(row[how], how)
    return Change(table, columns, tuple(where.items()), how, amount, is_new)


def _number(text: str, how: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if math.isnan(number) or (math.isinf(number) and how != "value"):
        raise InputError(f"{how} must be a number, not {text!r}")
    return number
