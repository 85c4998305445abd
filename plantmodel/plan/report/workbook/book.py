"""Which sheets a plan's workbook has, and in what order."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from efi import Status
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.statements import unranged
from plantmodel.plan.report.workbook.archive import Archive
from plantmodel.plan.report.workbook.dates import period_dates
from plantmodel.plan.report.workbook.grid_sheets import grid_sheet
from plantmodel.plan.report.workbook.grids import plan_grids
from plantmodel.plan.report.workbook.long_tables import long_sheets
from plantmodel.plan.report.workbook.sensitivity import sensitivity_sheet
from plantmodel.plan.report.workbook.sheets import Sheet
from plantmodel.plan.report.workbook.summary import SUMMARY, summary_sheet
from plantmodel.plan.results.solved import PLAN_TABLES, RANGED


@contextmanager
def packing(plan: ExplainedResults, sheets: list[Sheet]) -> Iterator[Callable[[Path], None]]:
    """Yields the function that saves them after a summary. They are packed during the block."""
    with Archive(SUMMARY) as archive:
        sheets = archive.add(sorted(sheets, key=lambda sheet: not sheet.tab))  # the long tables come last
        yield partial(archive.save, [*archive.add([summary_sheet(plan, sheets)]), *sheets])


def sheets_without_ranges(plan: ExplainedResults) -> Iterator[Sheet]:
    for grid in plan_grids(plan):
        yield grid_sheet(grid, plan.plant)
    dates = period_dates(plan.plant.periods)
    for name in PLAN_TABLES:
        if name not in ("balances", RANGED):  # the first is a grid
            yield from long_sheets(name, getattr(plan, name), dates)


def ranged_sheets(plan: ExplainedResults, variables: pd.DataFrame) -> Iterator[Sheet]:
    dates = period_dates(plan.plant.periods)
    for part, sheet in enumerate(long_sheets(RANGED, plan._filed_values, dates)):
        yield replace(sheet, left_out="" if part else unranged(plan))
    yield sensitivity_sheet(plan, variables, dates)


def failure_sheets(plan: ExplainedResults) -> Iterator[Sheet]:
    remedies = {"remedies": plan.remedies} if plan.status == Status.infeasible else {}
    for name, table in (remedies | plan.tables()).items():
        yield from long_sheets(name, table, period_dates(plan.plant.periods))
