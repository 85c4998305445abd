"""Periods as real dates: only if every label is a day, or every label a month, and can be read in one way."""

import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

from plantmodel.tables.text import MONTHS

_YEAR, _MONTH, _NAME = "(?P<year>[0-9]{4})", "(?P<month>[0-9]{2})", "(?P<month>[a-z]+)"
_DAY = "(?P<day>[0-9]{1,2})"
_SPELLINGS = {
    "yyyy\\-mm\\-dd": (
        f"{_YEAR}-{_MONTH}-{_DAY}",
        f"{_DAY}[ -]{_NAME}[ -]{_YEAR}",
        f"{_NAME} {_DAY},? {_YEAR}",
    ),
    "mmm\\ yyyy": (f"{_YEAR}-{_MONTH}", f"{_NAME}[ -]{_YEAR}"),
}
_DAY_ZERO = datetime.date(1899, 12, 30)
_FIRST_DAY = datetime.date(1900, 3, 1)  # before it, spreadsheets differ by a day


class Dates(NamedTuple):
    serials: dict[str, float]  # by label, the days since Excel's day zero
    format: str


def period_dates(labels: Sequence[str]) -> Dates | None:
    for number_format, spellings in _SPELLINGS.items():
        serials = {label: serial for label in labels if (serial := _serial(label, spellings))}
        if len(set(serials.values())) == len(labels):
            return Dates(serials, number_format)
    return None


def _serial(label: str, spellings: Sequence[str]) -> float | None:
    for spelling in spellings:
        if match := re.fullmatch(spelling, label.lower()):
            month, day = MONTHS.get(match["month"], match["month"]), match.groupdict().get("day", "1")
            try:
                date = datetime.date(int(match["year"]), int(month), int(day))
            except ValueError:
                return None
            return float((date - _DAY_ZERO).days) if date >= _FIRST_DAY else None
    return None
