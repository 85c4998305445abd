"""`plantmodel new`."""

from __future__ import annotations

import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.inputs import read_plant
from plantmodel.output.folders import write_files

if TYPE_CHECKING:
    import pandas as pd


def new(
    target: Annotated[Path, Argument(metavar="DIR", help="A new or empty folder, or a new .xlsx file.")],
    source: Annotated[str | None, Option("--from", metavar="MODEL", help="The model to copy.")] = None,
    sites: options.Sites = 1,
    periods: options.Periods = 1,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
    example: Annotated[
        bool | None,
        Option("--example/--empty", help="Start with a small example.  [default: in a workbook only]"),
    ] = None,
) -> None:
    """Start a model of your own, as CSV files or a workbook."""
    from plantmodel.tables.files.saving import check_suffix, save_tables

    if target.exists() and (not target.is_dir() or any(not p.name.startswith(".") for p in target.iterdir())):
        raise InputError(f"{target} already exists and is not an empty folder: choose another name")
    check_suffix(target)
    if source is not None and example is not None:
        raise InputError(f"--{'example' if example else 'empty'} and --from cannot be used together")
    if source is None and (sites, periods) != (1, 1):
        raise InputError("--sites and --periods need a model to copy: give one with --from")
    if source is None:
        _save_starting_tables(target, _is_workbook(target) if example is None else example)
    else:
        plant = read_plant(source, sites, periods, seed, network, periods_per_year)
        save_tables(plant.tables, target, False, _write_workbook)
    print(f"Wrote {target}. Edit its tables, then run: plantmodel solve {shlex.quote(str(target))}")


def _save_starting_tables(target: Path, example: bool) -> None:
    from plantmodel.tables.files.writing import write_csv
    from plantmodel.tables.teaching.starter import empty_tables, example_tables

    tables = (example_tables if example else empty_tables)(target.stem)
    if _is_workbook(target):
        write_files(target.parent, {target.name: partial(_write_workbook, tables)})
    else:
        readme = (
            {"README.md": "".join(f"{line}\n" for line in tables.pop("readme")["text"])} if example else {}
        )
        files = {f"{name}.csv": partial(write_csv, table) for name, table in tables.items()}
        write_files(target, {**readme, **files})


def _write_workbook(tables: Mapping[str, pd.DataFrame], path: Path) -> None:
    from plantmodel.tables.files.writing import write_workbook
    from plantmodel.tables.teaching.guidance import add_guidance

    write_workbook(tables, path, finish=add_guidance)


def _is_workbook(target: Path) -> bool:
    return target.suffix.lower() == ".xlsx"
