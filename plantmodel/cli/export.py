"""`plantmodel export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import efi
import plantmodel
from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.inputs import is_program_file, read_plant, read_program
from plantmodel.output.folders import make_folder


def export(
    model: options.ModelOrProgram,
    out: Annotated[Path, Option(metavar="FILE", help="A name that ends in .mps or .lp, or either with .gz.")],
    sites: options.Sites = 1,
    periods: options.Periods = 1,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
) -> None:
    """Write a model's LP as an MPS or LP file, for any solver."""
    from plantmodel.plan.report.headlines import decisions
    from plantmodel.plan.results.summary import decision_counts

    if not is_program_file(str(out)):
        raise InputError(f"--out must be a file whose name ends in .mps, .lp, .mps.gz or .lp.gz, not {out}")

    if is_program_file(model):
        lp = read_program(model, sites, periods)
        if out.exists() and out.samefile(model):
            raise InputError(f"--out would write over the input, {model}")
    else:
        lp = plantmodel.build(read_plant(model, sites, periods, seed, network, periods_per_year)).named()
    make_folder(out.parent)
    efi.write(lp, out)
    rows, columns = lp.matrix.shape
    whole = f", with {decisions(decision_counts(lp))}" if lp.is_discrete else ""
    print(f"Wrote {out}: {rows:,} rows, {columns:,} columns, {lp.matrix.nnz:,} nonzeros{whole}.")
