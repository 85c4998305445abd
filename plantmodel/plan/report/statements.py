"""Results gathered from several of a plan's tables, for the page and the workbook."""

import numpy as np
import pandas as pd

from plantmodel.plan.results.solved import Results

_AT_SPEC = 1e-6  # relative
# For each: the result table, the kind of its column, and its columns for the figure and for the cost.
_MISSES = {
    "short": ("sales", "short", "short", "shortage_cost"),
    "delivered late": ("sales", "owed", "owed", "late_cost"),
    "overtime": ("utilisation", "overtime", "overtime", "overtime_cost"),
    "below safety stock": ("stocks", "below_safety", "below_safety", "safety_cost"),
    "under its min": ("limits", "under", "under", "under_cost"),
    "over its max": ("limits", "over", "over", "over_cost"),
}
_SWITCHED = {
    "run": "{name}",
    "buy": "buying {name}{offer}",
    "sell": "selling {name}{offer}",
    "ship": "{name} to {to}",
    "blend": "{component} in {name}",
    "expand": "expanding {name}{offer}",
}


def unranged(plan: Results) -> str:
    """What to say if the files lack some ranges."""
    if not (count := np.count_nonzero(~plan._ranged_rows)):
        return ""
    return (
        f"This plan is large, so {count:,} of its marginal values have no range in these files."
        " In Python, plan.marginal_values_of gives any of them."
    )


def with_late(plan: Results) -> pd.DataFrame:
    """The sales, with what is `late` of each period's own. The oldest orders are delivered first."""
    return plan.sales.assign(late=np.minimum(plan.sales.get("owed", 0.0), plan.sales["amount"].clip(lower=0)))


def limited_equipment(plan: Results) -> pd.DataFrame:
    """What is `used` and `available` over each period, wherever equipment is open and has a limit."""
    table, plant = plan.utilisation, plan.plant
    available = table["capacity"] + table["added"] + table.get("overtime", 0)
    spans = plant._spans[pd.Index(plant.periods, dtype=str).get_indexer(table["period"])]
    table = table.assign(used=table["used"] * spans, available=available * spans)
    return table[table["utilisation"].notna() & np.isfinite(available)]


def missed(plan: Results) -> pd.DataFrame:
    """What the plan pays to miss: the figure is `highest`, and `count` is the number of periods."""
    labels = ["what", "kind", "name", "site", "period"]
    parts = [pd.DataFrame(columns=labels, dtype=str).assign(highest=0.0, cost=0.0)]
    for what, (name, kind, figure, cost) in _MISSES.items():
        table = getattr(plan, name)
        if cost in table:
            table = table[table[cost if kind == "short" else figure] > 0]  # a market may go unfilled for free
            lines = table.assign(name=table.iloc[:, 0], highest=table[figure], cost=table[cost])
            parts.append(lines.assign(what=what, kind=kind)[list(parts[0])])
    table = pd.concat(parts).groupby(labels, sort=False, as_index=False).sum()
    return table.assign(count=np.where(table["period"] == "", len(plan.plant.periods), 1.0))


def setups_and_openings(plan: Results) -> pd.DataFrame:
    """Whether each is `on` and `started`, with the cost of both."""
    keys = ["name", "site", "period"]
    starts = plan.starts.rename(columns={"process": "name", "cost": "starting"}).assign(flow="run")
    setups = plan.setups.merge(starts[["flow", *keys, "started", "starting"]], how="left")
    offers = setups.get("offer", "")
    labels = setups.assign(offer=np.where(offers != "", " (" + offers + ")", ""))
    setups = setups.assign(
        what="Set-ups",
        kind=setups["flow"],
        label=pd.array([_SWITCHED[line["flow"]].format(**line) for line in labels.to_dict("records")], str),
        cost=setups["cost"] + setups["starting"].fillna(0.0),
    )
    openings = plan.openings.rename(columns={"equipment": "name", "open": "on"})
    table = pd.concat([setups, openings.assign(what="Openings", kind="open", label=openings["name"])])
    table = table[["what", "kind", "label", *keys, "on", "started", "cost"]]
    return table.fillna({"started": 0.0}).assign(count=1.0)


def checked_qualities(plan: Results) -> pd.DataFrame:
    """Those of pools, and those that have a spec, wherever there is any of the blend."""
    table = plan.qualities.dropna(subset="value")
    has_spec = np.isfinite(table["min"]) | np.isfinite(table["max"])
    at_min, at_max = (np.isclose(table["value"], table[side], _AT_SPEC) for side in ("min", "max"))
    return table.assign(at_spec=1.0 * (at_min | at_max))[has_spec | table["product"].isin(plan.pools["pool"])]
