"""The results of a grid as tables of text, as CSV files and as one self-contained page."""

from functools import partial
from pathlib import Path

import pandas as pd

from plantmodel.output.figures import figure_style, inline_svg
from plantmodel.output.folders import write_files
from plantmodel.output.pages import Listing, render
from plantmodel.output.words import counted, duration, number
from plantmodel.studies.growth import plots
from plantmodel.studies.growth.fits import growth, medians
from plantmodel.studies.growth.runs import FORMS
from plantmodel.studies.growth.verdict import HEADLINES, verdicts, with_interval
from plantmodel.tables.files.writing import write_csv

PAGE = "scaling.html"
CUT_SHORT = "*"
NAMES = {
    "seconds_per_iteration": "time per iteration",
    "work_per_iteration": "work per iteration",
    "inverse_nonzeros": "nonzeros of the inverse",
    "seconds": "total time",
}


def write_results(runs: pd.DataFrame, title: str, folder: Path) -> None:
    points, fits = medians(runs), growth(runs)
    with figure_style():
        images = {
            name: inline_svg(figure, name, f"Log-log plots of {description} against the number of equations")
            for name, description, figure in (
                ("iteration", "the cost of an iteration", plots.growth_plot(points, plots.PER_ITERATION)),
                ("curve", "alpha, beta and gamma", plots.growth_plot(points, plots.CURVE)),
                ("totals", "iterations, time and nonzeros", plots.growth_plot(points, plots.TOTALS)),
                ("density", "the density and K", plots.density_plot(points)),
            )
        }
    page = render(
        __package__,
        "scaling.html",
        title=f"Scaling: {title}",
        tally=tally(runs),
        messages=[message for message in runs["message"].unique() if message],
        verdicts=verdicts(points, fits),
        headlines=HEADLINES,
        images=images,
        iteration=growth_listing(fits, list(plots.PER_ITERATION)),
        curve=growth_listing(fits[fits["form"] != "explicit"], list(plots.CURVE)),
        totals=growth_listing(fits, list(plots.TOTALS)),
        sizes=size_listing(points),
    )
    tables = {"runs.csv": partial(write_csv, runs), "growth.csv": partial(write_csv, fits)}
    write_files(folder, {**tables, PAGE: page})


def tally(runs: pd.DataFrame) -> str:
    statuses = runs["status"].value_counts()
    counts = (f"{count:,} {status.replace('_', ' ')}" for status, count in statuses.items())
    return f"{counted(len(runs), 'run')} ({', '.join(counts)})"


def growth_listing(fits: pd.DataFrame, figures: list[str]) -> Listing:
    lines = []
    for figure in figures:
        for form, own in fits[fits["figure"] == figure].groupby("form", sort=False):
            factors = {fit.doubling: with_interval(fit.factor, fit.low, fit.high) for fit in own.itertuples()}
            measured = factors.get("sites", ""), factors.get("periods", "")
            rest = number(own["predicted"].iloc[0]), str(own["points"].iloc[0])
            lines.append([NAMES.get(figure, figure), FORMS[form].label, *measured, *rest])
    headings = ["Growth of", "Form", "Sites doubled", "Periods doubled", "Paper", "Sizes"]
    return Listing(headings, [False] * 2 + [True] * 4, lines, 0)


def size_listing(points: pd.DataFrame) -> Listing:
    """The time per iteration at each size."""
    forms, lines = list(points["form"].unique()), []
    for (sites, periods), own in points.groupby(["sites", "periods"], sort=False):
        times = {point.form: _time(point.status, point.seconds_per_iteration) for point in own.itertuples()}
        size = number(own["equations"].max()), number(own["nonzeros"].max()), f"{own['K'].max():.2f}"
        lines.append([f"{sites} x {periods}", *size, *(times.get(form, "") for form in forms)])
    headings = ["S x T", "Equations", "Nonzeros", "K", *(FORMS[form].label for form in forms)]
    return Listing(headings, [False] + [True] * (len(headings) - 1), lines, 0)


def _time(status: str, seconds: float) -> str:
    if pd.isna(seconds) or status not in ("optimal", "time_limit"):
        return status.replace("_", " ")
    return duration(seconds) + CUT_SHORT * (status == "time_limit")
