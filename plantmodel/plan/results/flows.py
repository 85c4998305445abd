"""What the plan does: a table for each kind of flow. What format 2 adds is shown where the plant uses it."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from plantmodel.arrays import NOISE
from plantmodel.plan.results.labels import beside, by_period, cut, has, named, of_kind
from plantmodel.plant import Plant

_UNMET = 1e-7  # of a demand: to miss less is the solver's tolerance
_RATE = {"rate": "rate", "amount": "amount"}
_MONEY = {"unit_cost": "unit_cost", "cost": "cost"}
_VALUE = {"marginal_value": "marginal_value"}
_PLACE = {"site": "site", "period": "period"}
_OFFER = {**_PLACE, "offer": "offer"}

# For each kind of column, the heading that each of its results takes in its table.
_HEADINGS = {
    "run": {"name": "process", **_PLACE, **_RATE, **_MONEY, **_VALUE},
    "buy": {"name": "item", **_OFFER, **_RATE, "unit_cost": "price", "cost": "cost", **_VALUE},
    "sell": {"name": "item", **_OFFER, **_RATE, "unit_cost": "price", "cost": "revenue", **_VALUE},
    "ship": {"name": "item", "site": "from", "to": "to", "period": "period", **_RATE, **_MONEY, **_VALUE},
    "stock": {"name": "item", **_PLACE, "level": "stock", **_MONEY, **_VALUE},
    "blend": {"name": "product", "component": "component", **_PLACE, **_RATE, **_MONEY, **_VALUE},
    "expand": {"name": "equipment", **_OFFER, "level": "added", **_MONEY},
    "arrive": {"name": "item", **_PLACE, "amount": "amount", **_VALUE},
}

Figures = dict[str, Any]  # by heading, with a value for each line
Frame: TypeAlias = pd.DataFrame


def flow_table(plant: Plant, columns: Frame, rows: Frame, kind: str) -> Frame:
    lines = of_kind(columns, kind)
    more = _FURTHER[kind](plant, lines, columns, rows) if kind in _FURTHER else {}
    if has(rows, f"{kind}_in_steps"):
        steps = lines["level"] / beside(lines, rows, f"{kind}_in_steps", "spec", np.nan)
        more["steps"] = steps.mask((steps - steps.round()).abs() <= NOISE * (1 + steps), steps.round())
    return cut(lines, _HEADINGS[kind]).assign(**{name: np.asarray(cells) for name, cells in more.items()})


def _production(plant: Plant, lines: Frame, columns: Frame, rows: Frame) -> Figures:
    if "lead" not in plant.tables["processes"]:
        return {}
    given = plant.resolved("processes").set_index(["process", "site", "period"])["lead"]
    lead = given.reindex(pd.MultiIndex.from_frame(lines[["name", "site", "period"]])).to_numpy()
    ready = np.minimum(lines["period"].cat.codes + lead, len(plant.periods)).astype(int)
    return {"ready": np.array([*plant.periods, ""], object)[ready]}


def _sales(plant: Plant, lines: Frame, columns: Frame, rows: Frame) -> Figures:
    figures = {"price": 0.0 - lines["unit_cost"], "revenue": 0.0 - lines["cost"]}
    demand = figures["demand"] = _demand(plant, lines)
    short = (demand - lines["amount"]).fillna(0.0)
    figures["short"] = short.where(short > _UNMET * demand, 0.0)
    if has(columns, "short"):
        soft = ~np.isnan(beside(lines, rows, "demand", "min", np.nan))
        value = beside(lines, rows, "demand", "marginal_value")
        figures["marginal_value"] = np.where(soft, value, lines["marginal_value"])
        figures["short"] = np.where(soft, beside(lines, columns, "short", "amount"), figures["short"])
        figures["shortage_cost"] = beside(lines, columns, "short", "cost")
    if has(columns, "owed"):
        owed, periods = beside(lines, columns, "owed", "level"), lines["period"].cat
        earlier = pd.Categorical.from_codes(periods.codes - 1, periods.categories)
        delivered = lines["amount"] + beside(lines.assign(period=earlier), columns, "owed", "level") - owed
        figures["delivered"] = delivered.mask(delivered.abs() <= NOISE * (1 + owed), 0.0)
        figures |= {"owed": owed, "late_cost": beside(lines, columns, "owed", "cost")}
    return figures


def _demand(plant: Plant, lines: Frame) -> pd.Series:
    """The amount asked of each sale. An open market has none, nor has an outlet that earns nothing."""
    keys, given = ["item", "site", "period", "offer"], plant.resolved("sell")
    floor, ceiling, written = given["min"], given["max"], given.get("demand", given["min"] * np.nan)
    is_firm = (floor > 0) & (np.isfinite(given.get("shortage", np.inf)) | (plant.objective == "cost"))
    is_market = np.isfinite(ceiling) & ((given["price"] > 0) | written.notna())
    given["asked"] = np.select([is_firm, is_market, floor > 0], [floor, ceiling, floor], np.nan)
    sales = pd.MultiIndex.from_frame(named(lines, *keys))
    asked = given.set_index(keys)["asked"].reindex(sales, fill_value=0.0).to_numpy()
    return pd.Series(asked * by_period(plant._spans, lines), lines.index)


def _stocks(plant: Plant, lines: Frame, columns: Frame, rows: Frame) -> Figures:
    figures = {"marginal_value": lines["marginal_value"]}
    if has(rows, "store"):
        figures["marginal_value"] = figures["marginal_value"] + beside(lines, rows, "store", "marginal_value")
        figures["added"] = beside(lines, columns, "expanded", "level")
    if has(rows, "safety"):
        figures["safety"] = beside(lines, rows, "safety", "min")
        below = figures["below_safety"] = beside(lines, columns, "below_safety", "level")
        rests_on_it = (below == 0) * beside(lines, rows, "safety", "marginal_value")
        figures["marginal_value"] = figures["marginal_value"] + rests_on_it
        figures["safety_cost"] = beside(lines, columns, "below_safety", "cost")
    return figures


def _blending(plant: Plant, lines: Frame, columns: Frame, rows: Frame) -> Figures:
    if not has(columns, "blended"):
        return {}
    whole = lines.groupby(["name", "site", "period"], observed=True)["level"].transform("sum")
    return {"share": lines["level"] / whole.where(whole > 0)}


_FURTHER: dict[str, Callable[[Plant, Frame, Frame, Frame], Figures]] = {
    "run": _production,
    "sell": _sales,
    "stock": _stocks,
    "blend": _blending,
}
