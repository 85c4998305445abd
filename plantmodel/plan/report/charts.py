"""Stocks and prices through time: one small chart for each item, as each has its own unit."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from plantmodel.output.figures import PALETTE, figure_style, inline_svg, new_figure
from plantmodel.output.words import clipped, compact
from plantmodel.plan.results.solved import Results

_ACROSS, _MOST_CHARTS = 4, 16
_TITLE_LETTERS, _AXIS_LETTERS = 30, 34
_MOST_BARS = 60
_FLAT = 0.02  # a price axis spans at least this share of the price, so that rounding error draws no hills


@dataclass(frozen=True)
class Charts:
    svg: Markup
    note: str


def stock_charts(plan: Results) -> Charts | None:
    held = plan.stocks.groupby(["item", "period"])["stock"].sum()
    totals = held.groupby("item").sum()
    items = _by_worth(plan, totals[totals > 0])

    def draw(axes: Axes, item: str) -> None:
        stock = held[item].reindex(plan.plant.periods, fill_value=0.0).to_numpy()
        if len(stock) <= _MOST_BARS:
            axes.bar(range(len(stock)), stock, color=PALETTE[2], width=0.8)
        else:
            axes.fill_between(range(len(stock)), stock, color=PALETTE[2], step="mid", linewidth=0)

    return _charts(plan, "stocks", items, draw, "{}") if items else None


def price_charts(plan: Results) -> Charts | None:
    """Only where the item flows: elsewhere its price is any value within a wide range."""
    prices = plan.prices[plan.prices["handled"]].dropna()
    spread = prices.groupby(["item", "period"])["price"].agg(["min", "median", "max"])
    volumes = plan.materials["amount"].abs().groupby(plan.materials["item"]).sum()
    items = _by_worth(plan, volumes[volumes.index.isin(prices["item"])])

    def draw(axes: Axes, item: str) -> None:
        low, middle, high = spread.loc[item].reindex(plan.plant.periods).to_numpy().T
        axes.fill_between(range(len(middle)), low, high, color=PALETTE[0], alpha=0.18, linewidth=0)
        axes.plot(middle, marker="o", markersize=3 if len(middle) <= _MOST_BARS / 4 else 1.5)
        axes.set_xlim(-0.5, len(middle) - 0.5)
        least, most = np.nanmin(low), np.nanmax(high)
        if most - least < (margin := _FLAT * abs(most)):
            axes.set_ylim(least - margin, most + margin)

    if not items:
        return None
    note = "The line is the median of the sites that handle it, and the band their range. "
    return _charts(plan, "prices", items, draw, "per {}", note * (len(plan.plant.sites) > 1))


def _by_worth(plan: Results, amounts: pd.Series) -> list[str]:
    worth = amounts * plan.prices["price"].abs().groupby(plan.prices["item"]).median().reindex(amounts.index)
    return list(worth.sort_values(ascending=False, kind="stable").index)


def _charts(
    plan: Results, name: str, items: list[str], draw: Callable[[Axes, str], None], unit: str, note: str = ""
) -> Charts:
    if len(items) > _MOST_CHARTS:
        note += f"Of {len(items):,} items, these {_MOST_CHARTS} are worth most in total."
    items, periods = items[:_MOST_CHARTS], [clipped(period, 16) for period in plan.plant.periods]
    across = min(_ACROSS, len(items))
    down = math.ceil(len(items) / across)
    labels = max(2, _AXIS_LETTERS // (max(map(len, periods)) + 2))
    ticks = range(0, len(periods), math.ceil(len(periods) / labels))
    with figure_style():
        figure = new_figure(11.5 * max(across, 1.5) / _ACROSS, 1.9 * down)
        for place, item in enumerate(items, start=1):
            axes = figure.add_subplot(down, across, place)
            draw(axes, item)
            axes.set_title(clipped(item, _TITLE_LETTERS))
            if plan.plant.units.get(item):
                axes.set_ylabel(unit.format(clipped(plan.plant.units[item], 16)))
            axes.set_xticks(ticks, [periods[tick] for tick in ticks])
            axes.xaxis.grid(False)
            axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: compact(round(value, 12))))
        return Charts(inline_svg(figure, name, f"{name.capitalize()} of each item by period"), note)
