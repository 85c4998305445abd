"""How full the equipment, the limits and the specs are, and what each thing is worth at the margin."""

import numpy as np
import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.decisions import setup_entries
from plantmodel.plan.results.labels import beside, has, named, of_kind
from plantmodel.plan.results.pools import pool_qualities

_PLACE = ["site", "period"]


def price_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Raising a balance's right-hand side asks for one more unit, so its price is the gain's opposite."""
    in_and_out = abs(model.lp.matrix) @ columns["level"].abs().to_numpy()
    rows = rows.assign(price=0.0 - rows["marginal_value"], handled=in_and_out > 0)
    return named(of_kind(rows, "balance"), "item", *_PLACE, "price", "handled")


def limit_table(columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    lines = of_kind(rows, "limit")
    table = named(lines, "limit", *_PLACE, "level", "min", "max", "marginal_value")
    if has(columns, "under") or has(columns, "over"):
        for kind in ("under", "over"):
            table[kind], table[f"{kind}_cost"] = (
                beside(lines, columns, kind, each) for each in ("level", "cost")
            )
        table["level"] += table["over"] - table["under"]
    return table


def utilisation_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    lines = of_kind(rows, "capacity")
    added, overtime = (beside(lines, columns, kind, "level") for kind in ("expanded", "overtime"))
    lines = lines.assign(capacity=lines["max"], added=added, used=lines["level"] + added + overtime)
    is_open = beside(lines, columns, "open", "level", 1.0)
    available = (lines["capacity"] + added + overtime).where(is_open > 0, 0.0)
    lines["utilisation"] = lines["used"] / available.where(available > 0)
    table = named(lines, "equipment", *_PLACE, "capacity", "added", "used", "utilisation", "marginal_value")
    if has(columns, "overtime"):
        table = table.assign(overtime=overtime, overtime_cost=beside(lines, columns, "overtime", "cost"))
    if has(columns, "run_on") and (setups := setup_entries(model)).nnz:
        table["setup"] = (setups @ columns["level"].to_numpy())[lines.index]
    if has(columns, "open"):
        table["open"] = is_open
    return table


def quality_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The mean of each quality that all of a blend's components have, beside its specs.

    A spec's row is sum (quality - spec) x volume, so raising the spec by one gains the dual x the volume.
    """
    blend, keys = ["product", *_PLACE], ["product", "quality", *_PLACE]
    parts = named(of_kind(columns, "blend"), "product", "component", *_PLACE, "rate")
    parts["components"] = parts.groupby(blend)["rate"].transform("size")
    known = model.plant.tables["qualities"][["item", "quality", "value"]].dropna().drop_duplicates()
    valued = [parts.merge(known, left_on="component", right_on="item")]
    if model.pools:
        pooled = pool_qualities(model, columns)
        valued.append(parts.merge(pooled.drop(columns="rate").rename(columns={"pool": "component"})))
    parts, checked = pd.concat(valued), model.plant._checked
    power = dict(zip(checked.names.of["quality"], checked.qualities.power, strict=True))
    parts["content"] = parts["rate"] * parts["value"] ** parts["quality"].map(power).astype(float)
    table = parts.groupby(keys, sort=False).agg(
        rate=("rate", "sum"),
        content=("content", "sum"),
        known=("rate", "size"),
        components=("components", "first"),
    )
    table = table[table["known"] == table["components"]].reset_index()
    index = table["content"] / table["rate"].where(table["rate"] > 0)
    table["value"] = index ** (1 / table["quality"].map(power).astype(float))

    specs = model.plant.resolved("specs")[[*keys, "min", "max"]].astype(dict.fromkeys(keys, str))
    table = table.merge(specs, on=keys, how="left").fillna({"min": -np.inf, "max": np.inf})
    held = named(rows[rows["quality"].notna()], *keys, "kind", "spec", "marginal_value")
    for side, tighter in (("min", np.fmax), ("max", np.fmin)):
        declared = table[keys].merge(of_kind(held, f"declared_{side}"), on=keys, how="left")
        table[side] = tighter(table[side], declared["spec"])
    duals = held.groupby(keys, as_index=False)["marginal_value"].sum(min_count=1)
    table = table.merge(duals, on=keys, how="left")
    if rows["gain"].notna().all():
        table["marginal_value"] = table["marginal_value"].fillna(0.0)
    table = table[[*keys, "rate", "value", "min", "max", "marginal_value"]]
    return _with_pools(table, pooled.rename(columns={"pool": "product"}), keys) if model.pools else table


def _with_pools(blends: pd.DataFrame, pools: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A pool's line is for all that it holds, unless it has a spec: that is on what is blended."""
    has_spec = np.isfinite(blends[["min", "max"]]).any(axis=1)
    pools = pools.assign(min=-np.inf, max=np.inf, marginal_value=0.0)
    lines = pd.concat([blends[has_spec], pools[blends.columns], blends[~has_spec]]).drop_duplicates(keys)
    return lines.sort_values(
        "product", key=lambda names: pd.factorize(names)[0], kind="stable", ignore_index=True
    )
