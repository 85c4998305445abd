"""A plan as a folder of files, of which none takes its place until all are written."""

from functools import partial
from pathlib import Path

from plantmodel.output.folders import Files, json_text, write_files
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.destination import PAGE, SUMMARY, WORKBOOK, check_folder, written_before
from plantmodel.plan.report.page import plan_page
from plantmodel.plan.report.workbook.book import plan_workbook
from plantmodel.tables.files.writing import write_csv


def write_plan(plan: ExplainedResults, folder: Path) -> list[Path]:
    check_folder(plan.plant, folder)
    with plan_workbook(plan) as save_workbook:
        csv_files = {f"{name}.csv": partial(write_csv, table) for name, table in plan.tables().items()}
        names = [PAGE, WORKBOOK, SUMMARY, *csv_files]
        files: Files = {
            PAGE: plan_page(plan),
            SUMMARY: json_text(plan.summary() | {"files": names}),
            **csv_files,
            WORKBOOK: save_workbook,  # last, as it is being packed meanwhile
        }
        stale = written_before(folder) - files.keys()
        write_files(folder, files)
    for name in stale:  # an earlier plan's table would pass for this one's
        (folder / name).unlink(missing_ok=True)
    return [folder / name for name in names]
