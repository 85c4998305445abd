"""The measurements of docs/paper.md: rewrite its tables, and draw the pictures in docs/images.

    python benchmarks/paper.py [--quick]

The full run takes about ten minutes on one core, and wants a quiet machine. Results are saved under
build/paper as they come, so a second run does only what is missing, unless the solver or a model has changed.
"""

import argparse
import hashlib
import platform
import re
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.sparse.linalg import splu

import efi
import plantmodel
from _atomic_write import atomic_write
from plantmodel.cli.console import progress_bar
from plantmodel.output.figures import MUTED, PALETTE, figure_style, new_figure
from plantmodel.output.words import duration, number
from plantmodel.studies.growth import plots
from plantmodel.studies.growth.fits import medians
from plantmodel.studies.growth.page import growth_listing, size_listing
from plantmodel.studies.growth.runs import COLD_START, FORMS
from plantmodel.studies.growth.verdict import HEADLINES, verdicts
from plantmodel.studies.parallel import run_jobs
from plantmodel.studies.structure import pictures

ROOT = Path(__file__).resolve().parents[1]
MODELS = ("steel", "petroleum")
UPDATES = ("elementary", "elimination")  # as FORMS names them
OTHERS = ("elementary", "product", "highs")
INTERVALS = (5, 10, 20, 40, 80, 160, 320, 640)


class Grid(NamedTuple):
    model: str
    sites: Sequence[int]
    periods: Sequence[int]
    forms: Sequence[str]
    time_limit: float
    repeats: int = 1


class Design(NamedTuple):
    name: str
    bases: Sequence[tuple[int, int]]
    interval_size: tuple[int, int]
    repeats: int
    grids: Sequence[Grid]


SMALL = (1, 2, 4, 8)
FULL = Design(
    "full",
    [(1, 1), (4, 4), (8, 12)],
    (4, 8),
    9,
    [
        *(Grid(model, SMALL, SMALL, ["elimination", *OTHERS], 10, 2) for model in MODELS),
        *(Grid(model, SMALL, SMALL, ["explicit"], 8) for model in MODELS),
        Grid("petroleum", [8], [16], ["elimination", "elementary"], 15),
        Grid("steel", [8, 16], [16], ["elimination", "elementary"], 30),
        Grid("steel", [8, 16], [16], ["product", "highs"], 15),
        Grid("steel", [16], [36], ["elimination"], 600),
        Grid("steel", [16], [36], OTHERS, 10),
        Grid("steel", [8, 16], [16], ["explicit"], 4),
        Grid("steel", [16], [36], ["explicit"], 4),
    ],
)
QUICK = Design(
    "quick",
    [(1, 1), (4, 4)],
    (2, 4),
    1,
    [Grid(model, SMALL[:3], SMALL[:3], list(FORMS), 0.5) for model in MODELS],
)


def fill_of_basis(_: None, job: tuple[str, int, int]) -> list[str]:
    basis = plantmodel.structure_of(*job, time_limit=None).basis
    matrix, rows = basis.matrix, basis.matrix.shape[0]
    settings = product(("COLAMD", "MMD_ATA", "MMD_AT_PLUS_A"), (0.1, 1.0))
    superlu = min(
        lu.L.count_nonzero() + lu.U.count_nonzero() - rows
        for lu in (splu(matrix, *pair) for pair in settings)
    )
    counts = [*(fill and fill.nonzeros for fill in basis.fill.values()), superlu]
    ratios = [f"{count:,} ({count / matrix.nnz:.2f})" if count else "" for count in counts]
    figures = rows, basis.core, matrix.nnz, *ratios, basis.fill["markowitz"].operations
    return ["{} {} x {}".format(*job), *(f"{cell:,}" if isinstance(cell, int) else cell for cell in figures)]


