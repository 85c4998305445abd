"""`plantmodel new`."""

import shlex
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.inputs import read_plant
from plantmodel.output.folders import write_files

_STARTING_TABLES = {
    "technology": "process item amount",
    "equipment": "process equipment amount",
    "capacity": "equipment capacity",
    "processes": "process cost min max",
    "buy": "item price min max",
    "sell": "item price min max",
    "storage": "item cost max initial",
    "lanes": "item from to cost max",
    "sites": "site group",
    "periods": "period length",
}


def new(
    target: Annotated[Path, Argument(metavar="DIR", help="A new or empty folder, or a new .xlsx file.")],
    source: Annotated[
        str | None, Option("--from", metavar="MODEL", help="The model to copy.  [default: empty tables]")
    ] = None,
    sites: options.Sites = 1,
    periods: options.Periods = 1,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
) -> None:
    """Start a model of your own, as CSV files or a workbook."""
    if target.exists() and (not target.is_dir() or any(not p.name.startswith(".") for p in target.iterdir())):
        raise InputError(f"{target} already exists and is not an empty folder: choose another name")
    if source is not None:
        read_plant(source, sites, periods, seed, network, periods_per_year).save(target)
    elif (sites, periods) != (1, 1):
        raise InputError("--sites and --periods need a model to copy: give one with --from")
    else:
        _save_empty_tables(target)
    print(f"Wrote {target}. Edit its tables, then run: plantmodel solve {shlex.quote(str(target))}")


def _save_empty_tables(target: Path) -> None:
    import pandas as pd

    from plantmodel.tables.files.writing import write_csv, write_workbook

    settings = pd.DataFrame({"name": ["format", "title", "objective"], "value": ["1", target.stem, "profit"]})
    empty = {name: pd.DataFrame(columns=headings.split()) for name, headings in _STARTING_TABLES.items()}
    tables = {"settings": settings, **empty}
    if target.suffix.lower() == ".xlsx":
        write_files(target.parent, {target.name: partial(write_workbook, tables)})
    else:
        write_files(target, {f"{name}.csv": partial(write_csv, table) for name, table in tables.items()})
