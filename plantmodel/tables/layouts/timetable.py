"""Finds the period that a label means: January is Jan, Week 5 is W05, and a date falls within its month."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.dates import (
    DAY,
    Span,
    is_monthly,
    is_within,
    month_count,
    months_on,
    numbered,
    settled_spans,
    spans,
)
from plantmodel.tables.layouts.parts import Part
from plantmodel.tables.layouts.phrases import time_in, tokens
from plantmodel.tables.text import fold, readings


class Timetable:
    def __init__(self, names: Sequence[str], heading: str = "") -> None:
        """`heading` stood over the names, and may say what they count or that they are the ends of weeks."""
        self.names, self._heading = list(dict.fromkeys(names)), heading
        self.by_fold = {fold(name): name for name in self.names}

    @cached_property
    def spans(self) -> dict[str, Span]:
        found = {name: both[0] for name, both in settled_spans(self.names).items() if len(both) == 1}
        days = sorted({span.start for span in found.values() if span.kind == "day"})
        if not days:
            return found
        ending = "ending" in tokens(self._heading) or any(
            fold(name).startswith(("we ", "w/e")) for name in found
        )
        if is_monthly(days) and (len(days) > 1 or days[0].day == 1):
            step = month_count(days[-1]) - month_count(days[-2]) if len(days) > 1 else 1
            ending = all((day + DAY).day == 1 for day in days)
            edges = [months_on(day, int(ending)) for day in days]
            edges = [months_on(edges[0], -step), *edges] if ending else [*edges, months_on(edges[-1], step)]
            kind = "month"
        else:
            last = (
                days[-1] - days[-2] if len(days) > 1 else DAY * (7 if time_in(self._heading) == "week" else 1)
            )
            edges = [day + DAY for day in (days[0] - last, *days)] if ending else [*days, days[-1] + last]
            kind = "day"
        widened = {day: Span(edges[k], edges[k + 1], kind) for k, day in enumerate(days)}
        return {name: widened[span.start] if span.kind == "day" else span for name, span in found.items()}

    @cached_property
    def step(self) -> str:
        """What one period is, such as 'month', or "" if nothing says."""
        if len(self.spans) == len(self.names) and self.names:
            days = [span.days for span in self.spans.values()]
            return next((t for t, size in words.DAYS_IN.items() if np.allclose(days, size, rtol=0.1)), "")
        counters = {(numbered(name) or ("?", 0))[0] or time_in(self._heading) for name in self.names}
        return next(iter(counters)) if len(counters) == 1 and counters <= words.DAYS_IN.keys() else ""

    @cached_property
    def _by_reading(self) -> dict[object, set[str]]:
        names: dict[object, set[str]] = defaultdict(set)
        for name in self.names:
            for reading in readings(name):
                names[reading].add(name)
        return names

    def written_otherwise(self, label: str) -> set[str]:
        """The periods that are the same number or the same date."""
        return {name for reading in readings(label) for name in self._by_reading.get(reading, ())}

    def counted(self, label: str, heading: str) -> set[str]:
        if not (count := numbered(label)):
            return set()
        counter, number = count[0] or time_in(heading), count[1]
        same = {
            name
            for name in self.names
            if (own := numbered(name)) and own[1] == number and (not count[0] or own[0] in ("", counter))
        }
        for name, span in self.spans.items() if not same and counter == self.step else ():
            if number == {"month": span.start.month, "week": (span.start + 3 * DAY).isocalendar().week}.get(
                counter
            ):
                same.add(name)
        return same

    def around(self, span: Span) -> set[str]:
        return {name for name, period in self.spans.items() if is_within(span, period)}


def place_in_periods(part: Part, timetable: Timetable) -> None:
    """Write each label as its period does. What is left is for the checking of names to refuse."""
    table = part.table
    codes, labels = pd.factorize(table["period"])
    odd = [label for label in labels if label and fold(label) not in timetable.by_fold]
    if not odd and part.plain:
        return
    meant, complaints = _match(odd, timetable, part)
    _remark(part, timetable, meant)
    if not part.plain:
        meant |= {
            label: timetable.by_fold[fold(label)] for label in labels if fold(label) in timetable.by_fold
        }
    table.columns["period"] = np.array([meant.get(label, label) for label in labels], object)[codes]
    if complaints:
        refused = np.array([label in complaints for label in labels], bool)[codes]
        first = refused & ~pd.Series(codes).duplicated().to_numpy()
        table.flag_all(first, "period", lambda row: complaints[labels[codes[row]]])
        table.keep(~refused)
        table.findings.unreadable.add(table.name)


def _match(labels: list[str], timetable: Timetable, part: Part) -> tuple[dict[str, str], dict[str, str]]:
    """The period of each label that has one, and what is wrong with those that cannot have one."""
    alike, dated = {label: timetable.written_otherwise(label) for label in labels}, settled_spans(labels)
    all_alike = all(len(names) == 1 for names in alike.values())
    meant, complaints = {}, {}
    year_of: dict[str, int] = {}
    for label in labels:
        around = set() if all_alike else {name for span in dated[label] for name in timetable.around(span)}
        names = around or alike[label] or timetable.counted(label, part.heading("period"))
        if len(dated[label]) > 1 and len(alike[label]) == 1 and all_alike and part.plain:
            continue  # a guess at the order of day and month, which gets its warning
        if len(names) == 1:
            name = meant[label] = min(names)
            if around and timetable.spans[name].yearless and not (span := dated[label][0]).yearless:
                if year_of.setdefault(name, span.start.year) != span.start.year:
                    complaints[label] = f"{quoted(name)} would stand for two years: give the periods theirs"
        elif names:
            cure = "the date as 2027-01-31" if len(dated[label]) > 1 else "it as the periods table does"
            either = " or ".join(quoted(name) for name in timetable.names if name in names)
            complaints[label] = f"{quoted(label)} is ambiguous: it may be {either}; write {cure}"
        elif timetable.spans and dated[label] and not dated[label][0].yearless:
            ends = f"{timetable.names[0]} to {timetable.names[-1]}"
            complaints[label] = (
                f"{quoted(label)} is within none of the periods, {ends}: remove it, or add one"
            )
    return meant, complaints


def _remark(part: Part, timetable: Timetable, meant: dict[str, str]) -> None:
    """Labels for less than their period, such as days in a month, make its quantities a sum."""
    for label, name in meant.items():
        period = timetable.spans.get(name)
        if period and any(span.days < 0.9 * period.days for span in spans(label)):
            if len(set(meant.values())) < len(meant) or not timetable.written_otherwise(label):
                part.adds = True
                part.remark(f"a date counts in the period that it falls within, as {label} does in {name}")
                return
    for label, name in list(meant.items())[:1]:
        part.remark(f"{label} is {name}" + ", and so on" * (len(meant) > 1))
