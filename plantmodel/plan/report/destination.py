"""Where results may be written: never over a plant's tables."""

import json
from pathlib import Path

from efi import InputError
from plantmodel.plan.results.solved import FAILURE_TABLES, PLAN_TABLES
from plantmodel.plant import Plant
from plantmodel.tables.files.sources import plant_files

PAGE, WORKBOOK, SUMMARY = "report.html", "plan.xlsx", "summary.json"
_TABLE_NAMES = (*PLAN_TABLES, *(name for names in FAILURE_TABLES.values() for name in names))
_EVERY_FILE = (PAGE, WORKBOOK, SUMMARY, *(f"{name}.csv" for name in _TABLE_NAMES))


def check_folder(plant: Plant, folder: Path) -> None:
    """Refuse a folder where results would replace a plant's tables, or be read as more of them."""
    if not folder.is_dir():
        return
    elsewhere = "write the results to a folder of their own"
    inputs = [path for path in plant.paths if path.exists()]
    for target in (folder, *(folder / name for name in _EVERY_FILE)):
        if target.exists() and any(target.samefile(path) for path in inputs):
            raise InputError(f"the plant was read from {target}: {elsewhere}")
    for path in plant_files(folder, but=written_before(folder)):
        raise InputError(f"{folder} holds a plant's tables, such as {path.name}: {elsewhere}")


def written_before(folder: Path) -> set[str]:
    try:
        listed = json.loads((folder / SUMMARY).read_text("utf-8"))["files"]
        return {name for name in _EVERY_FILE if name in listed}
    except (OSError, ValueError, KeyError, TypeError):
        return set()
