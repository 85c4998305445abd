"""The plan's tables as sheets, under their own names and headings, with a line to a row."""

from collections.abc import Iterator

import pandas as pd

from plantmodel.plan.report.workbook.columns import PER_CENT, figure_column, name_column, period_column
from plantmodel.plan.report.workbook.dates import Dates
from plantmodel.plan.report.workbook.sheets import Column, Sheet, frozen_names, headed
from plantmodel.tables.files.writing import SHEET_ROWS

# The workbook is for reading, so it leaves out the lines in which these are zero. The CSV files have them.
_LEVELS = dict.fromkeys(("production", "purchases", "sales", "shipments", "blending"), "rate")
_LEVELS |= {"stocks": "stock", "expansion": "added", "setups": "on", "starts": "started", "pools": "amount"}
_MISSES = ("short", "delivered", "owed", "below_safety")  # which keep a line all the same
_PERIODS, _SHARES = ("period", "ready"), ("utilisation", "share")
_ABOUT = {
    "costs": "The objective by category and name",
    "bottlenecks": "Every maximum that holds the plan back, the most costly first",
    "production": "Each process that runs, with its cost",
    "purchases": "Each purchase, with its price and cost",
    "sales": "Each sale, with its demand, shortfall and revenue",
    "shipments": "Each shipment, with its cost",
    "stocks": "Each closing stock, with its cost",
    "blending": "Each component of each blend",
    "setups": "Each flow that is switched on, with its set-up time and fixed cost",
    "starts": "Each start of a process",
    "openings": "Equipment that is open or closed, with its fixed cost",
    "arrivals": "What was on its way when the plan began",
    "pools": "What each pool holds",
    "qualities": "The qualities of each blend, beside its specs",
    "utilisation": "The capacity, use and marginal value of equipment",
    "expansion": "Capacity that is added, with its cost",
    "limits": "The level of each limit, beside its min and max",
    "materials": "Where each item comes from and goes to, over all periods",
    "prices": "What one more unit of each item is worth",
    "marginal_values": "Every marginal value, with the range over which it holds",
    "remedies": "Changes that would give a plan. Each way is enough by itself",
    "relief": "Those changes, period by period",
    "conflict": "Conditions that cannot all hold",
    "loop": "Flows that make money without limit",
}


def long_sheets(name: str, table: pd.DataFrame, dates: Dates | None) -> Iterator[Sheet]:
    """A table that is too long for one sheet continues on the next."""
    if name in _LEVELS:
        table = table[(table.filter([_LEVELS[name], *_MISSES]) != 0).any(axis=1)]
    for part, first in enumerate(range(0, len(table), SHEET_ROWS - 1), start=1):
        lines = table.iloc[first : first + SHEET_ROWS - 1]
        columns = [_column(heading, cells, dates) for heading, cells in lines.items()]
        names = next((k for k, heading in enumerate(lines) if _is_figure(lines[heading])), 0)
        yield Sheet(
            name if part == 1 else f"{name} {part}",
            _ABOUT[name] if part == 1 else f"Continues {name}",
            headed(columns),
            [column.width for column in columns],
            columns,
            frozen=frozen_names(columns, names),
        )


def _is_figure(cells: pd.Series) -> bool:
    return cells.dtype.kind in "fiu"


def _column(heading: str, cells: pd.Series, dates: Dates | None) -> Column:
    if _is_figure(cells):
        return figure_column(heading, cells.to_numpy(float), PER_CENT if heading in _SHARES else "")
    return period_column(heading, cells, dates) if heading in _PERIODS else name_column(heading, cells)
