"""What holds the plan back, and what each thing is worth at the margin."""

import numpy as np
import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.flows import cut

_PLACE = ["site", "period"]
_BOTTLENECKS = {
    "capacity": "capacity",
    "limit": "limit",
    "run": "process",
    "buy": "supply",
    "ship": "lane",
    "stock": "storage",
}


def _table(results: pd.DataFrame, name: str, *kept: str) -> pd.DataFrame:
    return cut(results, {"name": name} | {label: label for label in kept})


def price_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Raising a balance's right-hand side asks for one more unit, so its price is the gain's opposite."""
    in_and_out = abs(model.lp.matrix) @ columns["level"].abs().to_numpy()
    rows = rows.assign(price=0.0 - rows["marginal_value"], handled=in_and_out > 0)
    return _table(rows[rows["kind"] == "balance"], "item", *_PLACE, "price", "handled")


def limit_table(rows: pd.DataFrame) -> pd.DataFrame:
    return _table(rows[rows["kind"] == "limit"], "limit", *_PLACE, "level", "min", "max", "marginal_value")


def added_capacity(model: PlantLP, columns: pd.DataFrame) -> np.ndarray:
    """For each row, all expansion so far."""
    return 0.0 - model.lp.matrix @ columns["level"].where(columns["kind"] == "expand", 0.0).to_numpy()


def utilisation_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    added = added_capacity(model, columns)
    rows = rows.assign(capacity=rows["max"], added=added, used=rows["level"] + added)
    available = rows["capacity"] + added
    rows["utilisation"] = rows["used"] / available.where(available > 0)
    kept = ("capacity", "added", "used", "utilisation", "marginal_value")
    return _table(rows[rows["kind"] == "capacity"], "equipment", *_PLACE, *kept)


def quality_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The mean of each quality that all of a blend's components have, beside its specs.

    A spec's row is sum (quality - spec) x volume, so raising the spec by one gains the dual x the volume.
    """
    blend, keys = ["product", *_PLACE], ["product", "quality", *_PLACE]
    parts = _table(columns[columns["kind"] == "blend"], "product", "component", *_PLACE, "level")
    parts["components"] = parts.groupby(blend)["level"].transform("size")
    known = model.plant.tables["qualities"][["item", "quality", "value"]].dropna()
    parts = parts.merge(known.drop_duplicates(), left_on="component", right_on="item")
    parts["content"] = parts["level"] * parts["value"]
    table = parts.groupby(keys, sort=False).agg(
        rate=("level", "sum"),
        content=("content", "sum"),
        known=("level", "size"),
        components=("components", "first"),
    )
    table = table[table["known"] == table["components"]].reset_index()
    table["value"] = table["content"] / table["rate"].where(table["rate"] > 0)

    specs = model.plant.resolved("specs")[[*keys, "min", "max"]].astype(dict.fromkeys(keys, str))
    table = table.merge(specs, on=keys, how="left").fillna({"min": -np.inf, "max": np.inf})
    duals = _table(rows[rows["kind"].isin(["spec_min", "spec_max"])], *keys, "marginal_value")
    duals = duals.groupby(keys, as_index=False)["marginal_value"].sum(min_count=1)
    table = table.merge(duals, on=keys, how="left")
    if rows["gain"].notna().all():
        table["marginal_value"] = table["marginal_value"].fillna(0.0)
    return table[[*keys, "rate", "value", "min", "max", "marginal_value"]]


def bottleneck_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Maxima that bind, ranked by gain x size: unlike marginal values, that is money whatever the unit."""
    added = np.where(rows["kind"] == "capacity", added_capacity(model, columns), 0.0)
    binding = []
    for results in (rows.assign(max=rows["max"] + added), columns[columns["min"] < columns["max"]]):
        results = results[results["kind"].isin(list(_BOTTLENECKS)) & (results["gain"] > 0)]
        results = results[np.isfinite(results["max"])]
        results = results.assign(gain=0.01 * results["gain"] * results["max"].abs())
        binding.append(_table(results, "name", "kind", *_PLACE, "marginal_value", "gain"))
    table = (
        pd.concat(binding)
        .groupby(["kind", "name", "site"], sort=False, as_index=False)
        .agg(
            periods=("period", "nunique"),
            first=("period", "first"),
            marginal_value=("marginal_value", "mean"),
            gain_from_1_percent=("gain", "sum"),
        )
    )
    table.loc[table.pop("first") == "", "periods"] = len(model.plant.periods)
    table["kind"] = table["kind"].map(_BOTTLENECKS).astype(str)
    return table.sort_values("gain_from_1_percent", ascending=False, kind="stable", ignore_index=True)
