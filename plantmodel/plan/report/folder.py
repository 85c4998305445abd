"""A plan as a folder of files: all are written aside first, and none over a plant's tables."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from efi import InputError
from plantmodel.output.folders import write_files
from plantmodel.plan.plan import FAILURE_TABLES, PLAN_TABLES, Plan
from plantmodel.plan.report.headlines import extent, outcome, solve_facts
from plantmodel.plan.report.page import plan_page
from plantmodel.plant import Plant
from plantmodel.tables.files.sources import table_files
from plantmodel.tables.files.writing import SHEET_ROWS, write_csv, write_workbook
from plantmodel.tables.schema import TABLES

PAGE, WORKBOOK, SUMMARY = "report.html", "plan.xlsx", "summary.json"
_TABLE_NAMES = (*PLAN_TABLES, *(name for names in FAILURE_TABLES.values() for name in names))
_EVERY_FILE = (PAGE, WORKBOOK, SUMMARY, *(f"{name}.csv" for name in _TABLE_NAMES))
# The workbook is for reading, so it leaves out the lines in which these are zero. The CSV files have them.
_LEVELS = dict.fromkeys(("production", "purchases", "sales", "shipments", "blending"), "rate")
_LEVELS |= {"stocks": "stock", "expansion": "added"}


def check_folder(plant: Plant, folder: Path) -> None:
    """Refuse a folder where results would replace a plant's tables, or be read as more of them."""
    if not folder.is_dir():
        return
    elsewhere = "write the results to a folder of their own"
    inputs = [path for path in plant.paths if path.exists()]
    for target in (folder, *(folder / name for name in _EVERY_FILE)):
        if target.exists() and any(target.samefile(path) for path in inputs):
            raise InputError(f"the plant was read from {target}: {elsewhere}")
    ours = _written_before(folder)
    for name, path in table_files(folder):
        if name in TABLES and path.name not in ours:
            raise InputError(f"{folder} holds a plant's tables, such as {path.name}: {elsewhere}")


def write_plan(plan: Plan, folder: Path) -> list[Path]:
    check_folder(plan.plant, folder)
    tables = plan.tables()
    writers: dict[str, Callable[[Path], object]] = {
        PAGE: lambda path: path.write_text(plan_page(plan), "utf-8", "replace"),
        WORKBOOK: partial(write_workbook, _sheets(plan, tables)),
        SUMMARY: lambda path: path.write_text(
            json.dumps(plan.summary() | {"files": list(writers)}, indent=2) + "\n"
        ),
        **{f"{name}.csv": partial(write_csv, table) for name, table in tables.items()},
    }
    stale = _written_before(folder) - writers.keys()
    paths = write_files(folder, writers)
    for name in stale:  # an earlier plan's table would pass for this one's
        (folder / name).unlink(missing_ok=True)
    return paths


def _written_before(folder: Path) -> set[str]:
    try:
        listed = json.loads((folder / SUMMARY).read_text("utf-8"))["files"]
        return {name for name in _EVERY_FILE if name in listed}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def _sheets(plan: Plan, tables: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    figures = plan.summary()
    lines = [("Plant", figures["title"]), ("Extent", extent(figures)), ("Status", outcome(figures))]
    lines += [(plan.plant.objective.capitalize(), plan.objective)] * plan.found
    lines += [*solve_facts(figures).items(), *(("Why", sentence) for sentence in plan.explanation)]
    sheets = {"summary": pd.DataFrame(lines, columns=["name", "value"])}
    for name, table in tables.items():
        if name in _LEVELS:
            table = table[table[_LEVELS[name]] != 0]
        for part, first in enumerate(range(0, len(table), SHEET_ROWS - 1), start=1):
            sheets[name if part == 1 else f"{name} {part}"] = table.iloc[first : first + SHEET_ROWS - 1]
    return sheets
