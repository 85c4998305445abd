"""Heat maps, as tables of coloured cells: they stay sharp at any size, and each cell tells its figures."""

import math
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd
from matplotlib.colors import to_hex, to_rgb

from plantmodel.output.figures import MUTED, PALETTE
from plantmodel.output.words import compact, number
from plantmodel.plan.results.solved import Results

_MOST_ROWS, _MOST_COLUMNS = 60, 60
_DENSE_FROM = 27  # columns, from which a cell has room for one letter only
_LETTERS_ACROSS, _LETTERS_IN_CELL = 150, 12  # of column headings, beyond which they are turned upright
_FIGURE_SHADE = 0.5  # the strongest behind a figure, which must stay legible
_ROUNDING = 1e-4  # per cent
BLUE, ORANGE = PALETTE[:2]


@dataclass(frozen=True)
class Cell:
    colour: str
    text: str
    tip: str
    dark: bool = False


@dataclass(frozen=True)
class HeatMap:
    columns: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Cell | None]]]
    keys: Sequence[Cell]
    note: str

    @property
    def dense(self) -> bool:
        return len(self.columns) >= _DENSE_FROM

    @property
    def upright(self) -> bool:
        longest = max(map(len, self.columns))
        return longest > _LETTERS_IN_CELL or (longest + 1) * len(self.columns) > _LETTERS_ACROSS


def tint(colour: str, strength: float) -> str:
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return to_hex((red, green, blue))


def bottleneck_map(plan: Results) -> HeatMap | None:
    """Sites by periods. Equipment is compared by marginal value x capacity, which is money in any unit."""
    table, span_of = _with_available(plan), _spans(plan.plant.periods)
    table["span"] = table["period"].map(span_of)
    table["gain"] = 0.01 * table["marginal_value"] * table["available"]
    table = table[table["gain"] > 0]
    if table.empty:
        return None
    top = table.sort_values("gain", ascending=False, kind="stable").drop_duplicates(["site", "span"])
    ranked = top.groupby("equipment")["gain"].sum().sort_values(ascending=False).index
    keys = {
        name: Cell(colour, letter, name)
        for name, colour, letter in zip(ranked, PALETTE, string.ascii_uppercase, strict=False)
    }
    other, most = Cell(MUTED, "+", "other equipment"), top["gain"].max()
    cells = {}
    for line in top.itertuples():
        key = keys.get(line.equipment, other)
        tip = (
            f"{line.equipment} at {line.site} in {line.period}: one more unit is worth "
            f"{number(line.marginal_value)}, and 1% more {number(line.gain)} per unit of time"
        )
        cells[line.site, line.span] = _shaded(key.colour, line.gain / most, key.text, tip)
    legend = [*keys.values(), *[other] * (len(ranked) > len(keys))]
    equipped = set(plan.utilisation["site"].unique())
    sites = [site for site in plan.plant.sites if site in equipped]
    spans = list(dict.fromkeys(span_of.values()))
    if len(spans) == 1:  # one line across reads better than one column down
        return _heat_map([""], sites, {("", site): cell for (site, _), cell in cells.items()}, legend)
    return _heat_map(sites, spans, cells, legend)


def utilisation_map(plan: Results) -> HeatMap | None:
    """Equipment by periods, all sites together; or by sites, when there is one period."""
    table = _with_available(plan)
    table = table[table["available"].between(0, math.inf, inclusive="neither")]
    if table.empty:
        return None
    across, order, note = _across(plan, table)
    totals = table.groupby(["equipment", across])[["used", "available"]].sum()
    columns = [name for name in order if name in totals.index.levels[1]]

    def shade(share: float, tip: str = "") -> Cell:
        return _shaded(BLUE, _FIGURE_SHADE * share**4, "", tip)

    full, cells = _shaded(ORANGE, _FIGURE_SHADE, "", "full"), {}
    for (equipment, column), share in (totals["used"] / totals["available"]).items():
        per_cent = math.floor(100 * share + _ROUNDING)  # only what is full shows as 100
        key = full if per_cent >= 100 else shade(share)
        text = str(per_cent) if len(columns) < _DENSE_FROM else ""
        cells[equipment, column] = replace(key, text=text, tip=f"{equipment}, {column}: {per_cent}% in use")
    keys = [shade(0.5, "half full or less"), shade(1, "nearly full"), full]
    return _heat_map(list(table["equipment"].unique()), columns, cells, keys, note)


