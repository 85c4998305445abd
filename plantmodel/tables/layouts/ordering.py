"""Puts periods that no table lists in order of time, and says where that order or a gap is in doubt."""

import datetime
from itertools import pairwise

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.layouts.dates import MONTHS_IN, Span, is_monthly, month_count, numbered, settled_spans
from plantmodel.tables.layouts.phrases import time_in
from plantmodel.tables.layouts.pieces import Mention

Found = dict[str, Mention]
_CYCLES = {"month": 12, "quarter": 4, "week": 52}
_USUAL_STEPS = {"month": (3, 6, 12), "week": (2, 4), "year": (2, 5, 10)}
_CURE = "add a table 'periods' that lists them in order"


def periods_in_order(found: Found, heading: str) -> list[str]:
    """None at all, after an error, if the labels do not show what the periods are."""
    labels, dated = list(found), settled_spans(found)
    if all(dated.values()):
        for label in (label for label in labels if len(dated[label]) > 1):
            cure = f"write it as 2027-01-31, or {_CURE}"
            found[label].flag(f"day and month of {quoted(label)} may be either way round: {cure}")
            return []
        return _dated(found, {label: both[0] for label, both in dated.items()})
    counts = {label: count for label in labels if (count := numbered(label))}
    counters = {counter for counter, _ in counts.values()} - {""}
    if len(counts) == len(labels) and len(counters) < 2:
        places = {label: number for label, (_, number) in counts.items()}
        return _in_sequence(found, places, counters.pop() if counters else time_in(heading), fixed=False)
    if len(labels) > 1 and 2 * sum(bool(dated[label]) or label in counts for label in labels) > len(labels):
        usual = {label for label in labels if dated[label]}
        usual = usual if 2 * len(usual) >= len(labels) else set(counts)
        odd = next((label for label in labels if label not in usual), labels[-1])
        other = next(label for label in labels if label != odd)
        found[odd].flag(f"{quoted(odd)} is not a period like {quoted(other)}: mend it, or {_CURE}")
        return []
    if len(labels) > 1:
        order = ", ".join(labels[:6]) + ", ..." * (len(labels) > 6)
        found[labels[0]].flag(f"the periods are taken in the order they appear ({order}): {_CURE}", warn=True)
    return labels


def _dated(found: Found, dated: dict[str, Span]) -> list[str]:
    named = {label: span for label, span in dated.items() if span.kind != "day"}
    days = {label: span.start for label, span in dated.items() if span.kind == "day"}
    if not named:
        return _days(found, days)
    first, across = next(iter(named)), [label for label in days if found[label].is_heading]
    kind = named[first].kind
    if kind == "month" and across and is_monthly([days[label] for label in across]):
        named, across = named | {label: dated[label] for label in across}, []
    others = [label for label, span in named.items() if span.kind not in (kind, "day")]
    for label in (*others, *(across if kind != "week" else ())):
        found[label].flag(f"{quoted(label)} and {quoted(first)} are periods of different lengths: {_CURE}")
        return []
    places = {label: _place(span.start, kind) for label, span in named.items()}
    with_years = {label: place for label, place in places.items() if not named[label].yearless}
    if len(with_years) < len(places):
        cycle = _CYCLES[kind]
        if {place % cycle for place in places.values()} != {place % cycle for place in with_years.values()}:
            return _in_sequence(found, {label: at % cycle + 1 for label, at in places.items()}, kind, False)
    return _in_sequence(found, with_years, kind, fixed=True)


def _place(day: datetime.date, kind: str) -> int:
    return day.toordinal() // 7 if kind == "week" else month_count(day) // MONTHS_IN[kind]


def _days(found: Found, days: dict[str, datetime.date]) -> list[str]:
    """Dates are periods if they are evenly spaced. Others, such as those of orders, fall within them."""
    across = [label for label in days if found[label].is_heading]
    by_table: dict[int, list[str]] = {}
    for label in days:
        by_table.setdefault(id(found[label].table), []).append(label)
    groups = [group for group in sorted(by_table.values(), key=len, reverse=True) if len(group) > 2]
    for labels in filter(None, (list(days), across, *groups)):
        dates = sorted({days[label] for label in labels})
        gaps = {(later - day).days for day, later in pairwise(dates)}
        if kind := "month" if is_monthly(dates) else "week" if all(gap % 7 == 0 for gap in gaps) else "":
            return _in_sequence(found, {label: _place(days[label], kind) for label in labels}, kind, True)
        if labels is across or (gaps <= {1, 2, 3} and 1 in gaps):  # working days
            label_of = {days[label]: label for label in reversed(labels)}
            return [label_of[day] for day in dates]
    cure = "add a table 'periods' that lists the months or weeks that they fall within"
    found[next(iter(days))].flag(
        f"these dates are not evenly spaced, so they do not show the periods: {cure}"
    )
    return []


def _in_sequence(found: Found, places: dict[str, int], kind: str, fixed: bool) -> list[str]:
    """Unless their order is `fixed`, months and weeks may run on into the next year: Nov, Dec, Jan."""
    label_of: dict[int, str] = {}
    for label, place in places.items():
        label_of.setdefault(place, label)
    written, order = list(label_of), sorted(label_of)
    cycle = 0 if fixed else 53 if (kind, order[-1]) == ("week", 53) else _CYCLES.get(kind, 0)
    cycle = cycle if order[0] > 0 and order[-1] <= cycle else 0
    start = order.index(written[0])
    in_header = all(found[label].is_heading for label in label_of.values())
    if not fixed and written == order[start:] + order[:start] and (in_header or len(order) == cycle):
        order, cycle = written, cycle or (order[-1] if start else 0)
    elif len(order) < cycle:
        start = int(np.argmax([(place - order[k - 1]) % cycle for k, place in enumerate(order)]))
        order = order[start:] + order[:start]
    elif cycle and written != order:
        message = f"the periods are taken to start with {quoted(label_of[order[0]])}: if they do not, {_CURE}"
        found[label_of[written[0]]].flag(message, warn=True)
    for before, after in _gaps(order, cycle, kind)[:3]:
        message = f"no period stands between {quoted(label_of[before])} and {quoted(label_of[after])}"
        found[label_of[after]].flag(f"{message}, as no table names one: {_CURE}", warn=True)
    return [label_of[place] for place in order]


def _gaps(order: list[int], cycle: int, kind: str) -> list[tuple[int, int]]:
    steps = [(after - before) % cycle if cycle else after - before for before, after in pairwise(order)]
    if len(steps) > 1 and len(set(steps)) == 1 and steps[0] in _USUAL_STEPS.get(kind, ()):
        return []
    return [pair for pair, step in zip(pairwise(order), steps, strict=True) if step > 1]
