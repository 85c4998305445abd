"""`plantmodel structure`."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import plantmodel
from plantmodel.cli import options
from plantmodel.cli.console import tell
from plantmodel.cli.inputs import is_program_file, load_plant, read_program


def structure(
    model: options.ModelOrProgram,
    sites: options.Sites = 1,
    periods: options.Periods = 1,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write a page with pictures here.")] = None,
    solve: Annotated[bool, Option(help="Solve the model, to analyse its optimal basis.")] = True,
    time_limit: options.TimeLimit = 10,
    as_json: options.Json = False,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
) -> None:
    """Show a model's density, loops, blocks and optimal basis."""
    from plantmodel.studies.structure.terminal import print_structure

    source = read_program(model, sites, periods) if is_program_file(model) else load_plant(model)
    copying: dict[str, Any] = {"seed": seed, "network": network, "periods_per_year": periods_per_year}
    found = plantmodel.structure_of(source, sites, periods, solve=solve, time_limit=time_limit, **copying)
    if as_json:
        print(json.dumps(found.summary(), indent=2))
    else:
        print_structure(found)
    if out is not None:
        tell(f"Wrote {' and '.join(map(str, found.write(out)))}.")
