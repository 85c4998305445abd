"""A plan as a folder of files, of which none takes its place until all are written."""

from functools import partial
from pathlib import Path

import pandas as pd

from plantmodel.output.folders import Files, json_text, write_files
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.destination import PAGE, SUMMARY, WORKBOOK, check_folder, written_before
from plantmodel.plan.report.headlines import bound_fact, extent, outcome, price_note, solve_facts
from plantmodel.plan.report.page import plan_page
from plantmodel.tables.files.writing import SHEET_ROWS, write_csv, write_workbook

# The workbook is for reading, so it leaves out the lines in which these are zero. The CSV files have them.
_LEVELS = dict.fromkeys(("production", "purchases", "sales", "shipments", "blending"), "rate")
_LEVELS |= {"stocks": "stock", "expansion": "added", "setups": "on", "starts": "started", "pools": "amount"}
_MISSES = ("short", "delivered", "owed", "below_safety")  # which keep a line all the same


def write_plan(plan: ExplainedResults, folder: Path) -> list[Path]:
    check_folder(plan.plant, folder)
    tables = plan.tables()
    csv_files = {f"{name}.csv": partial(write_csv, table) for name, table in tables.items()}
    files: Files = {
        PAGE: plan_page(plan),
        WORKBOOK: partial(write_workbook, _sheets(plan, tables)),
        SUMMARY: json_text(plan.summary() | {"files": [PAGE, WORKBOOK, SUMMARY, *csv_files]}),
        **csv_files,
    }
    stale = written_before(folder) - files.keys()
    paths = write_files(folder, files)
    for name in stale:  # an earlier plan's table would pass for this one's
        (folder / name).unlink(missing_ok=True)
    return paths


def _sheets(plan: ExplainedResults, tables: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    figures = plan.summary()
    lines = [("Plant", figures["title"]), ("Extent", extent(figures)), ("Status", outcome(figures))]
    lines += [(plan.plant.objective.capitalize(), plan.objective)] * plan.found
    lines += bound_fact(figures).items()
    lines += [("Marginal values", note) for note in [price_note(figures)] if note and plan.found]
    lines += [("Currency", plan.plant.currency)] * bool(plan.plant.currency)
    lines += [*solve_facts(figures).items(), *(("Why", sentence) for sentence in plan.explanation)]
    lines += [("Read", sentence) for sentence in plan.plant.readings]
    sheets = {"summary": pd.DataFrame(lines, columns=["name", "value"])}
    if "relief" in tables:
        sheets["remedies"] = plan.remedies
    for name, table in tables.items():
        if name in _LEVELS:
            table = table[(table.filter([_LEVELS[name], *_MISSES]) != 0).any(axis=1)]
        for part, first in enumerate(range(0, len(table), SHEET_ROWS - 1), start=1):
            sheets[name if part == 1 else f"{name} {part}"] = table.iloc[first : first + SHEET_ROWS - 1]
    return sheets
