"""Units that differ from sheet to sheet. Working times are converted, and others are warned of."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.phrases import time_in, tokens
from plantmodel.tables.layouts.units import Figures
from plantmodel.tables.text import fold


def match_units(every: list[Figures], item_units: Mapping[str, str]) -> None:
    _match_working_times([figures for figures in every if figures.is_work])
    _check_sizes(every, item_units)
    _check_currencies(every)


def _match_working_times(every: list[Figures]) -> None:
    """Times on equipment are brought to the unit of its capacity."""
    timed = [(figures, time) for figures in every if (time := _working_time(figures))]
    target = next((time for figures, time in timed if figures.column == "capacity"), "")
    one_sided = len({figures.part.form for figures, _ in timed}) == 1
    for figures, time in timed:
        if time != target and {time, target} <= words.SECONDS_IN.keys():
            converted = figures.values * words.SECONDS_IN[time] / words.SECONDS_IN[target]
            figures.change(converted, f"counted in {target}s")
        elif time != (target or time) or (one_sided and time != "hour"):
            figures.flag(
                f"these figures are in {time}s: see that capacities and their uses are all in {time}s"
            )


def _working_time(figures: Figures) -> str:
    if (time := time_in(" ".join(figures.top))) or figures.column != "amount":
        return time
    if time := time_in(" ".join(figures.bottom)):  # units an hour
        rates = figures.values
        figures.change(
            np.divide(1, rates, out=np.zeros(len(rates)), where=rates != 0), f"turned into {time}s a unit"
        )
    return time


def _named(said: Sequence[str], kinds: Mapping[str, tuple[str, ...]]) -> str:
    return next((name for word in said for name, spellings in kinds.items() if word in spellings), "")


def _check_sizes(every: list[Figures], item_units: Mapping[str, str]) -> None:
    """One item in tonnes here and in kilograms there."""
    listed = {fold(item): _named(tokens(unit), words.SIZES) for item, unit in item_units.items() if unit}
    sizes = {item: (size, "its list of items") for item, size in listed.items() if size}
    for figures in every:
        size = _named(figures.bottom if figures.is_money else figures.top, words.SIZES)
        if size and "item" in figures.part.table.columns:
            for item in pd.unique(figures.part.table["item"][figures.rows]):
                other, there = sizes.setdefault(fold(item), (size, figures.part.origin.name))
                if other != size:
                    both = f"{quoted(item)} is in {size} here and in {other} in {there}"
                    figures.flag(f"{both}, and nothing is converted: use one unit")
                    break


def _check_currencies(every: list[Figures]) -> None:
    priced = [(figures, sign) for figures in every if (sign := _named(figures.top, words.CURRENCIES))]
    for figures, sign in priced:
        if sign != priced[0][1]:
            both = f"this is in {sign} and {priced[0][0].part.origin.name} has {priced[0][1]}"
            figures.flag(f"{both}, and nothing is converted: use one currency")
