"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

_PLANT = "A bundled model such as steel or petroleum, a folder of CSV tables, or a workbook"

Model = Annotated[str, Argument(metavar="MODEL", help=f"{_PLANT}.", show_default=False)]
ModelOrProgram = Annotated[
    str, Argument(metavar="MODEL", help=f"{_PLANT}; or an MPS or LP file.", show_default=False)
]

Sites = Annotated[int, Option(metavar="S", help="Copy the plant to this many sites.")]
Periods = Annotated[int, Option(metavar="T", help="Copy the plant over this many periods.")]
Seed = Annotated[int, Option(metavar="N", help="Chooses the differences between the copies.")]
Network = Annotated[str, Option(metavar="NAME", help="Lanes between copies: nearest, ring, hub or complete.")]
PeriodsPerYear = Annotated[int, Option(metavar="N", help="The length of one round of the seasons.")]

Solver = Annotated[str, Option(metavar="NAME", help="efi, highs, or any other solver that Pyomo knows.")]
TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Stop a solve after this long.")]
SEARCH_SECONDS = 60.0
DEFAULT_LIMIT = (
    f"A model with whole numbers or pools gets {SEARCH_SECONDS:g} s by default. --time-limit gives it longer."
)
SolveLimit = Annotated[
    float | None,
    Option(
        metavar="SECONDS",
        help=f"Stop a solve after this long; inf is never.  [default: {SEARCH_SECONDS:g} for a model with"
        " whole numbers or pools, and else none]",
    ),
]
Gap = Annotated[
    float | None,
    Option(
        metavar="SHARE", help="Stop within this share of the best possible: 0.01 is 1%.  [default: 0.0001]"
    ),
]
AbsoluteGap = Annotated[
    float | None, Option(metavar="MONEY", help="Stop within this much of the best possible profit or cost.")
]
NodeLimit = Annotated[int | None, Option(metavar="N", help="Stop the search after this many nodes.")]
IterationLimit = Annotated[int | None, Option(metavar="N", help="Stop after this many iterations.")]
Relax = Annotated[
    bool, Option("--relax-integrality", help="Let yes/no decisions and whole numbers be fractions.")
]
Settings = Annotated[
    list[str] | None,
    Option(
        "--option", metavar="NAME=VALUE", help="Any option of the solver, such as method=primal. Repeatable."
    ),
]

CasesFile = Annotated[
    Path | None, Option("--cases", metavar="FILE", help="A cases table to use in place of the model's own.")
]
Workers = Annotated[int | None, Option(metavar="N", help="Local processes to use.  [default: one per core]")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")]

Json = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
