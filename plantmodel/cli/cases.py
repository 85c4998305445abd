"""`plantmodel cases`."""

from __future__ import annotations

import json
import math
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

import plantmodel
from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.console import NOT_OPTIMAL, aside, exit_status, progress_bar
from plantmodel.cli.inputs import pairs, read_plant, solver_options

if TYPE_CHECKING:
    import pandas as pd

    from plantmodel.studies.cases.definitions import How

_SWEEP = re.compile(
    r"(?P<table>[^.]+)\.(?:(?P<name>.+)\.)?(?P<column>[^.]+?) *(?P<sign>[*+]?)=(?P<values>[^=]+)"
)
_PIPED_WIDTH = 160
_HOW: dict[str, How] = {"": "value", "*": "times", "+": "plus"}
_SWEEP_HELP = (
    "TABLE.NAME.COLUMN=VALUES, where VALUES is a list such as 10,20,40 or FIRST:LAST:COUNT."
    " Write *= for factors and += for additions, and leave NAME out for all rows. Repeatable."
)


def cases(
    model: options.Model,
    cases_file: options.CasesFile = None,
    only: Annotated[
        list[str] | None, Option("--case", metavar="NAME", help="Run this case only. Repeatable.")
    ] = None,
    sweeps: Annotated[list[str] | None, Option("--sweep", metavar="SWEEP", help=_SWEEP_HELP)] = None,
    where: Annotated[
        list[str] | None,
        Option(metavar="COLUMN=NAME", help="Narrow the sweeps, as in offer=spot. Repeatable."),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the comparison here. A second run resumes.")
    ] = None,
    as_json: options.Json = False,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    sites: options.Sites = 1,
    periods: options.Periods = 1,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
    solver: options.Solver = "efi",
    time_limit: options.SolveLimit = None,
    gap: options.Gap = None,
    absolute_gap: options.AbsoluteGap = None,
    node_limit: options.NodeLimit = None,
    relax_integrality: options.Relax = False,
    settings: options.Settings = None,
) -> None:
    """Compare what-if cases and sweeps with the base model."""
    import pandas as pd

    from plantmodel.studies.cases.changes import changed_tables
    from plantmodel.studies.cases.definitions import cases_table, parse_cases

    if where and not sweeps:
        raise InputError("--where narrows a --sweep, and there is none")
    chosen = solver_options(
        settings,
        time_limit=time_limit,
        gap=gap,
        absolute_gap=absolute_gap,
        node_limit=node_limit,
        relax_integrality=relax_integrality,
    )
    swept = [_sweep(text, pairs(where, "--where")) for text in sweeps or ()]
    plant = read_plant(model, sites, periods, seed, network, periods_per_year)
    for table in swept:  # a misspelt name should fail once, and not at every point
        for case in parse_cases(table.head(1)).values():
            changed_tables(plant, case.changes)
    named = [cases_table(plant, cases_file)] if cases_file or only or not swept else []
    for table in named:  # on its own, so that its faults come with its file and lines
        parse_cases(table)
    with progress_bar("Cases") as progress, aside():
        comparison = plantmodel.compare(
            plant,
            pd.concat([*named, *([pd.concat(swept).drop_duplicates()] if swept else [])]),
            only=only and [*only, *(name for table in swept for name in table["case"])],
            out=out,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            solver=solver,
            search_limit=options.SEARCH_SECONDS,
            **chosen,
        )
    if as_json:
        print(json.dumps(comparison.summary()))
    else:
        _print(comparison, out)
    table = comparison.table
    searched = "gap" in table and not table["relaxed"].any()
    if searched and not as_json and "time_limit" not in chosen:
        print(f"\n{options.DEFAULT_LIMIT}")
    statuses = set(map(exit_status, table["status"], table["objective"].notna() & searched))
    raise Exit(NOT_OPTIMAL if NOT_OPTIMAL in statuses else max(statuses))


def _sweep(text: str, where: dict[str, str]) -> pd.DataFrame:
    parts = _SWEEP.fullmatch(text)
    if not parts:
        raise InputError(
            f"--sweep takes TABLE.NAME.COLUMN=VALUES, as in buy.scrap.price=300,400, not {text!r}"
        )
    for column in where.keys() & {"case", "table", "column", "values", "how", "sweep", *_HOW.values()}:
        raise InputError(f"--where takes a column of names, such as site or offer, not {column}")
    if parts["name"] and "name" in where:
        raise InputError(f"--sweep {text} has a name already, so --where cannot give another")
    names = ({"name": parts["name"]} if parts["name"] else {}) | where
    values, how = _values(parts["values"]), _HOW[parts["sign"]]
    return plantmodel.sweep(parts["table"], parts["column"], values, how=how, **names)


def _values(text: str) -> list[float]:
    from plantmodel.studies.cases.definitions import MOST_CASES

    try:
        if ":" not in text:
            return [float(word) for word in text.split(",")]
        start, end, points = text.split(":")
        first, last, count = float(start), float(end), int(points)
    except ValueError:
        raise InputError(
            f"a sweep's values are a list such as 1,2,5 or FIRST:LAST:COUNT, not {text!r}"
        ) from None
    if not 2 <= count <= MOST_CASES:
        raise InputError(f"the COUNT in FIRST:LAST:COUNT must be from 2 to {MOST_CASES:,}, not {count:,}")
    step = (last - first) / (count - 1)
    if not 0 < abs(step) < math.inf:
        raise InputError(f"FIRST and LAST must be two different finite numbers, not {text!r}")
    digits = 3 - math.floor(math.log10(abs(step)))  # so that a case is called 133.33 and not 133.333333333
    return [first, *(round(first + k * step, digits) + 0.0 for k in range(1, count - 1)), last]


def _print(comparison: plantmodel.Comparison, out: Path | None) -> None:
    from rich.console import Console

    from plantmodel.output.terminal import plain_text, print_sentences, print_table
    from plantmodel.output.words import counted
    from plantmodel.studies.cases.comparison import PAGE
    from plantmodel.studies.cases.words import case_lines, case_notes, change_lines, gap_notes

    console, table = Console(width=None if sys.stdout.isatty() else _PIPED_WIDTH), comparison.table
    words, figures = case_lines(table, comparison.plant.objective, comparison.plant.currency)
    console.print(plain_text(comparison.plant.title, "bold"))
    print_table(console, list(words), list(figures), zip(*words.values(), *figures.values(), strict=True))
    print_table(console, ["Case", "What changed"], [], change_lines(table, comparison._wording))
    notes = [f"{names}: {note}" for names, note in case_notes(table)] + gap_notes(table)
    if resumed := table["resumed"].sum():
        notes.append(f"{counted(resumed, 'case')} came from an earlier run.")
    print_sentences(console, notes)
    if out is not None:
        print(f"\nThe comparison is in {out / PAGE}")
