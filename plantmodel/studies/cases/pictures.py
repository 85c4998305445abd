"""The comparison's figure: bars for the named cases, and a curve for each sweep."""

import textwrap
from pathlib import Path

import numpy as np
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from plantmodel.output.figures import MUTED, figure_style, inline_svg, new_figure
from plantmodel.output.words import clipped, in_currency, money, number
from plantmodel.plant import Plant
from plantmodel.studies.cases.words import IN_DOUBT, Wording, one_format

BETTER, WORSE = "#2166ac", "#d9590f"  # blue and orange, which the colour-blind can tell apart
MOST_BARS, MOST_CURVES = 40, 12
BAR_INCHES, MARGIN_INCHES, CURVE_INCHES = 0.3, 0.8, 2.8


def comparison_figure(plant: Plant, table: pd.DataFrame, wording: Wording) -> Figure:
    base, cases = table["objective"].iloc[0], table.iloc[1:]
    named = cases[cases["sweep"] == ""]
    curves = list(cases[cases["sweep"] != ""].groupby("sweep", sort=False))[:MOST_CURVES]
    heights = [MARGIN_INCHES + BAR_INCHES * min(len(named), MOST_BARS)] * bool(len(named))
    heights += [CURVE_INCHES] * len(curves)
    with figure_style():
        figure = new_figure(10, sum(heights))
        panels = iter(figure.subfigures(len(heights), height_ratios=heights, squeeze=False).flat)
        if len(named):
            _bars(next(panels).subplots(), named, base, plant)
        for name, points in curves:
            label = textwrap.fill(wording.axes.get(str(name), str(name)), 100)
            _curve(next(panels).subplots(), label, points, base, plant)
    return figure


def curve_svg(plant: Plant, points: pd.DataFrame, base: float, axis: str, name: str) -> Markup:
    """One sweep, narrow enough to be read on a phone. `name` is unique in the page."""
    with figure_style():
        figure = new_figure(4.2, 3.1)
        _curve(figure.subplots(), textwrap.fill(clipped(axis, 150), 48), points, base, plant)
        return inline_svg(figure, name, f"The {plant.objective} along the sweep. {axis}")


def save_picture(figure: Figure, path: Path) -> None:
    with figure_style():
        figure.savefig(path, dpi=130)


def _bars(axes: Axes, cases: pd.DataFrame, base: float, plant: Plant) -> None:
    has_base, objective = not np.isnan(base), plant.objective
    title = f"Change in {objective} from the base's {money(base, plant.currency)}"
    title = title if has_base else objective.capitalize()
    cases = cases.assign(shown=cases["change" if has_base else "objective"])
    if len(cases) > MOST_BARS:
        title += f" (the {MOST_BARS} largest of {len(cases):,} cases)"
        cases = cases.loc[cases["shown"].abs().fillna(0).nlargest(MOST_BARS).index].sort_index()
    values = cases["shown"].fillna(0)
    gains = values if objective == "profit" else -values
    doubts = cases.get("within_gaps", np.zeros(len(cases), bool))
    colours = np.where(doubts, MUTED, np.where(gains > 0, BETTER, WORSE)) if has_base else None
    bars = axes.barh(range(len(cases)), values, 0.6, color=colours)
    written = one_format(values, values)
    labels = [
        status.replace("_", " ") if np.isnan(value) else written(value, signed=has_base)
        for value, status in zip(cases["shown"], cases["status"], strict=True)
    ]
    axes.bar_label(bars, np.where(doubts, IN_DOUBT, labels), padding=4)
    axes.set_yticks(range(len(cases)), [clipped(name, 40) for name in cases["case"]])
    axes.set_ylim(len(cases) - 0.5, -0.5)
    axes.use_sticky_edges = False
    axes.margins(x=0.15)
    axes.axvline(0, color=MUTED, linewidth=0.8)
    axes.grid(axis="y", visible=False)
    axes.xaxis.set_major_formatter(lambda value, _: number(value, 6))
    axes.set_xlabel(plant.currency)
    axes.set_title(title)


def _curve(axes: Axes, label: str, points: pd.DataFrame, base: float, plant: Plant) -> None:
    points, objective = points.sort_values("at"), plant.objective
    marker = "o" if len(points) <= MOST_BARS else ""
    axes.plot(points["at"], points["objective"], marker=marker, markersize=4, color=BETTER, label=objective)
    if "gap" in points and (points["gap"] > 0).any():
        span = points["objective"], points["bound"]
        axes.fill_between(points["at"], *span, alpha=0.2, linewidth=0, label="up to the best possible")
    if not np.isnan(base):
        axes.axhline(base, color=MUTED, linewidth=1, linestyle="--", label="base")
    for status, missed in points[points["objective"].isna()].groupby("status"):
        floor, on_the_axis = np.zeros(len(missed)), axes.get_xaxis_transform()
        marker = "x" if status == "infeasible" else "^"
        axes.plot(
            missed["at"], floor, marker, color=WORSE, label=status, transform=on_the_axis, clip_on=False
        )
    ticks = axes.get_yticks()
    written = one_format(ticks, np.diff(ticks), 1)
    axes.yaxis.set_major_formatter(lambda value, _: written(round(value, 12)))
    axes.set_xlabel(label)
    axes.set_title(in_currency(f"{objective.capitalize()} along the sweep", plant.currency))
    axes.legend(loc="best")
