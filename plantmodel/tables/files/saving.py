"""Saves a plant's tables to a folder or a workbook, from which they load again as they were."""

import os
import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

import pandas as pd

from efi import InputError
from plantmodel.tables.files.sources import README, plant_files, table_files
from plantmodel.tables.files.writing import write_csv, write_workbook
from plantmodel.tables.schema import MATRICES, MAX_CELLS, NOT_PROCESSES, TABLES, is_note
from plantmodel.tables.text import fold

_WIDEST = 200  # processes; a wider matrix is easier to edit in long form


def save_tables(
    frames: Mapping[str, pd.DataFrame],
    path: Path,
    overwrite: bool,
    write_book: Callable[[Mapping[str, pd.DataFrame], Path], None] = write_workbook,
) -> None:
    kept = {name: frame for name, frame in frames.items() if len(frame) or name not in TABLES}
    shown = {name: _for_people(name, frame) for name, frame in kept.items()}
    if not shown.keys() & TABLES.keys():
        shown["settings"] = frames["settings"]
    try:
        if not overwrite and (path.is_file() or (path.is_dir() and table_files(path))):
            raise InputError(f"{path} already exists: choose another name, or pass overwrite=True")
        check_suffix(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix.lower() == ".xlsx":
            write_book(shown, path)
        else:
            _save_folder(shown, path)
    except (OSError, InputError) as error:
        cause = error.__cause__ or error  # a writer's own message would name the file that was set aside
        if not isinstance(cause, OSError):
            raise
        raise InputError(f"cannot write {path}: {cause.strerror}") from error


def check_suffix(path: Path) -> None:
    """Any other name than a workbook's becomes a folder, which should not pass for a spreadsheet."""
    if path.suffix.lower() in (".xls", ".xlsm", ".ods", ".csv") and not path.is_dir():
        raise InputError(f"cannot save as {path}: give a folder, or a name that ends in .xlsx")


def _for_people(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Without the format's columns that are empty, and with a matrix in wide form if it can be."""
    if name not in TABLES:
        return frame
    schema = TABLES[name]
    optional = [
        column for column in schema.columns if column in frame and column not in (*schema.keys, "amount")
    ]
    if name == "lanes" and "source" in map(fold, frame.columns):
        optional.remove("from")  # or those notes would be taken for it
    frame = frame.drop(columns=[column for column in optional if frame[column].dropna().eq("").all()])
    if name not in MATRICES:
        return frame
    index = [column for column in (schema.keys[0], *schema.scope) if column in frame]
    processes = list(frame["process"].unique())
    reserved = (*schema.columns, *NOT_PROCESSES)
    if (
        len(frame.columns) > len(index) + 2
        or len(processes) > min(_WIDEST, MAX_CELLS // len(frame))
        or frame["amount"].isna().any()
        or frame.duplicated([*index, "process"]).any()
        or any(fold(each) in reserved or is_note(each) or "Unnamed" in each for each in processes)
    ):
        return frame
    wide = frame.pivot(index=index, columns="process", values="amount")[processes].reset_index()
    return frame[index].drop_duplicates().merge(wide, on=index, how="left")


def _save_folder(frames: Mapping[str, pd.DataFrame], folder: Path) -> None:
    """Write every file aside first. A new folder then appears in one step."""
    staging = Path(tempfile.mkdtemp(prefix=".saving-", dir=folder if folder.is_dir() else folder.parent))
    new, old = staging / "new", staging / "old"
    try:
        new.mkdir()
        old.mkdir()
        for name, frame in frames.items():
            _write_table(name, frame, new)
        if folder.is_dir():
            feeding = plant_files(folder)  # such as Demand.csv, whose rows are now in sell.csv
            replaced = [path for name, path in table_files(folder) if path in feeding or name in frames]
            moves = [(path, old / path.name) for path in replaced]
            _move_all(moves + [(path, folder / path.name) for path in new.iterdir()])
        else:
            new.rename(folder)
        shutil.rmtree(old)
    finally:
        if not any(old.glob("*")):  # if even moving them back failed, these are the only copies
            shutil.rmtree(staging, ignore_errors=True)


def _write_table(name: str, frame: pd.DataFrame, folder: Path) -> None:
    if re.search(r"[\\/\0]", name) or name.startswith("."):
        raise InputError(f"{name!r} cannot be the name of a file: rename the table")
    if name == "readme" and list(frame.columns) == ["text"]:
        (folder / README).write_text("".join(line + "\n" for line in frame["text"]), "utf-8", "replace")
    else:
        write_csv(frame, folder / f"{name}.csv")


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """All of the moves or, after an error or Ctrl-C, none."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            os.replace(source, target)
    except BaseException:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                os.replace(target, source)
        raise
