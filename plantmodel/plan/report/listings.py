"""The page's tables: the few lines of each result that a reader wants first, as text."""

from typing import Any

import numpy as np
import pandas as pd

from plantmodel.output.pages import Listing
from plantmodel.output.words import column_of_numbers, in_currency, number
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.infeasibility.bounds import WITHOUT_FIGURE, noun, when

_AT_SPEC = 1e-6  # relative
_HEADINGS = {
    "marginal_value": "Value of 1 more",
    "gain_from_1_percent": "Gain from 1% more",
    "allowable_decrease": "Holds for a fall of",
    "allowable_increase": "Holds for a rise of",
}
_MONEY = ("cost", "gain", "gain_from_1_percent")  # one unit down the column, so one number of decimals
_MARGINS = {
    "Capacities": ["capacity"],
    "Specs": ["spec_min", "spec_max", "declared_min", "declared_max"],
    "Shares in blends": ["share_min", "share_max"],
    "Limits": ["limit"],
    "Demands that may be short": ["demand"],
    "Safety stocks": ["safety"],
    "Shelf lives": ["life"],
    "Stores": ["store"],
    "Items": ["item"],
}
# For each: the result table, and its columns for the figure and for the cost.
_MISSES = {
    "short": ("sales", "short", "shortage_cost"),
    "delivered late": ("sales", "owed", "late_cost"),
    "overtime": ("utilisation", "overtime", "overtime_cost"),
    "below safety stock": ("stocks", "below_safety", "safety_cost"),
    "under its min": ("limits", "under", "under_cost"),
    "over its max": ("limits", "over", "over_cost"),
}
_DECISIONS = {"Set-ups": ("setups", "on"), "Starts": ("starts", "started"), "Openings": ("openings", "open")}
_MOST_MARGINS, _MOST_REMEDIES, _MOST_CONDITIONS, _MOST_DECISIONS, _MOST_POOL_LINES = 10, 12, 60, 20, 40


def listing(plan: ExplainedResults, table: pd.DataFrame, most: int) -> Listing | None:
    """Without the columns that say nothing: blank ones, and a plant's only site or period."""
    if table.empty:
        return None
    silent = ["site"] * (len(plan.plant.sites) == 1) + ["period", "periods"] * (len(plan.plant.periods) == 1)
    columns, numeric = {}, []
    for name, values in table.head(most).items():
        is_number = pd.api.types.is_numeric_dtype(values)
        as_text = number if is_number else str
        texts = column_of_numbers(values) if name in _MONEY else list(map(as_text, values))
        if name not in silent and any(texts):
            heading = _HEADINGS.get(name, name.replace("_", " ").capitalize())
            is_money = name in (*_MONEY, "unit_cost", "marginal_value")
            columns[in_currency(heading, plan.plant.currency * is_money)] = texts
            numeric.append(is_number)
    lines = list(zip(*columns.values(), strict=True))
    return Listing(list(columns), numeric, lines, omitted=max(0, len(table) - most))


def bottlenecks(plan: ExplainedResults) -> Listing | None:
    table = plan.bottlenecks[["name", "kind", "site", "periods", "marginal_value", "gain_from_1_percent"]]
    return listing(plan, table.assign(site=table["site"].replace("", "all")), 10)


def lanes(plan: ExplainedResults) -> Listing | None:
    table = plan.shipments[plan.shipments["amount"] > 0]
    table = table.groupby(["item", "from", "to"], as_index=False)[["amount", "cost"]].sum()
    return listing(plan, table.sort_values(["cost", "amount"], ascending=False), 20)


def expansion(plan: ExplainedResults) -> Listing | None:
    table = plan.expansion
    return listing(plan, table[table["added"] > 0].sort_values("cost", ascending=False), 15)


def decisions(plan: ExplainedResults) -> dict[str, Listing]:
    """For each thing and site, when the answer is yes, and what that costs in all."""
    found = {}
    for heading, (name, figure) in _DECISIONS.items():
        table = getattr(plan, name)
        labels = list(table.columns[: table.columns.get_loc(figure)].drop("period"))
        yes = table[figure] > 0
        table = table.assign(periods=table["period"].where(yes, ""), times=table[figure])
        totals: dict[str, Any] = {"periods": lambda periods: when(plan.model, periods) or "never"}
        totals |= dict.fromkeys(table.filter(["times", "setup_time", "cost"]), "sum")
        table = table.groupby(labels, sort=False, as_index=False).agg(totals)
        if "setup_time" in table and not table["setup_time"].any():
            table = table.drop(columns="setup_time")
        table = table.sort_values(["cost", "times"], ascending=False, kind="stable")
        if shown := listing(plan, table.rename(columns={"times": f"times_{figure}"}), _MOST_DECISIONS):
            found[heading] = shown
    return found


