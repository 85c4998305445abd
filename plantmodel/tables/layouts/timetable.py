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
            days = [(span.end - span.start).days for span in self.spans.values()]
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
        return {name for name, period in self.spans.items() if _within(span, period)}


def _within(span: Span, period: Span) -> bool:
    last = span.start if span.kind == "week" else span.end - DAY  # a week goes by its first day
    if not (span.yearless or period.yearless):
        return period.start <= span.start and last < period.end
    if period.start.day != 1 or period.end.day != 1:
        return False
    months = {count % 12 for count in range(month_count(period.start), month_count(period.end))}
    return months.issuperset(count % 12 for count in range(month_count(span.start), month_count(last) + 1))


def place_in_periods(part: Part, timetable: Timetable) -> None:
    """Write each label as its period does. What is left is for the checking of names to refuse."""
    table = part.table
    codes, labels = pd.factorize(table["period"])
    odd = [label for label in labels if label and fold(label) not in timetable.by_fold]
    if not odd and part.plain:
        return
    meant = {} if part.plain else {label: timetable.by_fold.get(fold(label), label) for label in labels}
    alike = {label: timetable.written_otherwise(label) for label in odd}
    all_alike = all(len(names) == 1 for names in alike.values())
    dated, complaints, inside, years = settled_spans(odd), {}, [], defaultdict(set)
    for label in odd:
        around = [] if all_alike else [timetable.around(span) for span in dated[label]]
        names = set().union(*around) or alike[label] or timetable.counted(label, part.heading("period"))
        if len(dated[label]) > 1 and len(alike[label]) == 1 and (part.plain or len(names) > 1):
            continue  # a guess at the order of day and month, which gets its warning
        if len(names) == 1:
            name = meant[label] = names.pop()
            period = timetable.spans.get(name)
            if dated[label] and period and not all_alike:
                span = dated[label][0]
                inside += [label] if span.end - span.start < (period.end - period.start) * 0.9 else []
                years[name] |= {span.start.year} if period.yearless and not span.yearless else set()
                if len(years[name]) > 1:
                    complaints[label] = (
                        f"{quoted(name)} stands here for two years: give the periods their years"
                    )
        elif names and len(alike[label]) < 2:
            either = " or ".join(map(quoted, sorted(names)))
            cure = (
                "write the date as 2027-01-31"
                if len(dated[label]) > 1
                else "write it as the periods table does"
            )
            complaints[label] = f"{quoted(label)} is ambiguous: it may be {either}; {cure}"
        elif not names and timetable.spans and spans(label) and not dated[label][0].yearless:
            ends = f"{timetable.names[0]} to {timetable.names[-1]}"
            complaints[label] = (
                f"{quoted(label)} falls within none of the periods, {ends}: remove it, or add a period"
            )
    if complaints:
        refused = np.isin(codes, [k for k, label in enumerate(labels) if label in complaints])
        first = refused & ~pd.Series(codes).duplicated().to_numpy()
        table.flag_all(first, "period", lambda row: complaints[table["period"][row]])
    table.columns["period"] = np.array([meant.get(label, label) for label in labels], object)[codes]
    if complaints:
        table.keep(~refused)
    if inside:
        part.adds = True
        part.remark(f"dates count in the period that they fall within ({inside[0]} in {meant[inside[0]]})")
    elif respelt := [
        f"{label} is {meant[label]}" for label in odd if label in meant and meant[label] != label
    ]:
        part.remark(respelt[0] + ", and so on" * (len(respelt) > 1))
