"""Solves the base plant, and then each case from the base's basis or its decisions."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import efi
from efi import SolveOptions
from plantmodel.output.folders import make_folder
from plantmodel.plan.plan import Plan, solve
from plantmodel.plan.report.destination import check_folder
from plantmodel.plant import Model, Plant, load
from plantmodel.studies.cases.changes import Change, apply_changes
from plantmodel.studies.cases.comparison import Comparison, tabulate
from plantmodel.studies.cases.definitions import BASE, Cases, cases_table, parse_cases
from plantmodel.studies.cases.flows import Flows, flows_of
from plantmodel.studies.cases.moves import flow_moves
from plantmodel.studies.parallel import JobResult, check_placement, run_jobs
from plantmodel.tables.schema import TABLES

SAVED_RESULTS = "solved-cases"
_CONTENTS = 2  # rises when a saved result must hold more, so that older ones are solved again


class PlanOptions(SolveOptions, total=False):
    solver: str
    cold: bool
    search_limit: float | None


def compare(
    model: Model,
    cases: Cases | None = None,
    *,
    only: Iterable[str] | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Unpack[PlanOptions],
) -> Comparison:
    """Solve what-if cases of a plant, or of anything that `load` accepts. A case that fails stops no other.

    cases:     a cases table, as a DataFrame, a list of rows or a file. By default, the plant's own.
    only:      the names of the cases to run, if not all.
    out:       a folder for the comparison. Each result is kept there as it comes, and a rerun resumes.
    workers:   local processes: by default one for each core, and 0 to stay in this process.
    scheduler: the address of a Dask cluster to use instead.
    progress:  is called with the number of cases done and the number in all.
    options:   those of `solve`.
    """
    check_placement(workers, scheduler)
    plant = load(model)
    defined = parse_cases(cases_table(plant, cases), [only] if isinstance(only, str) else only)
    if not defined:
        raise efi.InputError("there are no cases: give the model a cases table, a file of cases or a sweep")
    if out is not None:
        check_folder(plant, Path(out))
        make_folder(Path(out))

    base = solve(plant, **options)
    results = {BASE: JobResult(BASE, _figures(base))}
    base_flows, moves = flows_of(base) if base.found else None, {}
    shares_cores = workers != 0 and options.get("solver", "efi") == "efi"
    alone: dict[str, Any] = {"threads": 1} if shares_cores else {}
    jobs = run_jobs(
        _solve_case,
        {name: case.changes for name, case in defined.items()},
        shared=(replace(base), alone | options),  # a copy, without the tables that the plan has made since
        store=None if out is None else Path(out, SAVED_RESULTS),
        version=_version(plant, dict(options)),
        workers=workers,
        scheduler=scheduler,
        progress=progress,
    )
    for result in jobs:
        results[result.name] = result
        flows = result.value.pop("flows", None) if result.error is None else None  # too large to keep for all
        if flows and base_flows:
            moves[result.name] = flow_moves(base_flows, Flows.unpacked(flows))
    comparison = tabulate(plant, defined, results, moves)
    if out is not None:
        comparison.write(out)
    return comparison


def _solve_case(shared: tuple[Plan, dict[str, Any]], changes: tuple[Change, ...]) -> dict[str, Any]:
    base, options = shared
    options = options | {"start": None if options.get("cold") else base}
    plan = solve(apply_changes(base.plant, changes), **options)
    return _figures(plan) | ({"flows": flows_of(plan).packed()} if plan.found else {})


def _figures(plan: Plan) -> dict[str, Any]:
    if plan.status == efi.Status.interrupted:  # not a result to keep
        raise KeyboardInterrupt
    summary, kept = plan._figures, ("status", "iterations", "solve_seconds", "bound", "gap", "relaxed")
    figures = {name: summary[name] for name in kept if name in summary}
    figures["note"] = plan._first_sentence()  # the rest is for a report on this case alone
    if not plan.found:
        return figures
    totals = {
        plan.plant.objective: plan.costs.groupby("category", sort=False)["value"],
        "production": plan.production.groupby("process", sort=False)["amount"],
        "purchases": plan.purchases.groupby("item", sort=False)["amount"],
        "sales": plan.sales.groupby("item", sort=False)["amount"],
        "shipments": plan.shipments.groupby("item", sort=False)["amount"],
        "expansion": plan.expansion.groupby("equipment", sort=False)["added"],
        "short": plan.sales.groupby("item", sort=False)["short"],
    }
    figures["objective"] = summary["objective"]
    figures["totals"] = [
        (kind, name, float(total)) for kind, groups in totals.items() for name, total in groups.sum().items()
    ]
    if plan.solution.duals is not None:
        equipment = plan.bottlenecks[plan.bottlenecks["kind"] == "capacity"]
        gains = equipment.groupby("name")["gain_from_1_percent"].sum()
        figures["bottleneck"] = gains.idxmax() if len(gains) else ""
    return figures


def _version(plant: Plant, options: dict[str, Any]) -> str:
    """Changes with whatever could change a result. Editing one case leaves the others' results standing."""
    settings = sorted(
        (name, value) for name, value in options.items() if name not in ("log", "callback", "threads")
    )
    digest = hashlib.sha256(repr((efi.__version__, _CONTENTS, settings)).encode())
    for name in TABLES:
        digest.update(plant.tables[name].to_csv(index=False).encode(errors="replace"))
    return digest.hexdigest()
