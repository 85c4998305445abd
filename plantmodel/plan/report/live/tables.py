"""The plan as tables whose lines each have a `thing`, a `site` and a `period`.

Figures add up over lines, but for those in `COMBINED`. So a mean is a sum beside a `count`.
"""

import numpy as np
import pandas as pd

from plantmodel.plan.report.live.things import Things
from plantmodel.plan.report.statements import (
    checked_qualities,
    limited_equipment,
    missed,
    setups_and_openings,
    with_late,
)
from plantmodel.plan.results.accounts import balance_terms
from plantmodel.plan.results.solved import Results

COMBINED = {"opening": "first", "closing": "last", "owed": "last"}
COMBINED |= {"lowest": "min", "min": "min", "highest": "max", "max": "max"}
_PLACE = ["site", "period"]


def live_tables(plan: Results, things: Things) -> dict[str, pd.DataFrame]:
    def about(sort: str, table: pd.DataFrame, *kept: str) -> pd.DataFrame:
        """The table's first column names the thing."""
        return table[[*_PLACE, *kept]].assign(thing=things.codes(sort, table.iloc[:, 0]))

    def about_any(table: pd.DataFrame, *kept: str) -> pd.DataFrame:
        return table[[*_PLACE, *kept]].assign(thing=things.codes_by_kind(table["kind"], table["name"]))

    prices = plan.prices[plan.prices["handled"]].dropna().assign(count=1.0)
    sales = with_late(plan).assign(cause=plan._held_back).dropna(subset="demand")
    qualities = checked_qualities(plan)
    qualities = qualities.assign(lowest=qualities["value"], highest=qualities["value"], count=1.0)
    is_first = ~plan._maxima.duplicated(["what", "label", *_PLACE])  # of several offers or lanes
    maxima = plan._maxima.assign(count=1.0, periods=1.0 * is_first)
    return {
        "balances": about("item", plan.balances, *plan.balances.select_dtypes("number")),
        "prices": about("item", prices, "price", "count"),
        "runs": about("process", plan.production, "amount"),
        "conversions": _conversions(plan, things),
        "sales": about("item", sales, "cause", "demand", "amount", "short", "late"),
        "money": about_any(plan._money, "category", "value"),
        "margins": about("item", plan._margins, "sold", "revenue", "cost", "penalty"),
        "shipments": about("item", plan.shipments.rename(columns={"from": "site"}), "to", "amount", "cost"),
        "maxima": about_any(maxima, "label", "what", "marginal_value", "gain", "count", "periods"),
        "utilisation": about("equipment", limited_equipment(plan), "used", "available"),
        "decisions": about_any(setups_and_openings(plan), "what", "label", "on", "started", "cost", "count"),
        "expansion": about("equipment", plan.expansion, "added", "cost"),
        "misses": about_any(missed(plan), "what", "highest", "cost", "count"),
        "recipes": about("item", plan.blending.rename(columns={"component": "part"}), "part", "amount"),
        "pools": about("item", plan.pools.rename(columns={"source": "part"}), "part", "amount"),
        "qualities": about(
            "item", qualities, "quality", "lowest", "highest", "min", "max", "at_spec", "count"
        ),
    }


def marginal_lines(plan: Results, things: Things) -> pd.DataFrame:
    """The values that are not zero, the highest of each thing first. Items' values are in `prices`."""
    table = plan._filed_values
    table = table[(table["marginal_value"].abs() > 0) & (table["kind"] != "item")]
    table = table.sort_values("marginal_value", key=abs, ascending=False, ignore_index=True)
    table = table.iloc[table.groupby(["kind", "name", "quality"]).cumcount().argsort(kind="stable")]
    detail = table["quality"] + table.get("offer", "") + table.get("component", "")
    return table[[*_PLACE, "kind", "marginal_value", "allowable_decrease", "allowable_increase"]].assign(
        thing=things.codes_by_kind(table["kind"], table["name"]), detail=detail, when=table["period"]
    )


def _conversions(plan: Results, things: Things) -> pd.DataFrame:
    """What each process, and each blend, makes (+) and uses (-)."""
    rows, columns = plan.model.rows, plan.model.columns
    i, j, amount = balance_terms(plan.model, plan._columns, plan._rows)
    own = columns["kind"].isin(["run", "blend"]).to_numpy()[j]
    names, is_blend = columns["name"].cat, (columns["kind"] == "blend").to_numpy()
    ways = np.array([*names.categories, *(f"blending {name}" for name in names.categories)], object)
    via = ways[(names.codes.to_numpy(int) + is_blend * len(names.categories))[j[own]]]
    items = rows[["name", *_PLACE]].iloc[i[own]]
    return items[_PLACE].assign(thing=things.codes("item", items["name"]), via=via, amount=amount[own])
