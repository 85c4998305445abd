"""A solved plant LP with its numbers beside its labels: what every result table is cut from.

The gain of a row or column is what raising its active bound by one unit adds to profit or saves in cost,

    gain = dual  (profit),     gain = -dual  (cost),

and its marginal value is that gain per unit in its own period: gain / weight.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from efi import Solution
from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.kinds import COLUMNS, HELD, NOT_RATES, ROWS, SLACKS
from plantmodel.builder.labels import positions
from plantmodel.builder.plant_lp import PlantLP


def by_period(values: Floats, frame: pd.DataFrame) -> Floats:
    """The value of each line's period, and 1 where it has none."""
    return np.append(values, 1.0)[frame["period"].cat.codes.to_numpy()]


def of_kind(results: pd.DataFrame, kind: str) -> pd.DataFrame:
    return results[results["kind"] == kind]


def has(results: pd.DataFrame, kind: str) -> bool:
    return bool((results["kind"] == kind).any())


def beside(lines: pd.DataFrame, results: pd.DataFrame, kind: str, figure: str, absent: float = 0.0) -> Floats:
    """For each line, a figure of the row or column of this kind that has the same labels."""
    others = of_kind(results, kind)
    return np.append(others[figure], absent)[positions(others, lines, (COLUMNS | ROWS)[kind].labels)]


def without_idle_slack(model: PlantLP, solution: Solution) -> Solution:
    """Overtime or a shortage that costs nothing may come out larger than its row needs."""
    lp, x = model.lp, np.array(solution.x)
    for kind in SLACKS:
        slack = np.flatnonzero((lp.cost == 0) & (x > 0) & (model.columns["kind"] == kind))
        if not len(slack):
            continue
        entries, level = lp.matrix[:, slack].tocoo(), lp.matrix @ x
        row, rising = entries.row, entries.data > 0
        room = np.where(rising, level[row] - lp.row_lower[row], lp.row_upper[row] - level[row])
        sharing = np.bincount(row)[row]  # columns that a limit counts together each take a part of its room
        spare = x[slack]
        np.minimum.at(spare, entries.col, np.maximum(room, 0) / abs(entries.data) / sharing)
        x[slack] -= spare
        solution = replace(solution, x=x, row_activity=lp.matrix @ x)
    return solution


def column_results(model: PlantLP, solution: Solution) -> pd.DataFrame:
    """`cost` is the column's discounted part of costs - revenues, whichever the objective."""
    lp, plant, columns = model.lp, model.plant, model.columns
    level, weight = _without_noise(solution.x, len(columns)), columns["weight"].to_numpy()
    cost = -lp.cost if lp.maximize else lp.cost
    gain = _gains(model, solution.reduced_costs, len(columns))
    # A stock is an amount and not a rate, so the period's length has no part in its value.
    unit_weight = np.where(columns["kind"].isin(HELD), by_period(plant.discounts, columns), weight)
    return columns.assign(
        level=level,
        rate=level * by_period(plant._spans / plant.lengths, columns),
        amount=level * np.where(columns["kind"].isin(NOT_RATES), 1.0, by_period(plant._spans, columns)),
        min=lp.col_lower,
        max=lp.col_upper,
        unit_cost=cost / weight + 0.0,
        cost=cost * level + 0.0,
        gain=gain,
        marginal_value=gain / unit_weight,
    )


def row_results(model: PlantLP, solution: Solution) -> pd.DataFrame:
    lp, rows = model.lp, model.rows
    gain = _gains(model, solution.duals, len(rows))
    return rows.assign(
        level=_without_noise(solution.row_activity, len(rows)),
        min=lp.row_lower,
        max=lp.row_upper,
        gain=gain,
        marginal_value=gain / rows["weight"].to_numpy(),
    )


def cut(results: pd.DataFrame, headings: dict[str, str]) -> pd.DataFrame:
    """Some columns under new headings. Labels become plain text, with "" for none, as in plant tables."""
    table = {}
    for label, heading in headings.items():
        cells = results[label].array
        if isinstance(cells, pd.Categorical):
            cells = pd.Index([*cells.categories, ""], dtype=str).array.take(cells.codes)
        table[heading] = cells
    return pd.DataFrame(table)


def named(results: pd.DataFrame, name: str, *kept: str) -> pd.DataFrame:
    """The name under this heading, and some columns under their own."""
    return cut(results, {"name": name} | {label: label for label in kept})


def _gains(model: PlantLP, duals: Floats | None, count: int) -> Floats:
    return _without_noise(duals if duals is None or model.lp.maximize else -duals, count)


def _without_noise(values: Floats | None, count: int) -> Floats:
    return np.full(count, np.nan) if values is None else np.where(abs(values) <= NOISE, 0.0, values)
