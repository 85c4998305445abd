"""`plantmodel scale`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import plantmodel
from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.console import NOT_OPTIMAL, progress_bar, tell
from plantmodel.cli.inputs import load_plant

_FORMS = "Among elimination, elementary, product, explicit and highs.  [default: all that can run]"
_WORKERS = "Local processes. Runs side by side distort each other's times.  [default: 1]"
_OUT = "Write CSV files and a page here. Runs already saved there are not repeated."


def scale(
    model: options.Model,
    sites: Annotated[str, Option(metavar="S,S,...", help="The numbers of sites.")] = "1,2,4,8",
    periods: Annotated[str, Option(metavar="T,T,...", help="The numbers of periods.")] = "1,2,4,8",
    out: Annotated[Path | None, Option(metavar="DIR", help=_OUT)] = None,
    forms: Annotated[str | None, Option(metavar="NAME,...", help=_FORMS)] = None,
    repeats: Annotated[int, Option(metavar="N", help="Runs of each size and form.")] = 3,
    time_limit: options.TimeLimit = 10,
    workers: Annotated[int | None, Option(metavar="N", help=_WORKERS)] = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
) -> None:
    """Measure how solving grows with sites and periods."""
    sizes = _numbers(sites, "--sites"), _numbers(periods, "--periods")

    from plantmodel.studies.growth.page import PAGE
    from plantmodel.studies.growth.terminal import print_growth

    plant = load_plant(model)
    with progress_bar("Runs") as progress:
        runs = plantmodel.scale(
            plant,
            *sizes,
            forms=None if forms is None else [form.strip().lower() for form in forms.split(",")],
            repeats=repeats,
            time_limit=time_limit,
            out=out,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            seed=seed,
            network=network,
            periods_per_year=periods_per_year,
        )
    if as_json:
        tables = {"runs": runs, "growth": plantmodel.growth(runs)}
        known = {name: table.astype(object).where(table.notna(), None) for name, table in tables.items()}
        print(json.dumps({name: table.to_dict("records") for name, table in known.items()}, indent=2))
    else:
        print_growth(runs, plant.title)
    for run in runs[runs["message"] != ""].drop_duplicates("message").itertuples():
        tell(f"{run.sites} x {run.periods}, {run.form}: {run.status}: {run.message}")
    if out is not None:
        tell(f"Wrote {out / PAGE}, with runs.csv and growth.csv beside it.")
    if not runs["status"].isin(["optimal", "time_limit", "refused"]).all():
        raise Exit(NOT_OPTIMAL)


def _numbers(text: str, option: str) -> list[int]:
    try:
        return [int(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"{option} takes whole numbers with commas, such as 1,2,4, not {text!r}") from None
