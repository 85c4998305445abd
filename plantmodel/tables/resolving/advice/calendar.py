"""What the names of periods say: whether they are in the order of time, and how long each lasts."""

import datetime
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from plantmodel.tables.text import readings

_UNITS = {
    "day": "day|d",
    "week": "week|wk|w|cw|kw",
    "month": "month|mth|mo|m",
    "quarter": "quarter|qtr|q",
    "other": r"period|per|p|t(?!-)|year|yr|y|fy|hour|h|",
}
# The counts after which a number may start again.
_CYCLES = {"day": (7, 31, 366), "week": (53,), "month": (12,), "quarter": (4,), "other": (7, 13, 24, 53)}
_UNIT = "|".join(f"(?P<{unit}>{words})" for unit, words in _UNITS.items())
_YEAR = r"(?:19|20)\d\d|(?<=fy)\d\d"
_NUMBERED = re.compile(
    rf"(?:(?:fy ?)?(?P<year>{_YEAR})(?!\d)[\W_]*)?(?:{_UNIT})[\W_]*(?P<number>(?!0\d{{3}})\d{{1,9}})"
    rf"(?:[\W_]+(?:fy ?)?(?P<year_after>{_YEAR}|(?<=q\d\W)\d\d))?"
)
_DAY_AND_MONTH = re.compile(r"(\d\d?)\W(\d\d?)\W?")
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d(?:[ t]\d\d:\d\d(?::\d\d)?)?")
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_LEAP_YEAR, _MONTH, _MONTHS = 2000, 31, 12  # for counting the days of dates that have no year


def first_out_of_order(periods: Sequence[str]) -> int | None:
    """The first period that is earlier than the one before it, unless some reading has them all in order."""
    found = []
    for position in _steps_back([period.casefold() for period in periods]):
        if position is None:
            return None
        found.append(position)
    return max(found, default=None)


def unit_of(periods: Sequence[str]) -> str | None:
    """day, week, month or quarter, if the names tell."""
    labels = [period.casefold() for period in periods]
    if all(_WEEKDAY.match(label) for label in labels):
        return "day"
    if (numbered := _numbered(labels)) and numbered[0] != "other":
        return numbered[0]
    dates = _dates(labels) or _dates_without_year(labels) or []
    steps = [min(abs(b - a).days for a in one for b in other) for one, other in pairwise(dates)]
    for unit, days in (("day", (1,)), ("week", (7,)), ("month", range(28, 32)), ("quarter", range(89, 93))):
        if steps and min(steps) in days:
            return unit
    return None


def _steps_back(labels: list[str]) -> Iterator[int | None]:
    """For each way to read all the labels, where time first runs backwards."""
    if numbered := _numbered(labels):
        unit, years, numbers = numbered
        yield _first_fall(list(zip(years, numbers, strict=True)))
        if not any(years):
            yield from (_first_fall_round(numbers, cycle) for cycle in _CYCLES[unit] if max(numbers) <= cycle)
    if all(_TIMESTAMP.fullmatch(label) for label in labels):
        yield _first_fall(labels)
        return
    if dates := _dates(labels):
        yield _first_fall_of_any(dates)
    for months_and_days in _readings_without_year(labels, bool(dates)):
        days, year = [_MONTH * (month - 1) + day for month, day in months_and_days], _MONTH * _MONTHS
        # After Jan-27, Dec-26 is the month before, and not Boxing Day.
        if not dates or all(2 * (later - earlier) < year for earlier, later in pairwise(days)):
            yield _first_fall_round(days, year)


def _readings_without_year(labels: list[str], are_dates: bool) -> Iterator[list[tuple[int, int]]]:
    """The month and day of each label. 01-12 may be either way round, as well as a month of 2012."""
    if undated := _dates_without_year(labels):
        yield [(options[0].month, options[0].day) for options in undated]
    pairs = [(int(match[1]), int(match[2])) for match in map(_DAY_AND_MONTH.fullmatch, labels) if match]
    if are_dates and len(pairs) == len(labels):
        ways = (pairs, [(month, day) for day, month in pairs])
        yield from (way for way in ways if max(way)[0] <= _MONTHS)


def _numbered(labels: list[str]) -> tuple[str, list[int], list[int]] | None:
    """The unit, the years (or 0) and the numbers of labels such as 'week 5' and '2027-Q1'."""
    kinds, years, numbers = set(), [], []
    for label in labels:
        if not (match := _NUMBERED.fullmatch(label)):
            return None
        unit = next(unit for unit in _UNITS if match[unit] is not None)
        years.append(int(match["year"] or match["year_after"] or 0))
        numbers.append(int(match["number"]))
        kinds.add((unit, match[unit][:1], bool(years[-1])))
    return (kinds.pop()[0], years, numbers) if len(kinds) == 1 else None


def _dates(labels: list[str]) -> list[list[datetime.date]] | None:
    dates = []
    for label in labels:
        dates.append([reading for reading in readings(label) if isinstance(reading, datetime.date)])
        if not dates[-1]:
            return None
    return dates


def _dates_without_year(labels: list[str]) -> list[list[datetime.date]] | None:
    """Such as 'March' throughout, or '5 Jan' throughout."""
    shapes = {(bool(re.search("[a-z]", label)), bool(re.search(r"\d", label))) for label in labels}
    named = len(shapes) == 1 and shapes.pop()[0]
    return _dates([f"{label} {_LEAP_YEAR}" for label in labels]) if named else None


def _first_fall(times: Sequence[str] | Sequence[tuple[int, int]]) -> int | None:
    return _first_fall_of_any([[time] for time in times])


def _first_fall_of_any(times: list[list]) -> int | None:
    """Each time has one or more readings, as 01/02/2027 has."""
    now = min(times[0])
    for position, options in enumerate(times):
        if max(options) < now:
            return position
        now = min(option for option in options if option >= now)
    return None


def _first_fall_round(numbers: list[int], cycle: int) -> int | None:
    """Nov, Dec, Jan is in order: the count starts again once, by a short step, and stops before its start."""
    falls = [position for position in range(1, len(numbers)) if numbers[position] < numbers[position - 1]]
    if len(falls) == 1 and numbers[-1] < numbers[0]:
        step = numbers[falls[0]] + cycle - numbers[falls[0] - 1]
        return None if 2 * step <= cycle + 1 else falls[0]
    return min(falls, default=None)