def misses(plan: ExplainedResults) -> Listing | None:
    """What the plan pays to miss, for each thing and site over all periods."""
    parts = []
    for what, (name, figure, cost) in _MISSES.items():
        if cost in (table := getattr(plan, name)):
            table = table[table[figure] > 0].rename(columns={table.columns[0]: "name"})
            totals = table.groupby(["name", "site"], sort=False, as_index=False).agg(
                periods=("period", "nunique"), largest=(figure, "max"), cost=(cost, "sum")
            )
            if (table["period"] == "").any():  # a limit that is summed over them
                summed = totals["name"].isin(table.loc[table["period"] == "", "name"])
                totals.loc[summed, "periods"] = len(plan.plant.periods)
            parts.append(totals.assign(what=what, site=totals["site"].replace("", "all")))
    if not parts:
        return None
    table = pd.concat(parts).sort_values("cost", ascending=False, kind="stable")
    return listing(plan, table[["what", *table.columns[:-1]]], 20)


def qualities(plan: ExplainedResults) -> Listing | None:
    table = plan.qualities.dropna(subset="value")
    table = table[np.isfinite(table["min"]) | np.isfinite(table["max"])]
    at_min, at_max = (np.isclose(table["value"], table[side], _AT_SPEC) for side in ("min", "max"))
    groups = table.assign(at_spec=at_min | at_max).groupby(["product", "quality", "min", "max"], sort=False)
    table = groups.agg(
        lowest=("value", "min"), highest=("value", "max"), at=("at_spec", "sum"), blends=("value", "size")
    ).reset_index()
    table["blends_at_spec"] = table.pop("at").astype(str) + " of " + table.pop("blends").astype(str)
    return listing(plan, table.replace([-np.inf, np.inf], np.nan), 40)


def pools(plan: ExplainedResults) -> dict[str, Listing]:
    held = plan.pools.dropna(subset="share")
    held = held.assign(value=100 * held["share"])
    qualities = plan.qualities.dropna(subset="value").rename(columns={"product": "pool"})
    found = {}
    for heading, table, label in (
        ("Composition, per cent", held, "source"),
        ("Qualities", qualities[qualities["pool"].isin(held["pool"])], "quality"),
    ):
        ranges = table.groupby(["pool", "site", label], sort=False)["value"].agg(lowest="min", highest="max")
        if shown := listing(plan, ranges.reset_index(), _MOST_POOL_LINES):
            found[heading] = shown
    return found


def margins(plan: ExplainedResults) -> dict[str, Listing]:
    """Each thing shows its highest value before any shows a second, so that no one thing fills the list."""
    values, found = plan.marginal_values, {}
    idle = values.index[values["kind"] == "item"][~plan.prices["handled"]]
    values = values[values["marginal_value"].abs() > 0].drop(idle, errors="ignore")
    values = values.sort_values("marginal_value", key=abs, ascending=False, ignore_index=True)
    values = values.iloc[values.groupby(["kind", "name", "quality"]).cumcount().argsort(kind="stable")]
    for heading, kinds in _MARGINS.items():
        table = values[values["kind"].isin(kinds)]
        table = pd.concat([table[:_MOST_MARGINS].sort_index(), table[_MOST_MARGINS:]])
        if (label := {"Specs": "quality", "Shares in blends": "component"}.get(heading)) in table:
            table[label] = table["kind"].str[-3:] + " " + table[label]
        if shown := listing(plan, table.drop(columns="kind"), _MOST_MARGINS):
            found[heading] = shown
    return found


def relief(plan: ExplainedResults) -> dict[str, Listing | None]:
    ways = plan.remedies.groupby("way", sort=False)
    return {way: listing(plan, changes.drop(columns="way"), _MOST_REMEDIES) for way, changes in ways}


def conflict(plan: ExplainedResults) -> Listing | None:
    table = plan.conflict
    bound = table["bound"].mask(table["kind"].isin(["balance", *WITHOUT_FIGURE]))
    phrases = [noun(plan.model, table.iloc[[i]]) if i < _MOST_CONDITIONS else "" for i in range(len(table))]
    least, most = (bound.where(table["side"] == side) for side in ("min", "max"))
    lines = pd.DataFrame(
        {"condition": pd.Series(phrases, table.index, str), "at_least": least, "at_most": most}
    )
    return listing(plan, lines, _MOST_CONDITIONS)