def time_against_interval(_: None, job: tuple[str, str, tuple[int, int], int]) -> dict[str, Any]:
    model, form, size, repeats = job
    lp = plantmodel.build(plantmodel.replicate(model, *size)).lp

    def fastest(*policies: Any) -> list[efi.Solution]:
        """The policies take turns, so that a slow spell of the machine falls on all alike."""
        options = {**COLD_START, "trace": True, **FORMS[form].options}
        runs = [efi.solve(lp, reinversion=policy, **options) for policy in policies * repeats]
        assert all(run.status == "optimal" for run in runs)
        count = len(policies)
        return [min(runs[k::count], key=lambda run: run.statistics.simplex_seconds) for k in range(count)]

    (first,) = fastest(None)
    curve, N = efi.CostCurve.fit(first), first.iterations
    plan = efi.plan_reinversions(curve, np.linspace(0.8 * N, 1.2 * N, 21).astype(int), longest=max(INTERVALS))
    default, closed_form, planned, *fixed = (
        run.statistics.simplex_seconds for run in fastest(None, curve.whole_interval, plan.points, *INTERVALS)
    )
    times = {"default": default, "closed form": closed_form, "dynamic program": planned, "fixed": fixed}
    return {"curve": vars(curve), "iterations": N, **times}


def interval_table(results: dict[tuple, dict[str, Any]]) -> str:
    lines = []
    for (model, form, *_), result in results.items():
        curve, best = efi.CostCurve(**result["curve"]), min(result["fixed"])
        lines.append(
            [
                f"{model}, {FORMS[form].label}",
                *map(duration, (curve.alpha, curve.beta, curve.gamma)),
                f"{curve.r_squared:.2f}",
                f"{curve.drift:.0%}",
                number(curve.interval, 2),
                str(INTERVALS[result["fixed"].index(best)]),
                *(f"{result[policy] / best:.2f}" for policy in ("closed form", "dynamic program", "default")),
            ]
        )
    headings = "alpha", "beta", "gamma", "R²", "Drift", "Predicted interval", "Best one tried"
    return markdown(["Model and form", *headings, "Closed form", "Dynamic program", "Default"], lines)


def interval_plot(results: dict[tuple, dict[str, Any]]) -> Figure:
    figure = new_figure(11, 4.2)
    panels = dict(zip(MODELS, figure.subplots(1, len(MODELS)), strict=True))
    every = np.geomspace(INTERVALS[0], INTERVALS[-1])
    for (model, form, size, _), result in results.items():
        axes, colour = panels[model], PALETTE[list(FORMS).index(form)]
        curve, N = efi.CostCurve(**result["curve"]), result["iterations"]
        axes.plot(INTERVALS, result["fixed"], "o", color=colour, label=FORMS[form].label)
        axes.plot(every, N * curve(every) / every, color=colour, linewidth=1)
        axes.plot(curve.interval, N * curve.per_iteration, "*", color=colour, markersize=15, mfc="none")
        title = "{} {} x {}".format(model, *size)
        axes.set(title=title, xscale="log", xlabel="iterations between reinversions", ylabel="seconds in all")
    for axes in panels.values():
        axes.set_xticks(INTERVALS, map(str, INTERVALS))
        axes.set_ylim(bottom=0)
        axes.minorticks_off()
    axes.plot([], color=MUTED, linewidth=1, label="predicted from one default solve")
    axes.plot([], "*", color=MUTED, markersize=12, mfc="none", label="predicted best")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=4)
    return figure


def scaling_blocks(model: str, grids: Sequence[Grid], store: Path) -> dict[str, str]:
    tables = []
    for k, grid in enumerate(grid for grid in grids if grid.model == model):
        with progress_bar(f"{model}, grid {k + 1}") as progress:
            tables.append(plantmodel.scale(**grid._asdict(), out=store / f"{model}-{k}", progress=progress))
    runs = pd.concat(tables, ignore_index=True).sort_values("equations", kind="stable")
    assert runs["status"].isin(["optimal", "time_limit", "refused"]).all(), runs["message"].unique()
    optima = runs.groupby(["sites", "periods"])["objective"]
    assert not (optima.max() - optima.min() > 1e-7 * optima.max().abs()).any(), "the forms disagree"
    points, fits = medians(runs), plantmodel.growth(runs)
    save(f"paper-{model}", plots.growth_plot(points, plots.PER_ITERATION))
    save(f"paper-{model}-curve", plots.growth_plot(points, plots.CURVE))
    cost = growth_listing(fits, ["seconds_per_iteration"])
    cost_lines = [*cost.lines, *growth_listing(fits[fits["form"] == "elementary"], list(plots.CURVE)).lines]
    whole = growth_listing(fits[fits["form"] == "elimination"], ["iterations", "seconds"])
    square = points["sites"] == points["periods"]
    sizes = size_listing(points[square | (points["sites"] * points["periods"] > SMALL[-1] ** 2)])
    judged = [
        f"- **{found.subject}: {HEADLINES[found.outcome]}.** {found.text}" for found in verdicts(points, fits)
    ]
    return {
        f"{model} sizes": markdown(sizes.headings, sizes.lines),
        f"{model} growth": markdown(cost.headings, [*cost_lines, *whole.lines], names=2),
        f"{model} verdict": "\n".join(judged),
    }


