"""`plantmodel solve`."""

from __future__ import annotations

import gc
import json
import time
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import efi
import plantmodel
from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.console import aside, exit_status, search_line, tell
from plantmodel.cli.inputs import is_program_file, read_plant, read_program, solver_options
from plantmodel.output.folders import json_text, make_folder, write_files


def solve(
    model: options.ModelOrProgram,
    sites: options.Sites = 1,
    periods: options.Periods = 1,
    seed: options.Seed = 0,
    network: options.Network = "nearest",
    periods_per_year: options.PeriodsPerYear = 12,
    case: Annotated[str | None, Option(metavar="NAME", help="Apply this what-if case first.")] = None,
    cases_file: options.CasesFile = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write the results and a report here.")] = None,
    as_json: options.Json = False,
    solver: options.Solver = "efi",
    time_limit: options.SolveLimit = None,
    gap: options.Gap = None,
    absolute_gap: options.AbsoluteGap = None,
    node_limit: options.NodeLimit = None,
    iteration_limit: options.IterationLimit = None,
    cold: Annotated[bool, Option("--cold", help="Pivot all the way from the slack basis.")] = False,
    relax_integrality: options.Relax = False,
    log: Annotated[bool, Option("--log", help="Show the solver's progress on standard error.")] = False,
    settings: options.Settings = None,
) -> None:
    """Find the best plan for a model, or solve an MPS or LP file."""
    chosen = solver_options(
        settings,
        solver=solver,
        time_limit=time_limit,
        gap=gap,
        absolute_gap=absolute_gap,
        node_limit=node_limit,
        iteration_limit=iteration_limit,
        cold=cold,
        relax_integrality=relax_integrality,
        log=log,
    )
    if cases_file and not case:
        raise InputError("--cases needs --case NAME, to say which one; `plantmodel cases` runs them all")
    if is_program_file(model):
        if case:
            raise InputError(f"--case changes plant tables, and {model} is an LP file")
        figures = _solve_program(model, sites, periods, out, as_json, chosen)
    else:
        plant = read_plant(model, sites, periods, seed, network, periods_per_year)
        plant = _with_case(plant, case, cases_file) if case else plant
        figures = _solve_plant(plant, out, as_json, chosen)
    if as_json:
        print(json.dumps(figures))
    elif (
        figures["status"] in (efi.Status.time_limit, efi.Status.locally_optimal)
        and "time_limit" not in chosen
    ):
        print(f"\n{options.DEFAULT_LIMIT}")
    raise Exit(exit_status(figures["status"], _has_searched_plan(figures)))


def _with_case(plant: plantmodel.Plant, name: str, cases_file: Path | None) -> plantmodel.Plant:
    from plantmodel.studies.cases.changes import apply_changes
    from plantmodel.studies.cases.definitions import cases_table, parse_cases

    (case,) = parse_cases(cases_table(plant, cases_file), [name]).values()
    return apply_changes(plant, case.changes)


def _solve_plant(
    plant: plantmodel.Plant, out: Path | None, as_json: bool, chosen: dict[str, Any]
) -> dict[str, Any]:
    from plantmodel.plan.report.destination import check_folder
    from plantmodel.plan.report.terminal import print_plan

    if out is not None:
        check_folder(plant, out)
        make_folder(out)
    with aside(), _progress(as_json, chosen) as watching:
        plan = plantmodel.solve(plant, search_limit=options.SEARCH_SECONDS, **chosen | watching)
    figures = plan.summary()
    if not as_json:
        print_plan(plan)
    if out is not None and _worth_writing(figures):
        gc.freeze()  # or each collection walks all the modules that are loaded
        page = plan.write(out)[0]
        (tell if as_json else print)(f"\nThe report is {page}, with the tables beside it.")
    return figures


def _solve_program(
    model: str, sites: int, periods: int, out: Path | None, as_json: bool, chosen: dict[str, Any]
) -> dict[str, Any]:
    from plantmodel.plan.report.terminal import print_solution
    from plantmodel.plan.results.summary import summarise
    from plantmodel.solving.backends import solve_lp, with_search_limit

    _ = efi.read  # loading the readers is no part of building this LP
    started = time.perf_counter()
    lp = read_program(model, sites, periods)
    build_seconds = time.perf_counter() - started
    if out is not None:
        make_folder(out)
    chosen = with_search_limit(lp, options.SEARCH_SECONDS, chosen)
    with aside(), _progress(as_json, chosen) as watching:
        solution = solve_lp(lp, {}, **chosen | watching)
    relaxed = bool(chosen.get("relax_integrality"))
    figures = summarise(lp, solution, chosen["solver"], build_seconds, relaxed, chosen.get("time_limit"))
    if not as_json:
        print_solution(lp, solution, figures)
    if out is not None and _worth_writing(figures):
        _write_solution(lp, solution, figures, out)
        (tell if as_json else print)(f"\nThe results are in {out}.")
    return figures


def _progress(as_json: bool, chosen: dict[str, Any]) -> AbstractContextManager[dict[str, Any]]:
    wanted = chosen["solver"] == "efi" and not (as_json or chosen.get("log"))
    return search_line(chosen.get("time_limit", options.SEARCH_SECONDS), wanted)


def _has_searched_plan(figures: dict[str, Any]) -> bool:
    from plantmodel.plan.results.endings import was_searched

    return was_searched(figures) and figures["objective"] is not None


def _worth_writing(figures: dict[str, Any]) -> bool:
    """Ctrl-C must not cost the results of an earlier run, unless it is how a search with a plan was ended."""
    return figures["status"] != efi.Status.interrupted or _has_searched_plan(figures)


def _write_solution(
    lp: efi.LinearProgram, solution: efi.Solution, figures: dict[str, Any], out: Path
) -> None:
    import pandas as pd

    from plantmodel.tables.files.writing import write_csv

    def table(names: tuple[str, ...] | None, **columns: Any) -> pd.DataFrame:
        return pd.DataFrame({"name": list(names or ())} | {k: v for k, v in columns.items() if v is not None})

    columns = table(lp.col_names, value=solution.x, reduced_cost=solution.reduced_costs, ray=solution.ray)
    rows = table(lp.row_names, activity=solution.row_activity, dual=solution.duals, ray=solution.farkas_ray)
    tables = {"columns.csv": partial(write_csv, columns), "rows.csv": partial(write_csv, rows)}
    write_files(out, {"summary.json": json_text(figures), **tables})
