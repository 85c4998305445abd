"""Slips in the periods table: time that runs backwards, lengths that multiply totals, and interest rates."""

import re

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.calendar import first_out_of_order, unit_of
from plantmodel.tables.resolving.advice.review import Review, filled, warn
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.schema import DISCOUNT

_LIKE_A_RATE = 0.25  # no plan counts all its periods for so little, and few interest rates are higher
_WEEKS_OF_A_MONTH = (4, 5)
_DAYS = [7, 14, *range(18, 24), *range(28, 32), *range(60, 67), *range(89, 93), 365, 366]  # all, or working
_SHIFT_HOURS, _WORKING_MONTH = (8, 16, 24), 20  # hours of a day, and days
_HOURS = [168, *range(144, 185, 8), *range(672, 745), *range(2160, 2209), 8760, 8784]
_TYPED_DECIMALS, _ROUNDING = 3, 1e-12
_PER_TIME = re.compile(r"(/ ?|\bper )(d|day|h|hr|hour|wk|week)\b", re.IGNORECASE)
_FIGURES = {
    "sell": ("demand", "max", "min"),
    "capacity": ("capacity",),
    "buy": ("max", "min"),
    "processes": ("max", "min"),
    "lanes": ("max", "min"),
}


def advise(review: Review) -> None:
    table = review.tables["periods"]
    if not len(table):
        return
    _order(table)
    _lengths(review)
    given = np.flatnonzero(filled(table, "discount"))
    if (table["discount"][given] <= _LIKE_A_RATE).all():
        warn(table, given[:1], "discount", f"these discounts look like rates{DISCOUNT.hint}")


def _order(table: Table) -> None:
    if row := first_out_of_order(table["period"].tolist()):
        earlier, later = quoted(table["period"][row]), quoted(table["period"][row - 1])
        message = f"{earlier} is listed after {later}, so stock is carried back in time"
        warn(table, [row], "period", f"{message}: list the periods from first to last")


def _lengths(review: Review) -> None:
    table = review.tables["periods"]
    rows = np.flatnonzero(filled(table, "length"))
    lengths = table["length"][rows]
    if (
        review.setting("figures")
        or not len(rows)
        or not _count_days_or_hours(lengths, table["period"].tolist())
    ):
        return
    if any(_PER_TIME.search(unit) for unit in set(review.tables["items"]["unit"])):
        return
    if total := _a_total(review, lengths):
        source, row, column = total
        period = source.codes["period"][row]
        length = lengths[0] if period == BLANK else review.grids["periods"]["length"][period, 0]
        sheet = source.origins[source.sheets[row]].name if source.origins else source.name
        message = (
            f"figures are multiplied by these lengths, so the {column} of {source[column][row]:,g} in "
            f"{sheet} (line {source.lines[row]}) counts as {source[column][row] * length:,.0f}: if they are "
            "totals for the period, write figures = amounts in settings; if not, write figures = rates"
        )
        warn(table, rows[:1], "length", message)


def _count_days_or_hours(lengths: np.ndarray, periods: list[str]) -> bool:
    if np.median(lengths) < min(_WEEKS_OF_A_MONTH):
        return False
    usual = np.isin(lengths, _DAYS).all() or np.isin(lengths, _HOURS).all()
    return bool(usual or set(lengths) == set(_WEEKS_OF_A_MONTH)) or unit_of(periods) not in (None, "day")


def _a_total(review: Review, lengths: np.ndarray) -> tuple[Table, int, str] | None:
    """A figure that is given period by period, or a capacity that is all the hours of a period.

    A rate looks otherwise: one figure for periods of all lengths, or a quotient with endless decimals.
    """
    for name, columns in _FIGURES.items():
        table = review.tables[name]
        for column in columns:
            figures = table[column]
            rows = np.flatnonzero((table.codes["period"] != BLANK) & (figures > 0) & np.isfinite(figures))
            if not np.allclose(figures[rows], figures[rows].round(_TYPED_DECIMALS), rtol=_ROUNDING, atol=0):
                continue
            subject = group(*(codes[rows] for key, codes in table.codes.items() if key != "period"))[0]
            rows = rows[2 * np.bincount(subject)[subject] > len(review.names.of["period"])]
            if len(rows):
                return table, rows[0], column
    capacity = review.tables["capacity"]
    hours = np.append(
        np.outer(np.append(lengths, _WORKING_MONTH), _SHIFT_HOURS), np.intersect1d(lengths, _HOURS)
    )
    rows = np.flatnonzero(np.isin(capacity["capacity"], hours))
    return (capacity, rows[0], "capacity") if len(rows) else None
