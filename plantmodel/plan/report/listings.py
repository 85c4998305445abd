"""The page's plain tables, which need no script: totals over the whole plan, as text."""

from typing import Any

import numpy as np
import pandas as pd

from plantmodel.output.pages import Listing
from plantmodel.output.words import aligned, in_currency
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.infeasibility.bounds import WITHOUT_FIGURE, noun, when
from plantmodel.plan.report.statements import checked_qualities, missed, setups_and_openings, with_late
from plantmodel.plan.results.balances import COMING, GOING

_HEADINGS = {"marginal_value": "Value of 1 more", "gain_from_1_percent": "Gain from 1% more"}
_TOTALS, _PRICES = ("cost", "gain", "total", "gain_from_1_percent"), ("unit_cost", "marginal_value")
_MOST_LINES, _MOST_BOTTLENECKS, _MOST_REMEDIES = 60, 10, 12


def listing(plan: ExplainedResults, table: pd.DataFrame, most: int = _MOST_LINES) -> Listing | None:
    """Without the columns that say nothing. Amounts share one format, and so do totals and prices."""
    if table.empty:
        return None
    silent = ["site"] * (len(plan.plant.sites) == 1) + ["period", "periods"] * (len(plan.plant.periods) == 1)
    shown = table.head(most).drop(columns=silent, errors="ignore")
    texts = {name: list(map(str, cells)) for name, cells in shown.items()}
    figures = shown.select_dtypes(float)
    for alike in (_TOTALS, _PRICES, figures.columns.difference([*_TOTALS, *_PRICES])):
        some = figures.filter(alike)
        texts |= zip(
            some, np.reshape(aligned(some.to_numpy().T.flat), some.shape[::-1]).tolist(), strict=True
        )
    names = [name for name in shown if any(texts[name])]
    headings = [
        in_currency(
            _HEADINGS.get(name, name.replace("_", " ").capitalize()),
            plan.plant.currency * (name in (*_TOTALS, *_PRICES)),
        )
        for name in names
    ]
    numeric = [pd.api.types.is_numeric_dtype(shown[name]) for name in names]
    lines = list(zip(*(texts[name] for name in names), strict=True))
    return Listing(headings, numeric, lines, omitted=max(0, len(table) - most))


def items(plan: ExplainedResults) -> Listing | None:
    table, periods = plan.balances, plan.plant.periods
    table = table.assign(
        opening=table["opening"] * (table["period"] == periods[0]),
        closing=table["closing"] * (table["period"] == periods[-1]),
    )
    totals = table.groupby("item", sort=False)[["opening", *COMING, *GOING, "lost", "short", "closing"]].sum()
    return listing(plan, _with_units(plan, totals.loc[totals.any(axis=1), totals.any()]))


def demand(plan: ExplainedResults) -> Listing | None:
    sales = with_late(plan).assign(cause=plan._held_back).dropna(subset="demand")
    totals = sales.groupby("item", sort=False)[["demand", "amount", "short", "late"]].sum()
    by_cause = (sales["short"] + sales["late"]).groupby([sales["item"], sales["cause"]]).sum().sort_values()
    causes = {item: cause for item, cause in by_cause.index if cause}
    totals = totals.rename(columns={"amount": "sold"}).assign(
        held_back_by=[causes.get(item, "") for item in totals.index]
    )
    totals = totals.iloc[(-totals["short"] / totals["demand"]).to_numpy().argsort(kind="stable")]
    return listing(plan, _with_units(plan, totals if totals["late"].any() else totals.drop(columns="late")))


def money(plan: ExplainedResults) -> Listing | None:
    totals = plan.costs.groupby("category", sort=False)["value"].sum()
    names = [name.capitalize() for name in (*totals.index, plan.plant.objective)]
    return listing(plan, pd.DataFrame({"category": names, "total": [*totals, float(totals.sum())]}))


def bottlenecks(plan: ExplainedResults) -> Listing | None:
    table = plan.bottlenecks[["name", "kind", "site", "periods", "marginal_value", "gain_from_1_percent"]]
    return listing(plan, table.assign(site=table["site"].replace("", "all")), _MOST_BOTTLENECKS)


def decisions(plan: ExplainedResults) -> Listing | None:
    table = setups_and_openings(plan)
    table = table.assign(name=table["label"], on_in=table["period"].where(table["on"] > 0, ""))
    totals: dict[str, Any] = {"on_in": lambda periods: when(plan.model, periods) or "never", "cost": "sum"}
    table = table.groupby(["what", "name", "site"], sort=False, as_index=False).agg(totals)
    return listing(plan, table.sort_values("cost", ascending=False, kind="stable"))


def misses(plan: ExplainedResults) -> Listing | None:
    groups = missed(plan).groupby(["what", "name", "site"], sort=False, as_index=False)
    table = groups.agg(periods=("count", "sum"), largest=("highest", "max"), cost=("cost", "sum"))
    table = table.assign(site=table["site"].replace("", "all"), periods=table["periods"].astype(int))
    return listing(plan, table.sort_values("cost", ascending=False, kind="stable"))


def qualities(plan: ExplainedResults) -> Listing | None:
    groups = checked_qualities(plan).groupby(["product", "quality", "min", "max"], sort=False)["value"]
    return listing(
        plan, groups.agg(lowest="min", highest="max").reset_index().replace([-np.inf, np.inf], np.nan)
    )


def relief(plan: ExplainedResults) -> dict[str, Listing | None]:
    ways = plan.remedies.groupby("way", sort=False)
    return {way: listing(plan, changes.drop(columns="way"), _MOST_REMEDIES) for way, changes in ways}


def conflict(plan: ExplainedResults) -> Listing | None:
    table = plan.conflict
    bound = table["bound"].mask(table["kind"].isin(["balance", *WITHOUT_FIGURE]))
    phrases = [noun(plan.model, table.iloc[[i]]) if i < _MOST_LINES else "" for i in range(len(table))]
    least, most = (bound.where(table["side"] == side) for side in ("min", "max"))
    lines = {"condition": pd.Series(phrases, table.index, str), "at_least": least, "at_most": most}
    return listing(plan, pd.DataFrame(lines))


def _with_units(plan: ExplainedResults, by_item: pd.DataFrame) -> pd.DataFrame:
    table = by_item.reset_index()
    table.insert(1, "unit", [plan.plant.units.get(item, "") for item in table["item"]])
    return table
