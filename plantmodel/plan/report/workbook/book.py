"""Which sheets a plan's workbook has, and in what order they are made and shown."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from efi import Status
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.workbook.archive import Archive
from plantmodel.plan.report.workbook.dates import period_dates
from plantmodel.plan.report.workbook.grid_sheets import grid_sheet
from plantmodel.plan.report.workbook.grids import plan_grids
from plantmodel.plan.report.workbook.long_tables import long_sheets
from plantmodel.plan.report.workbook.sensitivity import sensitivity_sheet, variable_cells
from plantmodel.plan.report.workbook.sheets import Sheet
from plantmodel.plan.report.workbook.summary import SUMMARY, summary_sheet
from plantmodel.plan.results.solved import PLAN_TABLES


@contextmanager
def plan_workbook(plan: ExplainedResults) -> Iterator[Callable[[Path], None]]:
    """Yields the function that saves it. Sheets are packed during the block, so that is best called last."""
    with Archive(SUMMARY) as archive:
        others = archive.add(_plan_sheets(plan) if plan.found else _failure_sheets(plan))
        others.sort(key=lambda sheet: not sheet.tab)  # the long tables come last
        yield partial(archive.save, [*archive.add([summary_sheet(plan, others)]), *others])


def _plan_sheets(plan: ExplainedResults) -> Iterator[Sheet]:
    """Those that need the ranges of rows come last, as these are worked out meanwhile."""
    wait_for_ranges, dates = plan._begin_ranges(), period_dates(plan.plant.periods)
    for grid in plan_grids(plan):
        yield grid_sheet(grid, plan.plant)
    for name in PLAN_TABLES:
        if name not in ("balances", "marginal_values"):  # the first is a grid
            yield from long_sheets(name, getattr(plan, name), dates)
    variables = variable_cells(plan)
    wait_for_ranges()
    yield from long_sheets("marginal_values", plan.marginal_values, dates)
    yield sensitivity_sheet(plan, variables, dates)


def _failure_sheets(plan: ExplainedResults) -> Iterator[Sheet]:
    remedies = {"remedies": plan.remedies} if plan.status == Status.infeasible else {}
    for name, table in (remedies | plan.tables()).items():
        yield from long_sheets(name, table, period_dates(plan.plant.periods))
