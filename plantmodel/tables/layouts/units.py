"""The units behind headings. One that changes a figure is applied or warned of, and never passed over."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.output.words import number
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.parts import Part, units_of
from plantmodel.tables.layouts.phrases import time_in, tokens, without_brackets
from plantmodel.tables.schema import TABLES, Number
from plantmodel.tables.text import fold

_SHARES = ("loss", "min_share", "max_share", "swing", "discount")
_DELAYS = {"lead": np.ceil, "life": np.floor}  # and the safe way to round each
_WORK = {("equipment", "amount"), ("capacity", "capacity"), ("capacity", "overtime")}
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

    def change(self, values: np.ndarray, how: str) -> None:
        self.part.table[self.column][self.rows] = values
        self.part.remark(f"{self.part.heading(self.column) or f'{self.column} in {self.unit}'} is {how}")

    def flag(self, message: str, warn: bool = True) -> None:
        self.part.table.flag(self.rows[0], self.column, message, warn=warn)


def apply_units(parts: Sequence[Part], step: str, own_lengths: bool, item_units: Mapping[str, str]) -> None:
    """`step` is what a period is, such as 'month', if that is known."""
    every = [figures for part in parts if not part.plain for figures in _figures(part)]
    for figures in every:
        _scale(figures)
        if figures.column in _DELAYS:
            _count_in_periods(figures, step)
        elif not own_lengths:
            _check_rate(figures, step)
    _match_working_times(
        [figures for figures in every if (figures.part.form, figures.column) in _WORK], parts
    )
    _check_sizes(every, item_units)
    _check_currencies(every)


def _figures(part: Part) -> Iterator[Figures]:
    table = part.table
    for column, kind in TABLES[table.name].values.items():
        units = table.columns.pop(units_of(column), None)
        timed = (part.form, column) in _WORK  # 'Hours' is a heading and a unit
        heading = without_brackets(part.heading(column))[0] if timed else ""
        if (
            not isinstance(kind, Number)
            or table.name in ("qualities", "specs")
            or (units is None and not heading)
        ):
            continue
        codes, found = pd.factorize(units) if units is not None else (np.zeros(len(table), int), [""])
        for code, unit in enumerate(found):
            said = tokens(unit)
            cut = next((k for k, word in enumerate(said) if word in ("/", "per")), len(said))
            own = [word for word in tokens(heading) if time_in(word) and word not in said and word != "min"]
            if (rows := np.flatnonzero((codes == code) & ~np.isnan(table[column]))).size and (said or own):
                yield Figures(part, column, unit or heading, rows, said[:cut] + own, said[cut + 1 :])


def _scale(figures: Figures) -> None:
    top, bottom, unit = figures.top, figures.bottom, quoted(figures.unit)
    factor = math.prod(words.MULTIPLES.get(word, 1) for word in top)
    factor /= math.prod(words.MULTIPLES.get(word, 1) for word in bottom)
    if "m" in top and len(top) > 1:  # $m, or m units; alone it may be metres
        factor *= 1e6
    if not {"%", "percent", "pct"}.isdisjoint(top):
        _take_percent(figures)
    elif factor != 1:
        values = figures.values * factor if factor > 1 else figures.values / (1 / factor)
        figures.change(values, f"multiplied by {number(factor)}")
    is_work = (figures.part.form, figures.column) in _WORK
    doubtful = {*words.DOUBTFUL_UNITS} - ({"min", "batch"} if is_work else set())
    counts = [word for word in top + bottom if word.isdecimal() and word not in words.MULTIPLES]
    if (
        doubtful.intersection(top + bottom)
        or top == ["m"]
        or top == ["p"]
        or any(1 < int(n[:9]) < 1900 for n in counts)
    ):
        figures.flag(f"{unit} is not applied: the figures are read as they stand, as the {figures.column}")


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
        figures.flag(
            f"the {figures.column} is in {time}s, but is read as periods, whose length is not known: {cure}"
        )
        return
    days = words.DAYS_IN.get(time) or words.SECONDS_IN[time] / 86_400
    periods = figures.values * days / words.DAYS_IN[step]
    near = np.isclose(periods, np.round(periods), rtol=0.08 if words.DAYS_IN[step] > 7 else 1e-9, atol=0)
    whole = np.where(near, np.round(periods), _DELAYS[figures.column](periods))
    if not near.all():
        k = int(np.argmin(near))
        message = f"{number(figures.values[k])} {time}s are no whole number of {step}s, and are read as {whole[k]:g}"
        figures.part.table.flag(figures.rows[k], figures.column, message, warn=True)
    figures.change(whole, f"counted in {step}s")


def _check_rate(figures: Figures, step: str) -> None:
    time = time_in(" ".join(figures.bottom))
    if time in words.DAYS_IN and (time != step if step else time in ("day", "year")):
        period = f"a period is a {step}" if step else "they are read for a period"
        if (figures.part.form, figures.column) != ("equipment", "amount"):
            figures.flag(
                f"the figures are for a {time}, but {period}: give them for a period, or give periods a length"
            )


def _match_working_times(every: list[Figures], parts: Sequence[Part]) -> None:
    """Times on equipment are brought to the unit of its capacity."""
    timed = []
    for figures in every:
        time = time_in(" ".join(figures.top))
        if not time and figures.part.form == "equipment" and (time := time_in(" ".join(figures.bottom))):
            values = figures.values
            figures.change(
                np.divide(1, values, out=np.zeros(len(values)), where=values != 0),
                f"turned into {time}s a unit",
            )
        timed += [(figures, time)] if time else []
    target = next((time for figures, time in timed if figures.column == "capacity"), "")
    uses = any(part.form == "equipment" for part in parts)
    for figures, time in timed:
        if target and time != target and {time, target} <= words.SECONDS_IN.keys():
            figures.change(
                figures.values * words.SECONDS_IN[time] / words.SECONDS_IN[target], f"counted in {target}s"
            )
        elif time != (target or "hour"):
            figures.flag(
                f"these figures are in {time}s: see that capacity is in {time}s too, as nothing is converted"
            )
        elif time != "hour" and uses and all(each.part.form == "capacity" for each, _ in timed):
            figures.flag(f"these figures are in {time}s: see that what processes take is in {time}s too")


def _named(said: Sequence[str], kinds: Mapping[str, tuple[str, ...]]) -> str:
    return next((name for word in said for name, spellings in kinds.items() if word in spellings), "")


def _check_sizes(every: list[Figures], item_units: Mapping[str, str]) -> None:
    """One item in tonnes here and in kilograms there."""
    sizes = {fold(item): (_named(tokens(unit), words.SIZES), "items") for item, unit in item_units.items()}
    sizes = {item: entry for item, entry in sizes.items() if entry[0]}
    for figures in every:
        size = _named(figures.bottom if figures.is_money else figures.top, words.SIZES)
        if size and "item" in figures.part.table.columns:
            here = figures.part.origin.name
            for item in pd.unique(figures.part.table["item"][figures.rows]):
                other, there = sizes.setdefault(fold(item), (size, here))
                if other != size:
                    figures.flag(
                        f"{quoted(item)} is in {size} here and in {other} in {there}, and nothing is converted: use one unit"
                    )
                    break


def _check_currencies(every: list[Figures]) -> None:
    priced = [(figures, sign) for figures in every if (sign := _named(figures.top, words.CURRENCIES))]
    for figures, sign in priced:
        if sign != priced[0][1]:
            there = priced[0][0].part.origin.name
            figures.flag(
                f"this is in {sign}, and {there} has {priced[0][1]}, but nothing is converted: use one currency"
            )
