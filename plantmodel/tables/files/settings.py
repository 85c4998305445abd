"""The settings table, whose values each have a type of their own."""

import numpy as np

from plantmodel.output.hints import quoted, unknown
from plantmodel.tables.files.cells import MarkChooser, read_choice
from plantmodel.tables.findings import Table
from plantmodel.tables.numerals import read_number
from plantmodel.tables.schema import DECIMAL, FIGURES, FORMAT, INFINITE, OBJECTIVE, SETTINGS, YES_NO
from plantmodel.tables.text import tidy

_CHOICES = {"objective": OBJECTIVE, "surplus": YES_NO, "figures": FIGURES, "decimal": DECIMAL}


def declared_decimal(table: Table) -> str | None:
    """The `decimal` setting, which is needed before any number is read."""
    for name, value in zip(table["name"], table["value"], strict=True):
        if tidy(name).casefold() == "decimal" and tidy(value).casefold() in DECIMAL.words:
            return tidy(value).casefold()
    return None


def read_settings(table: Table, choose_mark: MarkChooser) -> None:
    """Check the settings, and leave each in the table in its plain spelling."""
    values: dict[str, str] = {}
    lines: dict[str, int] = {}
    for row, (given, text) in enumerate(zip(table["name"], table["value"], strict=True)):
        name = table["name"][row] = given.casefold()
        if name not in SETTINGS:
            table.flag(row, "name", unknown("setting", given, SETTINGS))
        elif text:
            try:
                value = table["value"][row] = _plain_value(table, name, text, choose_mark)
            except ValueError as error:
                table.flag(row, "value", str(error))
                continue
            if values.setdefault(name, value) != value:
                table.flag(row, "value", f"{name} is {quoted(value)}, but line {lines[name]} gives another")
            lines.setdefault(name, table.lines[row])
    table.keep(~np.isin(table["name"], ["encoding", "decimal"]))


def _plain_value(table: Table, name: str, text: str, choose_mark: MarkChooser) -> str:
    if name in _CHOICES:
        return read_choice(text, _CHOICES[name])
    if name not in ("format", "constant"):
        return text
    number = read_number(text, None, lambda text: choose_mark(table, text))
    if name == "format" and number not in range(1, FORMAT + 1):
        raise ValueError(f"the tables are in format {text}, and this release reads up to format {FORMAT}")
    if abs(number) >= INFINITE:
        raise ValueError(f"constant must be less than {INFINITE:g} in size, not {text}")
    return tidy(number)
