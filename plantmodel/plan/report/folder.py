"""A plan as a folder of files, of which none takes its place until all are written.

Meanwhile a second core works out the ranges and packs the workbook, so what needs those comes late.
"""

from functools import partial
from pathlib import Path

import pandas as pd

from plantmodel.output.folders import json_text, writing_files
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.destination import PAGE, SUMMARY, WORKBOOK, check_folder, written_before
from plantmodel.plan.report.page import plan_page
from plantmodel.plan.report.workbook import book, summary
from plantmodel.plan.report.workbook.archive import Archive
from plantmodel.plan.report.workbook.sensitivity import variable_cells
from plantmodel.plan.results.solved import PLAN_TABLES, RANGED
from plantmodel.tables.files.writing import write_csv


def write_plan(plan: ExplainedResults, folder: Path) -> list[Path]:
    check_folder(plan.plant, folder)
    earlier, names = written_before(folder), [PAGE, WORKBOOK, SUMMARY]
    with writing_files(folder) as write, Archive(summary.SUMMARY) as workbook:

        def write_tables(tables: dict[str, pd.DataFrame]) -> None:
            for name, table in tables.items():
                if len(table):
                    names.append(f"{name}.csv")
                    write(names[-1], partial(write_csv, table))

        if plan.found:
            wait_for_ranges = plan._begin_ranges(variable_cells(plan))
            write_tables({name: getattr(plan, name) for name in PLAN_TABLES if name != RANGED})
            workbook.add(book.sheets_without_ranges(plan))
            workbook.add(book.ranged_sheets(plan, wait_for_ranges()))
            write_tables({RANGED: plan._filed_values})
        else:
            workbook.add(book.failure_sheets(plan))
            write_tables(plan.tables())
        write(PAGE, plan_page(plan))
        write(WORKBOOK, partial(book.save_workbook, plan, workbook))
        write(SUMMARY, json_text(plan.summary() | {"files": names}))
    for name in earlier.difference(names):  # an earlier plan's table would pass for this one's
        (folder / name).unlink(missing_ok=True)
    return [folder / name for name in names]
