"""The list of commands."""

from typing import Annotated

import typer

import efi
from plantmodel.cli.cases import cases
from plantmodel.cli.check import check
from plantmodel.cli.export import export
from plantmodel.cli.new import new
from plantmodel.cli.scale import scale
from plantmodel.cli.solve import solve
from plantmodel.cli.structure import structure

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # plain help appears in half the time
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (solve, check, new, cases, export, structure, scale):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"plantmodel {efi.__version__}")
        raise typer.Exit


@app.callback(epilog="Try: plantmodel solve steel --sites 8 --periods 12")
def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plan industry with linear programs: plant tables in, an explained plan out."""
