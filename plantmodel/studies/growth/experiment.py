"""The grid of runs: checked first, run from small to large, and saved as each one ends."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import asdict
from importlib.util import find_spec
from itertools import product
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

import efi
from efi import InputError
from plantmodel.builder.plant_lp import build
from plantmodel.plan.report.destination import check_folder
from plantmodel.plant import Model, Plant, load
from plantmodel.replication.replica import Replication, replicate
from plantmodel.studies.growth.page import write_results
from plantmodel.studies.growth.runs import FIGURES, FORMS, LABELS, Run, measure
from plantmodel.studies.parallel import check_placement, run_jobs

MOST_RUNS = 100_000
STORE = ".runs"


def scale(
    model: Model,
    sites: Iterable[int] | int = (1, 2, 4, 8),
    periods: Iterable[int] | int = (1, 2, 4, 8),
    *,
    forms: Iterable[str] | str | None = None,
    repeats: int = 3,
    time_limit: float | None = 10.0,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
    **replication: Unpack[Replication],
) -> pd.DataFrame:
    """Solve a plant at each size with each form of inverse, and return a line for each run.

    forms:       among elimination, elementary, product, explicit and highs. The default is all that can run.
    time_limit:  seconds for each run. A run that reaches it still gives its time per iteration.
    out:         a folder for runs.csv, growth.csv and scaling.html. Runs saved there are not repeated.
    workers:     local processes; 0 is this one. The default is one, because runs side by side share caches
                 and memory bandwidth, and so distort each other's times.
    scheduler:   the address of a Dask cluster to run on instead.
    progress:    is called with the number of runs done and the number in all.

    Other keywords go to `replicate`.
    """
    plant = load(model)
    sizes = _counts(sites, "sites", plant.sites), _counts(periods, "periods", plant.periods)
    runs = _runs(*sizes, _forms(forms), repeats, time_limit)
    check_placement(workers, scheduler)
    replicate(plant, sizes[0][-1], sizes[1][-1], **replication)  # refuses what is too large, before any run
    if not build(plant).lp.matrix.nnz:
        raise InputError("this plant's LP has no nonzeros, so there is nothing to scale")
    folder = None if out is None else Path(out)
    if folder:
        check_folder(plant, folder)

    results = run_jobs(
        measure,
        runs,
        shared=(plant, replication),
        store=folder and folder / STORE,
        version=_version(plant, replication),
        workers=1 if workers is None and scheduler is None else workers,
        scheduler=scheduler,
        progress=progress,
    )
    figures = {job.name: job.value or {"status": "failed", "message": job.error} for job in results}
    lines = [{"message": ""} | asdict(run) | figures[name] for name, run in runs.items()]
    table = pd.DataFrame(lines, columns=[*LABELS, *FIGURES, "message"])
    table[list(FIGURES)] = table[list(FIGURES)].apply(pd.to_numeric)
    if folder:
        write_results(table, plant.title, folder)
    return table


def _runs(
    sites: list[int], periods: list[int], forms: list[str], repeats: int, time_limit: float | None
) -> dict[str, Run]:
    """Repeats come last, so that a busy moment of the machine spoils only one of them."""
    efi.Options(time_limit=time_limit)  # checks it
    if not _is_count(repeats):
        raise InputError(f"repeats must be a whole number from 1, not {repeats!r}")
    if (count := len(sites) * len(periods) * len(forms) * repeats) > MOST_RUNS:
        raise InputError(f"this grid has {count:,} runs, and the limit is {MOST_RUNS:,}")
    sizes = sorted(product(sites, periods), key=lambda size: size[0] * size[1])
    seconds = None if time_limit is None else float(time_limit)
    return {
        f"{s} x {t}, {form}, run {repeat}": Run(s, t, form, repeat, seconds)
        for repeat, (s, t), form in product(range(1, repeats + 1), sizes, forms)
    }


def _is_count(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 1


def _counts(given: Any, axis: str, own: tuple[str, ...]) -> list[int]:
    counts = list(given) if isinstance(given, Iterable) else [given]
    if not counts or not all(map(_is_count, counts)):
        raise InputError(f"{axis} must be a list of whole numbers from 1, not {given!r}")
    if len(own) > 1 and max(counts) > 1:
        raise InputError(f"this model has {len(own)} {axis} of its own: set {axis} to 1, which keeps them")
    return sorted({int(count) for count in counts})


def _forms(given: Iterable[str] | str | None) -> list[str]:
    has_highs = find_spec("highspy") is not None
    if given is None:
        return [form for form in FORMS if form != "highs" or has_highs]
    forms = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not forms or any(form not in list(FORMS) for form in forms):
        raise InputError(f"forms must be among {', '.join(FORMS)}, not {given!r}")
    if "highs" in forms and not has_highs:
        raise InputError("the form highs needs HiGHS: pip install highspy")
    return [form for form in FORMS if form in forms]


def _version(plant: Plant, replication: Replication) -> str:
    """Changes with anything, other than a run's own settings, that would change its result."""
    tables = "".join(table.to_csv() for table in plant.tables.values())
    settings = {**(replicate.__kwdefaults__ or {}), **replication}
    return hashlib.sha256(repr((efi.__version__, tables, sorted(settings.items()))).encode()).hexdigest()
