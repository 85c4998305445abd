"""Periods that are written in two pieces: a year beside or above the month, or a measure above the months."""

from dataclasses import replace

import numpy as np
import pandas as pd

from plantmodel.tables.layouts.dates import numbered, spans
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.phrases import key, time_in
from plantmodel.tables.text import each_text, fold, tidy


def _year(text: str) -> int | None:
    return next((span.start.year for span in spans(text) if span.kind == "year"), None)


def _with_year(label: str, year: int | None, heading: str = "") -> str:
    counter, number = numbered(label) or ("?", 0)
    if year and any(span.yearless for span in spans(label)):
        return f"{label} {year}"
    if year and (counter or time_in(heading)) in ("month", "week"):
        return f"{year}-{'W' * ((counter or time_in(heading)) == 'week')}{number:02}"
    return label


def find_year_column(draft: Draft, known: Known) -> None:
    """It counts unless it is the same throughout and the periods are listed without it."""
    years = next((column for column in draft.loose if key(column.heading) == "year"), None)
    if not years or not years.texts or not all(map(_year, years.texts)) or not draft.has("period"):
        return
    column = draft.taken.get("period")
    labels, heading = (column.texts, column.heading) if column else ([each.name for each in draft.matrix], "")
    if len(years.texts) > 1 or not all(fold(label) in known.listed("period") for label in labels):
        if any(_with_year(label, _year(years.texts[0]), heading) != label for label in labels):
            draft.years = years
            draft.loose.remove(years)
            draft.remarks.append(f"{years.heading} gives the year of each period")


def with_years(labels: np.ndarray, years: np.ndarray, heading: str) -> np.ndarray:
    codes, pairs = pd.MultiIndex.from_arrays([each_text(labels), each_text(years)]).factorize()
    return np.array([_with_year(label, _year(year), heading) for label, year in pairs], object)[codes]


def read_band(draft: Draft) -> None:
    """A label in the line above the header holds for the columns from there to the next label."""
    if not draft.sheet.above or draft.strict or not draft.across:
        return
    line, row = draft.sheet.above[-1]
    texts = [
        tidy(row[each.column.position]) if each.column.position < len(row) else "" for each in draft.matrix
    ]
    if not texts[0]:
        return
    labels = [texts[k] for k in np.maximum.accumulate([k if text else 0 for k, text in enumerate(texts)])]
    meant = {label: draft.meanings(label) for label in labels}
    values = {label: [name for name in meant[label][0] if name in draft.schema.values] for label in meant}
    if draft.across == "period" and len(meant) > 1 and all(map(_year, meant)):
        names = [
            _with_year(each.name, _year(label), "month")
            for each, label in zip(draft.matrix, labels, strict=True)
        ]
        draft.matrix = [replace(each, name=name) for each, name in zip(draft.matrix, names, strict=True)]
        draft.remarks.append(f"line {line} gives the years")
    elif all(values.values()) and not draft.measure:
        for k, label in enumerate(labels):
            draft.matrix[k] = replace(draft.matrix[k], measure=values[label][0])
            draft.matrix[k].column.unit = draft.matrix[k].column.unit or meant[label][1]
