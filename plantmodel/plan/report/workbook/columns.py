"""Columns of names, periods and figures, each with the number format and the width that its cells need."""

import math

import numpy as np
import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.plan.report.workbook.dates import Dates
from plantmodel.plan.report.workbook.sheets import Column, heading_of, letters
from plantmodel.plan.report.workbook.styles import FIGURE, MARGIN, NAME
from plantmodel.tables.text import as_text, distinct

HUGE = 1e12  # from here on a figure is shown with an exponent
PER_CENT, DATE_WIDTH = "0.0%", 11
_MOST_DECIMALS, _WIDEST_NAME, _WIDEST_HEADING = 8, 44, 40
_FILTER = 3.5  # the room that a filter's button takes, in digits


def name_column(heading: str, cells: pd.Series) -> Column:
    codes, values = distinct(np.asarray(cells, object))
    texts = np.array([as_text(value) for value in values], object)
    longest = max(map(letters, texts), default=0)
    width = max(1.08 * min(longest, _WIDEST_NAME) + 2.5, 1.1 * letters(heading) + _FILTER + 1)
    style = NAME._replace(wrap=longest > _WIDEST_NAME)
    return Column(heading_of(heading, style), codes, texts, [style], width)


def period_column(heading: str, cells: pd.Series, dates: Dates | None) -> Column:
    column = name_column(heading, cells)
    if dates is None:
        return column
    serials = np.array([dates.serials.get(label, np.nan) for label in column.values])
    width = max(DATE_WIDTH + 2, 1.1 * letters(heading) + _FILTER + 1)
    return column._replace(values=serials, styles=[NAME._replace(format=dates.format)], width=width)


def figure_column(heading: str, figures: Floats, number_format: str = "", width: float = 0) -> Column:
    """Unless they are given, the format and the width suit these figures."""
    codes, values = pd.factorize(figures)
    if not number_format:
        places = decimals(figures, 4)
        number_format, width = fixed(places), figure_width(values, places)
    style = FIGURE._replace(format=";".join(part + MARGIN for part in number_format.split(";")))
    return Column(heading_of(heading, style), codes, values, [style], max(width, heading_width(heading)))


def heading_width(heading: str) -> float:
    """A long one wraps between its words."""
    whole, longest = letters(heading), max(map(letters, heading.split()), default=0)
    return 1.1 * min(whole if whole <= 12 else max(longest, whole / 2 + 1), _WIDEST_HEADING) + _FILTER


def decimals(figures: Floats, digits: int) -> int:
    """Enough for so many digits of the typical figure, and for one digit of all but the smallest tenth."""
    sizes = abs(figures[(figures != 0) & (abs(figures) < HUGE)])
    if not len(sizes):
        return 0
    small, typical = np.floor(np.log10(np.quantile(sizes, [0.1, 0.5], method="lower")))
    most = int(np.clip(max(digits - 1 - typical, -small), 0, _MOST_DECIMALS))
    enough = (k for k in range(most) if np.allclose(sizes.round(k), sizes, rtol=1e-9, atol=0))
    return next(enough, most)


def fixed(places: int, zero: str = "0") -> str:
    """A true zero has no decimals, which tells it from a figure that is too small to show."""
    digits = "#,##0" + "." * bool(places) + "0" * places
    padding = "_." * bool(places) + "_0" * places if zero == "0" else ""
    return f"{digits};\\-{digits};{zero}{padding}"


def figure_width(figures: Floats, places: int) -> float:
    sizes = abs(figures[np.isfinite(figures)])
    widest = letters(f"-{sizes[sizes < HUGE].max(initial=0):,.{places}f}")
    return math.ceil(max(widest, letters("-1.00E+12") * bool((sizes >= HUGE).any()), 5) + _FILTER)