def draw_structures() -> None:
    save("agenda-petroleum", efi.factorize(plantmodel.structure_of("petroleum").basis.matrix).plot())
    steel = plantmodel.structure_of("steel", 4, 6)
    save("structure-matrix", pictures.matrix_picture(steel.blocks))
    save("structure-basis", pictures.basis_picture(steel.basis))


def machine(design: Design) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    peers = f"SciPy {version('scipy')} and HiGHS {version('highspy')}"
    text = f"Measured on one thread of {model[1] if model else platform.machine()}, with {peers}."
    return text + " **This is a `--quick` run, which only checks the script.**" * (design is QUICK)


def results_of(function: Callable[[None, Any], Any], jobs: Iterable[tuple], store: Path) -> dict[tuple, Any]:
    named = {repr(job): job for job in jobs}
    outcomes = {outcome.name: outcome for outcome in run_jobs(function, named, store=store, workers=1)}
    if errors := [f"{name}: {outcome.error}" for name, outcome in outcomes.items() if outcome.error]:
        raise SystemExit("\n".join(errors))
    return {job: outcomes[name].value for name, job in named.items()}


def markdown(headings: Sequence[str], lines: Iterable[Sequence[str]], names: int = 1) -> str:
    rule = ["---"] * names + ["--:"] * (len(headings) - names)
    return "\n".join(f"| {' | '.join(line)} |".replace("*", r"\*") for line in (headings, rule, *lines))


def save(name: str, figure: Figure) -> None:
    with atomic_write(ROOT / "docs" / "images" / f"{name}.png") as path:
        figure.savefig(path, dpi=90, metadata={"Software": None})


def rewrite(page: Path, blocks: dict[str, str]) -> None:
    text = page.read_text("utf-8")
    for name, block in blocks.items():
        before, opening, rest = text.partition(f"<!-- {name} -->\n")
        _, closing, after = rest.partition("<!-- end -->")
        assert closing, f"{page} has no place for {name}"
        text = f"{before}{opening}{block}\n\n{closing}{after}"
    with atomic_write(page) as path:
        path.write_text(text, "utf-8")


def digest_of_sources() -> str:
    files = sorted(
        [*ROOT.glob("solver/**/*.py"), *ROOT.glob("solver/**/*.pxd"), *ROOT.glob("models/*/*.csv")]
    )
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:12]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--quick", action="store_true", help="small sizes, to check the script")
    design = QUICK if parser.parse_args().quick else FULL
    store = ROOT / "build" / "paper" / f"{design.name}-{digest_of_sources()}"
    (ROOT / "docs" / "images").mkdir(exist_ok=True)

    fills = results_of(fill_of_basis, [(model, *size) for model in MODELS for size in design.bases], store)
    jobs = product(MODELS, UPDATES, [design.interval_size], [design.repeats])
    intervals = results_of(time_against_interval, jobs, store)
    headings = "Rows", "Core", "Nonzeros", "markowitz", "min-fill", "diagonal", "SuperLU", "Operations"
    paper = ["the paper's petroleum", "43", "", "197", "201 (1.02)", "", "", "", "247"]
    blocks = {
        "machine": machine(design),
        "fill": markdown(["Optimal basis of", *headings], [paper, *fills.values()]),
        "interval": interval_table(intervals),
    }
    with figure_style():
        save("paper-interval", interval_plot(intervals))
        draw_structures()
        for model in MODELS:
            blocks |= scaling_blocks(model, design.grids, store)
    rewrite(ROOT / "docs" / "paper.md", blocks)
    print(f"Rewrote docs/paper.md and docs/images. Every run is in {store.relative_to(ROOT)}.")


if __name__ == "__main__":
    main()
