"""What the label of a period says about time: a day, a week, a month, a quarter, a year or a number."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from plantmodel.tables.text import MONTHS, fold, readings

NO_YEAR = 4  # stands in for the year of 'Jan' and 'Q1'
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
DAY = datetime.timedelta(1)
_LAST_OF_A_YEAR = (12, 13, 52, 53)
_YEAR = r"(?:fy ?)?(?P<year>(?:19|20|21)[0-9]{2})"
_SHORT_YEAR = r"(?:fy ?)?(?P<year>(?:19|20|21)?[0-9]{2})"
_GAP = r"[-/.' \u2019]*"
_WEEK = r"(?:w|wk|cw|kw|week) ?(?P<week>[0-9]{1,2})"
_PATTERNS = [
    re.compile(pattern)
    for pattern in (
        rf"(?P<month>[a-z]+)\.?(?:{_GAP}{_SHORT_YEAR})?",
        rf"{_YEAR}{_GAP}(?:m|(?=[a-z]))(?P<month>[0-9]{{1,2}}|[a-z]+)",
        rf"{_YEAR}{_GAP}(?P<month>[a-z]+)",
        rf"q(?P<quarter>[1-4])(?:{_GAP}{_SHORT_YEAR})?",
        rf"{_YEAR}{_GAP}q(?P<quarter>[1-4])",
        rf"{_YEAR}{_GAP}{_WEEK}",
        rf"{_WEEK}[-/.' ]+{_YEAR}",
        _YEAR,
    )
]
_COUNTERS = {
    **dict.fromkeys(("w", "wk", "cw", "kw", "week"), "week"),
    **dict.fromkeys(("m", "mo", "month"), "month"),
    **dict.fromkeys(("q", "quarter"), "quarter"),
    **dict.fromkeys(("y", "yr", "fy", "year"), "year"),
    **dict.fromkeys(("d", "day"), "day"),
    **dict.fromkeys(("p", "t", "per", "period"), "period"),
}


@dataclass(frozen=True, order=True)
class Span:
    start: datetime.date
    end: datetime.date  # the first day after it
    kind: str

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def yearless(self) -> bool:
        return self.start.year == NO_YEAR


def months_on(day: datetime.date, months: int) -> datetime.date:
    """The first of the month that is so many later."""
    year, month = divmod(month_count(day) + months, 12)
    return datetime.date(year, month + 1, 1)


def month_count(day: datetime.date) -> int:
    return 12 * day.year + day.month - 1


@lru_cache(4096)
def spans(label: str) -> tuple[Span, ...]:
    """Two, if day and month may be either way round."""
    label = re.sub(r"^w/?[ce]\.? |[ t][0-9]{1,2}:[0-9]{2}[0-9:.]*( ?[ap]m|z)?$", "", fold(label))
    for pattern in _PATTERNS:
        if match := pattern.fullmatch(label):
            with suppress(ValueError):
                return (_named_span(match.groupdict()),)
    days = sorted(day for day in readings(label) if isinstance(day, datetime.date) and 1900 < day.year < 2200)
    if len(re.split(r"[-/., ]+", label)) == 2:
        return tuple(Span(day, months_on(day, 1), "month") for day in days)
    return tuple(Span(day, day + DAY, "day") for day in days)


def _named_span(parts: dict[str, str]) -> Span:
    year = int(parts["year"]) + 2000 * (len(parts["year"]) == 2) if parts["year"] else NO_YEAR
    if "week" in parts:
        monday = datetime.date.fromisocalendar(year, int(parts["week"]), 1)
        return Span(monday, monday + 7 * DAY, "week")
    kind = next((kind for kind in ("month", "quarter") if kind in parts), "year")
    count = int(MONTHS.get(parts[kind], parts[kind])) if kind != "year" else 1
    start = datetime.date(year, (count - 1) * MONTHS_IN[kind] + 1, 1)
    return Span(start, months_on(start, MONTHS_IN[kind]), kind)


def settled_spans(labels: Iterable[str]) -> dict[str, tuple[Span, ...]]:
    """Dates that stand together have day and month in the same order, which one such as 25/03 shows."""
    found = {label: spans(label) for label in labels}
    leading = {label: re.match(r"([0-9]{1,2})[-/.][0-9]{1,2}[-/.]", label) for label in found}
    first = {label: int(match[1]) for label, match in leading.items() if match and found[label]}
    sure = {label: found[label][0].start for label in first if len(found[label]) == 1}
    day_first = {first[label] == day.day for label, day in sure.items() if day.day != day.month}
    if not day_first and len(first) > 2:  # 01/01, 01/02 and 01/03 are the firsts of months
        firsts = all(any(span.start.day == 1 for span in found[label]) for label in first)
        day_first = {set(first.values()) == {1}} if firsts else set()
    if len(day_first) == 1:
        part = "day" if True in day_first else "month"
        for label, number in first.items():
            found[label] = tuple(span for span in found[label] if getattr(span.start, part) == number)
    return found


def numbered(label: str) -> tuple[str, int] | None:
    """('week', 5) for 'Wk 05', and ('', 5) for '5'."""
    match = re.fullmatch(r"([^\W\d_]*)[-_.# ]*([0-9]{1,9})", fold(label))
    return (_COUNTERS.get(match[1], match[1]), int(match[2])) if match else None


def looks_like_a_period(label: str) -> bool:
    counter, _ = numbered(label) or (None, 0)
    return counter in _COUNTERS.values() or any(counter != "" or span.kind == "year" for span in spans(label))


def are_counted(numbers: list[int]) -> bool:
    """Such as 1, 2, 3, or 51, 52, 1."""
    steps = [
        after == before + 1 or (after == 1 and before in _LAST_OF_A_YEAR)
        for before, after in pairwise(numbers)
    ]
    return bool(steps) and all(steps)


def is_monthly(days: list[datetime.date]) -> bool:
    """Whether all are the same day of their months, or all the last."""
    return len({day.day for day in days}) == 1 or all((day + DAY).day == 1 for day in days)


def is_within(span: Span, period: Span) -> bool:
    last = span.start if span.kind == "week" else span.end - DAY  # a week goes by its first day
    if not (span.yearless or period.yearless):
        return period.start <= span.start and last < period.end
    if period.start.day != 1 or period.end.day != 1:
        return False
    months = {count % 12 for count in range(month_count(period.start), month_count(period.end))}
    return months.issuperset(count % 12 for count in range(month_count(span.start), month_count(last) + 1))