def production_map(plan: Results) -> HeatMap | None:
    """Processes by periods, all sites together; or by sites, when there is one period."""
    table = plan.production[plan.production["amount"] != 0]
    across, order, note = _across(plan, table)
    amounts = table.groupby(["process", across])["amount"].sum()
    return _figure_map(amounts, plan.plant.processes, order, note=note)


def trade_map(plan: Results) -> HeatMap | None:
    net = plan.materials[plan.materials["flow"] == "ship"].groupby(["item", "site"])["amount"].sum()
    keys = [_shaded(BLUE, _FIGURE_SHADE, "", "receives"), _shaded(ORANGE, _FIGURE_SHADE, "", "sends")]
    return _figure_map(net, plan.plant.items, plan.plant.sites, keys)


def price_map(plan: Results) -> HeatMap | None:
    """For a plan of one period."""
    prices = plan.prices[plan.prices["handled"]].dropna().set_index(["item", "site"])["price"]
    return _figure_map(prices, plan.plant.items, plan.plant.sites)


def _figure_map(
    figures: pd.Series, rows: Sequence[str], columns: Sequence[str], keys: Sequence[Cell] = (), note: str = ""
) -> HeatMap | None:
    """Each line has its own scale, as each has its own unit."""
    if figures.empty:
        return None
    largest = figures.abs().groupby(level=0).max()
    columns = [column for column in columns if column in figures.index.levels[1]]
    cells = {}
    for (row, column), figure in figures.items():
        text = compact(figure) if len(columns) < _DENSE_FROM else ""
        strength = (_FIGURE_SHADE if text else 1.0) * abs(figure) / (largest[row] or 1)
        tip = f"{row}, {column}: {number(figure)}"
        cells[row, column] = _shaded(ORANGE if figure < 0 else BLUE, strength, text, tip)
    return _heat_map([row for row in rows if row in largest], columns, cells, keys, note)


def _across(plan: Results, table: pd.DataFrame) -> tuple[pd.Series, Sequence[str], str]:
    """The column of each line, the order of the columns, and a note on what they add up."""
    sites, periods = plan.plant.sites, plan.plant.periods
    if len(periods) == 1:
        return table["site"], sites, ""
    spans = _spans(periods)
    note = "All sites together." if len(sites) > 1 else ""
    return table["period"].map(spans), list(dict.fromkeys(spans.values())), note


def _shaded(colour: str, strength: float, text: str, tip: str) -> Cell:
    strength = 0.12 + 0.88 * min(strength, 1.0)
    return Cell(tint(colour, strength), text, tip, dark=strength > 0.72)


def _spans(periods: Sequence[str]) -> dict[str, str]:
    """The column of each period. A long horizon shares each column among a run of periods."""
    size = math.ceil(len(periods) / _MOST_COLUMNS)
    runs = [periods[first : first + size] for first in range(0, len(periods), size)]
    return {period: run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs for period in run}


def _with_available(plan: Results) -> pd.DataFrame:
    table = plan.utilisation
    available = table["capacity"] + table["added"] + table.get("overtime", 0)
    return table.assign(available=available.where(table["open"] > 0, 0.0) if "open" in table else available)


def _heat_map(
    rows: Sequence[str],
    columns: Sequence[str],
    cells: Mapping[tuple[str, str], Cell],
    keys: Sequence[Cell],
    note: str = "",
) -> HeatMap:
    for names, most, what in ((rows, _MOST_ROWS, "lines"), (columns, _MOST_COLUMNS, "columns")):
        if len(names) > most:
            note += f" The first {most} of {len(names):,} {what}; the workbook has them all."
    if not any(cell.text for cell in cells.values()):
        note += " Point at a cell for its figure."
    columns = columns[:_MOST_COLUMNS]
    lines = [(row, [cells.get((row, column)) for column in columns]) for row in rows[:_MOST_ROWS]]
    return HeatMap(columns, lines, keys, note.strip())
