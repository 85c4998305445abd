"""The units behind headings. One that changes a figure is applied or warned of, and never passed over."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.output.words import number
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.parts import Part, units_of
from plantmodel.tables.layouts.phrases import time_in, tokens, without_brackets
from plantmodel.tables.schema import TABLES, Number

_SHARES = ("loss", "min_share", "max_share", "swing", "discount")
# Numbers of periods, and the safe way to round each.
_DELAYS = {"lead": np.ceil, "life": np.floor, "min_on": np.ceil, "min_off": np.ceil}
_WORK = {("equipment", "amount"), ("equipment", "setup"), ("capacity", "capacity"), ("capacity", "overtime")}
_MONEY = ("price", "cost", "shortage", "late")


@dataclass
class Figures:
    """The cells of one column that have the same unit, which is `top` per `bottom`."""

    part: Part
    column: str
    unit: str
    rows: np.ndarray
    top: list[str]
    bottom: list[str]

    @property
    def values(self) -> np.ndarray:
        return self.part.table[self.column][self.rows]

    @property
    def is_money(self) -> bool:
        return self.column.endswith(_MONEY)

    @property
    def is_work(self) -> bool:
        return (self.part.form, self.column) in _WORK

    def change(self, values: np.ndarray, how: str) -> None:
        self.part.table[self.column][self.rows] = values
        self.part.remark(f"{self.part.heading(self.column) or f'{self.column} in {self.unit}'} is {how}")

    def flag(self, message: str, warn: bool = True) -> None:
        self.part.table.flag(self.rows[0], self.column, message, warn=warn)


def apply_units(parts: Sequence[Part], step: str, own_time: bool) -> list[Figures]:
    """`step` is what a period is, such as 'month', if that is known. Rates may have their `own_time`."""
    every = [figures for part in parts if not part.plain for figures in _figures(part)]
    for figures in every:
        _scale(figures)
        if figures.column in _DELAYS:
            _count_in_periods(figures, step)
        elif not own_time and figures.part.form != "equipment":
            _check_rate(figures, step)
    return every


def _figures(part: Part) -> Iterator[Figures]:
    table = part.table
    for column, kind in TABLES[table.name].values.items():
        units = table.columns.pop(units_of(column), None)
        if not isinstance(kind, Number) or table.name in ("qualities", "specs"):  # a quality has its own unit
            continue
        heading = without_brackets(part.heading(column))[0] if (part.form, column) in _WORK else ""
        codes, found = pd.factorize(units) if units is not None else (np.zeros(len(table), int), [""])
        for code, unit in enumerate(found):
            said = tokens(unit)
            cut = next((k for k, word in enumerate(said) if word in ("/", "per")), len(said))
            # 'Hours' is a heading and a unit at once.
            own = [word for word in tokens(heading) if time_in(word) in words.SECONDS_IN and word not in said]
            if (said or own) and (rows := np.flatnonzero((codes == code) & ~np.isnan(table[column]))).size:
                yield Figures(part, column, unit or heading, rows, said[:cut] + own, said[cut + 1 :])


def _scale(figures: Figures) -> None:
    top, bottom = figures.top, figures.bottom
    times, over = (math.prod(words.MULTIPLES.get(word, 1) for word in side) for side in (top, bottom))
    times *= 1e6 if "m" in top and len(top) > 1 else 1  # $m, or m units; alone it may be metres
    if not {"%", "percent", "pct"}.isdisjoint(top):
        _take_percent(figures)
    elif times != over:
        figures.change(figures.values * times / over, f"multiplied by {number(times / over)}")
    doubtful = set(words.DOUBTFUL_UNITS) - ({"min"} if figures.is_work else set())
    counts = [word for word in top + bottom if word.isdecimal() and word not in words.MULTIPLES]
    if (
        doubtful.intersection(top + bottom)
        or top in (["m"], ["p"])
        or any(1 < float(n) < 1900 for n in counts)
    ):
        figures.flag(f"{quoted(figures.unit)} is not applied: the figures are read as they stand")


def _take_percent(figures: Figures) -> None:
    """A workbook holds 0.05 for a cell that shows 5%, and 5 for one that shows 5 under the heading (%)."""
    if figures.column not in _SHARES and figures.part.table.name != "technology":
        per = "for each unit" if figures.is_money else "in the item's own unit"
        figures.flag(f"the {figures.column} cannot be a percentage: give it {per}", warn=False)
        return
    values, is_loss = figures.values, figures.column == "loss"
    largest = float(np.abs(values).max())
    doubtful = 0 < largest < 1 or (largest == 1 and not is_loss)
    shown_so = doubtful and figures.part.origin.in_workbook and (largest < 0.2 or not is_loss)
    if doubtful and (figures.part.table.separator is None or not is_loss):
        share = number(largest * (100 if shown_so else 1))
        cure = "if that is wrong, take the % out of the heading and write shares, such as 0.05 for 5%"
        figures.flag(f"{number(largest)} is read as {share}%: {cure}")
    if not shown_so:
        figures.change(values / 100, "divided by 100")


def _count_in_periods(figures: Figures, step: str) -> None:
    if not (time := time_in(" ".join(figures.top))) or time == step or not figures.values.any():
        return
    if not step:
        cure = "name the periods as dates, months or weeks, or give it in periods"
        figures.flag(f"these {time}s are read as periods, whose length is not known: {cure}")
        return
    days = words.DAYS_IN.get(time) or words.SECONDS_IN[time] / 86_400
    periods = figures.values * days / words.DAYS_IN[step]
    near = np.isclose(periods, np.round(periods), rtol=0.08 if words.DAYS_IN[step] > 7 else 1e-9, atol=0)
    whole = np.where(near, np.round(periods), _DELAYS[figures.column](periods))
    if not near.all():
        k = int(np.argmin(near))
        written = f"{number(figures.values[k])} {time}s"
        message = f"{written} are no whole number of {step}s, and are read as {whole[k]:g}"
        figures.part.table.flag(figures.rows[k], figures.column, message, warn=True)
    figures.change(whole, f"counted in {step}s")


def _check_rate(figures: Figures, step: str) -> None:
    time = time_in(" ".join(figures.bottom))
    if time in words.DAYS_IN and (time != step if step else time in ("day", "year")):
        period = f"a period is a {step}" if step else "they are read for a period"
        figures.flag(f"the figures are for a {time}, but {period}: give them for a period")
