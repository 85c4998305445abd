"""Which sheets a plan's workbook has, and in what order."""

from collections.abc import Iterator
from dataclasses import replace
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
from plantmodel.plan.report.workbook.summary import summary_sheet
from plantmodel.plan.results.solved import PLAN_TABLES, RANGED


def save_workbook(plan: ExplainedResults, archive: Archive, path: Path) -> None:
    """With a summary of the sheets that the archive has. The long tables come last."""
    sheets = sorted(archive.sheets, key=lambda sheet: not sheet.tab)
    archive.add([summary := summary_sheet(plan, sheets)])
    archive.save([summary, *sheets], path)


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
