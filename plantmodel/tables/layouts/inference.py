"""Sites and periods that no table lists, gathered from the tables that name them."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from plantmodel.output.hints import nearest, quoted
from plantmodel.tables.findings import MOST_OF_A_KIND, Table
from plantmodel.tables.layouts.dates import MONTHS_IN, Span, is_monthly, month_count, numbered, settled_spans
from plantmodel.tables.layouts.phrases import key, time_in
from plantmodel.tables.schema import KIND_OF, TABLES
from plantmodel.tables.text import fold

Mention = tuple[Table, str, int]  # where a name is first written: a table, its column and a row
_CYCLES = {"month": 12, "quarter": 4, "week": 52}
_USUAL_STEPS = {"month": (3, 6, 12), "week": (2, 4), "year": (2, 5, 10)}
_CURE = "add a table 'periods' that lists them in order"


def mentions(tables: Sequence[Table], kind: str) -> dict[str, Mention]:
    found: dict[str, tuple[str, Mention]] = {}
    for table in tables:
        for column in TABLES[table.name].names if len(table) else ():
            if KIND_OF.get(column, column) == kind:
                codes, names = pd.factorize(table[column])
                rows = np.unique(codes, return_index=True)[1] if any(names) else np.zeros(len(names), int)
                for name, row in zip(names, rows, strict=True):
                    found.setdefault(fold(name), (name, (table, column, int(row))))
    return {name: mention for name, mention in found.values() if name}


def _flag(mention: Mention, message: str, warn: bool = False) -> None:
    table, column, row = mention
    table.flag(row, column, message, warn=warn)


def warn_of_twins(sites: dict[str, Mention], listed: Sequence[str]) -> None:
    """Without a table to check it against, a misspelt site would become one more."""
    earlier = list(listed)
    for name, mention in list(sites.items())[: 10 * MOST_OF_A_KIND]:
        others = [other for other in earlier if not _in_one_series(name, other)]
        same = next((other for other in others if key(other) == key(name)), None)
        if twin := same or nearest(name, others, cutoff=0.82) or _swapped(name, others):
            cure = "if they are one, spell them alike, and if not, list them in a table 'sites'"
            _flag(mention, f"{quoted(name)} and {quoted(twin)} are read as two sites: {cure}", warn=True)
        earlier.append(name)


def _swapped(name: str, others: list[str]) -> str | None:
    letters = sorted(fold(name))
    return next((o for o in others if len(o) == len(name) > 3 and sorted(fold(o)) == letters), None)


def _in_one_series(one: str, other: str) -> bool:
    """Such as Plant 1 and Plant 2, Depot A and Depot B, or DC North and DC South."""
    numbers = ["".join(filter(str.isdigit, name)).lstrip("0") for name in (one, other)]
    apart = set(fold(one).replace("-", " ").split()) ^ set(fold(other).replace("-", " ").split())
    compass = ("north", "south", "east", "west")
    marks = all(len(word) < 3 or (word.startswith(compass) and word.endswith(compass)) for word in apart)
    return numbers[0] != numbers[1] or (len(apart) == 2 and marks)


def periods_in_order(found: dict[str, Mention]) -> list[str] | None:
    """None, after an error, if the labels do not show what the periods are."""
    labels, first = list(found), next(iter(found.values()))
    dated = settled_spans(labels)
    counts = {label: count for label in labels if (count := numbered(label))}
    if all(dated.values()):
        if doubtful := [label for label in labels if len(dated[label]) > 1]:
            cure = f"write it as 2027-01-31, or {_CURE}"
            _flag(
                found[doubtful[0]], f"day and month of {quoted(doubtful[0])} may be either way round: {cure}"
            )
            return None
        return _dated(found, {label: both[0] for label, both in dated.items()})
    counters = {counter for counter, _ in counts.values()} - {""}
    if len(counts) == len(labels) and len(counters) < 2:
        table, _, row = first
        origin = table.origins[table.sheets[row]] if table.origins else None
        heading = (
            origin.headings[origin.positions["period"]] if origin and "period" in origin.positions else ""
        )
        counter = counters.pop() if counters else time_in(heading)
        return _in_sequence(found, {label: number for label, (_, number) in counts.items()}, counter, False)
    understood = [label for label in labels if dated[label] or label in counts]
    if len(labels) > 1 and 2 * len(understood) > len(labels):
        usual = dated if 2 * sum(map(bool, dated.values())) >= len(labels) else counts
        odd = next((label for label in labels if not usual.get(label)), labels[-1])
        other = next(label for label in labels if label != odd)
        _flag(found[odd], f"{quoted(odd)} is not a period like {quoted(other)}: mend it, or {_CURE}")
        return None
    if len(labels) > 1:
        order = ", ".join(labels[:6]) + ", ..." * (len(labels) > 6)
        _flag(first, f"the periods are taken in the order in which they appear ({order}): {_CURE}", warn=True)
    return labels


def _dated(found: dict[str, Mention], dated: dict[str, Span]) -> list[str] | None:
    named = {label: span for label, span in dated.items() if span.kind != "day"}
    days = {label: span.start for label, span in dated.items() if span.kind == "day"}
    across = [label for label in days if _is_heading(found[label])]
    kinds = list(dict.fromkeys(span.kind for span in named.values()))
    if len(kinds) > 1 or (
        kinds == ["month"] and across and not is_monthly([days[label] for label in across])
    ):
        one = next(iter(named))
        other = next(label for label in (*named, *across) if dated[label].kind != kinds[0])
        _flag(found[other], f"{quoted(other)} and {quoted(one)} are periods of different lengths: {_CURE}")
        return None
    if not named:
        return _days_in_order(found, days, across)
    kind = kinds[0]
    if kind == "month":  # dates across may run on past the months that are named
        named |= {label: dated[label] for label in across}
    yearless = any(span.yearless for span in named.values())
    if kind == "week":
        places = {label: span.start.toordinal() // 7 for label, span in named.items()}
    else:
        places = {label: month_count(span.start) // MONTHS_IN[kind] for label, span in named.items()}
    if yearless:
        years = {label: place for label, place in places.items() if not named[label].yearless}
        cycle = _CYCLES[kind]
        if {place % cycle for place in places.values()} == {place % cycle for place in years.values()}:
            return _in_sequence(found, years, kind, True)
        places = {label: place % cycle + 1 for label, place in places.items()}
    return _in_sequence(found, places, kind, not yearless, surely_cyclic=yearless)


def _is_heading(mention: Mention) -> bool:
    table, _, row = mention
    return bool(table.origins) and table.origins[table.sheets[row]].across == "period"


def _days_in_order(
    found: dict[str, Mention], days: dict[str, datetime.date], across: list[str]
) -> list[str] | None:
    """Dates are periods if they are evenly spaced. Others, such as those of orders, fall within them."""
    by_table: dict[int, list[str]] = {}
    for label in days:
        by_table.setdefault(id(found[label][0]), []).append(label)
    groups = [group for group in sorted(by_table.values(), key=len, reverse=True) if len(group) > 2]
    for labels in filter(None, (list(days), across, *groups)):
        dates = sorted({days[label] for label in labels})
        gaps = {(later - day).days for day, later in pairwise(dates)}
        if is_monthly(dates):
            return _in_sequence(found, {label: month_count(days[label]) for label in labels}, "month", True)
        if all(gap % 7 == 0 for gap in gaps):
            return _in_sequence(
                found, {label: days[label].toordinal() // 7 for label in labels}, "week", True
            )
        if gaps <= {1, 2, 3} and 1 in gaps:  # working days
            return _in_sequence(found, {label: dates.index(days[label]) for label in labels}, "day", True)
        if labels is across:
            return sorted(across, key=lambda label: days[label])
    cure = "add a table 'periods' that lists the months or weeks that they fall within"
    _flag(
        found[next(iter(days))], f"these dates are not evenly spaced, so they do not show the periods: {cure}"
    )
    return None


def _in_sequence(
    found: dict[str, Mention], places: dict[str, int], kind: str, fixed: bool, surely_cyclic: bool = False
) -> list[str]:
    """Unless their order is `fixed`, months and weeks may run on into the next year: Nov, Dec, Jan."""
    label_of: dict[int, str] = {}
    for label, place in places.items():
        label_of.setdefault(place, label)
    written, order = list(label_of), sorted(label_of)
    cycle = 0 if fixed else _CYCLES.get(kind, 0)
    cycle = max(cycle, order[-1]) if kind == "week" and cycle and order[-1] == 53 else cycle
    cycle = cycle if order[-1] <= cycle else 0
    turned = order[order.index(written[0]) :] + order[: order.index(written[0])]
    in_header = _is_heading(found[label_of[written[0]]]) and _is_heading(found[label_of[written[-1]]])
    if not fixed and written == turned and (len(order) == cycle or (in_header and (cycle or order[0] == 1))):
        order, cycle = written, cycle or order[-1]
    elif cycle and len(order) < cycle:
        gaps = [(place - order[k - 1]) % cycle for k, place in enumerate(order)]
        start = int(np.argmax(gaps))
        order = order[start:] + order[:start]
    elif surely_cyclic and written != order:
        message = f"the periods are taken to start with {quoted(label_of[order[0]])}: if they do not, {_CURE}"
        _flag(found[label_of[written[0]]], message, warn=True)
    for before, after in _gaps(order, cycle, kind):
        message = f"no period stands between {quoted(label_of[before])} and {quoted(label_of[after])}"
        _flag(found[label_of[after]], f"{message}, as no table names one: {_CURE}", warn=True)
    return [label_of[place] for place in order]


def _gaps(order: list[int], cycle: int, kind: str) -> Iterator[tuple[int, int]]:
    steps = [(after - before) % cycle if cycle else after - before for before, after in pairwise(order)]
    if len(steps) > 1 and len(set(steps)) == 1 and steps[0] in _USUAL_STEPS.get(kind, ()):
        return
    yield from [pair for pair, step in zip(pairwise(order), steps, strict=True) if step > 1][:3]
