"""Log-log plots of a grid against its number of equations. A hollow mark is a run cut short."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullLocator

from plantmodel.output.figures import MUTED, PALETTE, new_figure
from plantmodel.studies.growth.runs import FORMS

COLOURS = dict(zip(FORMS, PALETTE, strict=False))
MARKERS = dict(zip(FORMS, "o^sDv", strict=True))
MARK = {"linestyle": "", "markersize": 4.5, "alpha": 0.8}

Panels = dict[str, str]  # the title of each figure
PER_ITERATION = {
    "seconds_per_iteration": "Seconds per iteration",
    "work_per_iteration": "Counted work per iteration",
}
CURVE = {
    "alpha": "alpha: seconds to reinvert",
    "beta": "beta: seconds to iterate",
    "gamma": "gamma: seconds from updates",
}
TOTALS = {
    "iterations": "Iterations",
    "seconds": "Seconds in all",
    "inverse_nonzeros": "Nonzeros of the inverse",
}


def growth_plot(points: pd.DataFrame, panels: Panels) -> Figure:
    """Dashed lines have the slopes that the paper predicts."""
    if panels is CURVE:  # the explicit inverse has no updates to carry
        points = points[points["form"] != "explicit"]
    if panels is not PER_ITERATION:
        points = points[points["solved"]]
    points = points[(points[list(panels)] > 0).any(axis=1)]
    figure = new_figure(11, 4.6 if len(panels) < 3 else 3.7)
    for axes, (name, title) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        shown = points[points[name] > 0]
        for form, own in shown.groupby("form", sort=False):
            for solved, part in own.groupby("solved"):
                axes.plot(part["equations"], part[name], **_mark(form, solved))
        if panels is not TOTALS:
            _guide(axes, shown[shown["form"].isin(["elimination", "elementary"])], name, 2)
            _guide(axes, shown[shown["form"] == "explicit"], name, 4)
        _finish(axes, title)
    keys = [Line2D([], [], label=FORMS[form].label, **_mark(form, True)) for form in points["form"].unique()]
    if (points["status"] == "time_limit").any():
        hollow: dict[str, Any] = _mark("elimination", False) | {"color": MUTED}
        keys.append(Line2D([], [], label="hollow: cut short", **hollow))
    figure.legend(handles=keys, loc="outside upper left", ncols=max(len(keys), 1), handletextpad=0.1)
    return figure


def density_plot(points: pd.DataFrame) -> Figure:
    sizes = points.groupby(["sites", "periods"]).first().dropna(subset="K").sort_values("equations")
    figure = new_figure(11, 3.7)
    density, ratio = figure.subplots(1, 2)
    density.plot(sizes["equations"], sizes["square_density"], "o", markersize=4, label="measured")
    density.plot(sizes["equations"], sizes["postscript_density"], "--", color=MUTED, label="2 q / (S T m²)")
    _finish(density, "Nonzeros / equations²")
    for name, label, marker in ("K", "matrix", "o"), ("basis_K", "optimal basis", "s"):
        ratio.plot(sizes["equations"], sizes[name], marker, markersize=4, label=label)
    ratio.axhline(2, linestyle="--", color=MUTED, label="the paper")
    _finish(ratio, "K = nonzeros / (S T q)")
    ratio.set(yscale="linear", ylim=(0, 1.1 * np.nanmax([2, *sizes["K"], *sizes["basis_K"]])))
    density.legend()
    ratio.legend(loc="lower right", ncols=3)
    return figure


def _mark(form: str, solved: bool) -> dict[str, Any]:
    style = {"marker": MARKERS[form], "color": COLOURS[form], **MARK}
    return style if solved else style | {"markerfacecolor": "none"}


def _guide(axes: Axes, points: pd.DataFrame, name: str, factor: int) -> None:
    """Through the middle of the solved points."""
    points = points[points["solved"]]
    if points["equations"].nunique() < 2:
        return
    slope = np.log2(factor)
    level = np.median(points[name] / points["equations"] ** slope)
    ends = points["equations"].agg(["min", "max"]).to_numpy()
    axes.plot(ends, level * ends**slope, "--", color=MUTED, linewidth=1, zorder=1)
    end = ends[1], level * ends[1] ** slope
    axes.annotate(f"x {factor}", end, (6, 0), textcoords="offset points", va="center", color=MUTED)


def _finish(axes: Axes, title: str) -> None:
    axes.set(title=title, xlabel="equations")
    if not any(np.size(line.get_xydata()) for line in axes.lines):
        return
    axes.set(xscale="log", yscale="log")
    for axis in axes.xaxis, axes.yaxis:  # the usual labels are formulas, which the pages' style turns off
        low, high = axis.get_view_interval()
        axis.set_major_locator(LogLocator(subs=(1,) if high > 150 * low else (1, 2, 5)))
        axis.set_major_formatter(lambda value, _: f"{value:,g}" if 1e-3 <= value < 1e6 else f"{value:.0e}")
        axis.set_minor_locator(NullLocator())
