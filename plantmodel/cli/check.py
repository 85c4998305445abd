"""`plantmodel check`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict

from typer import Exit

import plantmodel
from efi import InputError
from plantmodel.cli import options
from plantmodel.cli.console import BAD_INPUT
from plantmodel.cli.inputs import refuse_program_file
from plantmodel.errors import PlantError, Problem


def check(model: options.Model, as_json: options.Json = False) -> None:
    """Report every problem in a model's tables, without solving it."""
    from plantmodel.output.words import counted
    from plantmodel.plan.report.headlines import decisions
    from plantmodel.plan.results.summary import decision_counts

    size, counts = {}, {}
    errors: tuple[Problem, ...] = ()
    readings: tuple[str, ...] = ()
    try:
        refuse_program_file(model)
        plant = plantmodel.load(model)
        readings = plant.readings
        built = plantmodel.build(plant)
        matrix, counts = built.lp.matrix, decision_counts(built.lp) if built.lp.is_discrete else {}
        counts |= {"pools": len(built.pool_names)} if built.pools else {}
        size = {"rows": matrix.shape[0], "columns": matrix.shape[1], "nonzeros": int(matrix.nnz)}
        warnings = (*plant.warnings, *_case_problems(plant))
    except PlantError as error:
        errors, warnings = error.problems, error.warnings
    if as_json:
        found = {"errors": list(map(asdict, errors)), "warnings": list(map(asdict, warnings))}
        print(json.dumps({"ok": not errors, **found, "readings": readings, **size, **counts}))
    else:
        for sentence in readings:
            print(sentence)
        for label, problems in (("error", errors), ("warning", warnings)):
            for problem in problems:
                print(f"{label}: {problem}")
        verdict = f"{model}: {counted(len(errors), 'error')}, {counted(len(warnings), 'warning')}."
        extent = ", ".join(counted(count, name[:-1]) for name, count in size.items())
        extent += f", with {decisions(counts)}" if decisions(counts) else ""
        extent += f", and it has {counted(counts['pools'], 'pool')}" if "pools" in counts else ""
        print(f"{verdict} Its LP has {extent}." if size else verdict)
    if errors:
        raise Exit(BAD_INPUT)


def _case_problems(plant: plantmodel.Plant) -> Iterator[Problem]:
    """Only warnings: they stop no solve, and a case may name a site that a replica will have."""
    from plantmodel.studies.cases.changes import apply_changes
    from plantmodel.studies.cases.definitions import cases_table, parse_cases

    try:
        cases = parse_cases(cases_table(plant))
    except PlantError as error:
        yield from error.problems
        return
    for name, case in cases.items():
        try:
            apply_changes(plant, case.changes)
        except InputError as error:
            yield Problem("cases", None, None, f"case {name!r}: {error}")
