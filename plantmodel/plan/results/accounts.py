"""The plan's accounts: money, which adds up to the objective, and each material, which adds up to zero."""

import numpy as np
import pandas as pd

from plantmodel.arrays import NOISE, Floats, Ints
from plantmodel.builder.kinds import SWITCHES
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.decisions import flow_of
from plantmodel.plan.results.labels import by_period, cut

_CATEGORIES = {
    "sell": "sales",
    "buy": "purchases",
    "run": "production",
    "blend": "blending",
    "ship": "shipping",
    "stock": "storage",
    "expand": "expansion",
    "overtime": "overtime",
    "short": "shortage",
    "owed": "late delivery",
    "below_safety": "below safety stock",
    "under": "under a limit",
    "over": "over a limit",
}
_CATEGORIES |= {switch: f"fixed costs of {_CATEGORIES[flow_of(switch)]}" for switch in SWITCHES}
_CATEGORIES |= {"start": "starts", "open": "open equipment"}
_PLACELESS = ("constant", "other")


def cost_table(model: PlantLP, columns: pd.DataFrame, added: float) -> pd.DataFrame:
    """Lines with the objective's own sign. `added` is what a user's Pyomo terms add to it."""
    totals = columns.groupby(["kind", "name"], observed=True)["cost"].sum()
    sign = -1 if model.lp.maximize else 1
    lines = [
        (category, name, sign * cost)
        for wanted, category in _CATEGORIES.items()
        for (kind, name), cost in totals.items()
        if kind == wanted
    ]
    lines += zip(_PLACELESS, ("", ""), (model.lp.offset, added), strict=True)
    table = pd.DataFrame(lines, columns=["category", "name", "value"])
    return table[table["value"] != 0].reset_index(drop=True)


def money_table(model: PlantLP, columns: pd.DataFrame, costs: pd.DataFrame) -> pd.DataFrame:
    """`costs` by site and period. A shipment's cost is its sender's."""
    lines = columns[columns["cost"] != 0]
    category = lines["kind"].cat.set_categories(list(_CATEGORIES)).cat.rename_categories(_CATEGORIES)
    lines = lines.assign(category=category, value=lines["cost"] * (-1 if model.lp.maximize else 1))
    labels = ("category", "kind", "name", "site", "period", "value")
    table = cut(lines.sort_values("category", kind="stable"), {label: label for label in labels})
    placeless = costs[costs["category"].isin(_PLACELESS)].assign(kind="", site="", period="")
    return pd.concat([table, placeless], ignore_index=True)


def balance_terms(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> tuple[Ints, Ints, Floats]:
    """The row, the column and the amount of each flow into (+) or out of (-) an item's balance."""
    entries, level = model.lp.matrix.tocoo(), columns["level"].to_numpy()
    active = (rows["kind"] == "balance").to_numpy()[entries.row] & (level[entries.col] != 0)
    i, j = entries.row[active], entries.col[active]
    return i, j, entries.data[active] * level[j] * by_period(model.plant._spans, rows)[i]


def joint_shares(rows: pd.DataFrame, i: Ints, j: Ints, amount: Floats) -> Floats:
    """Each output's share of its column's cost: by its marginal value, or by amount if none has one."""
    worth = amount * np.nan_to_num(-rows["marginal_value"].to_numpy()[i]).clip(min=0)
    worth = np.where(np.bincount(j, worth)[j] > 0, worth, amount)
    return np.asarray(worth / np.bincount(j, worth)[j])


def material_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The terms of each item's balance at each site, as amounts over the whole horizon. They sum to zero."""
    balances, length = np.flatnonzero(rows["kind"] == "balance"), by_period(model.plant._spans, rows)
    i, j, amount = balance_terms(model, columns, rows)
    # Each term is added up over its periods first, as that is far quicker on codes than on text.
    labels, place = ("kind", "name", "site", "to", "component"), _alike(rows, "name", "site")
    order = np.argsort(i, kind="stable")
    i, j, amount = i[order], j[order], amount[order]
    first, amount = _added(amount, place[i], _alike(columns, *labels)[j], amount > 0)
    i, j = i[first], j[first]
    terms = cut(rows.iloc[i], {"name": "item", "site": "site"})
    by = cut(columns.iloc[j], {label: label for label in labels})
    other = np.select(
        [by["kind"] == "run", by["kind"] == "blend", by["kind"] == "ship"],
        [
            by["name"],
            np.where(amount > 0, by["component"], by["name"]),
            np.where(amount > 0, by["site"], by["to"]),
        ],
        "",
    )
    parts = [terms.assign(flow=by["kind"], name=other, amount=amount, row=i)]

    # The right-hand side is the opening stock, and what exceeds it is thrown away.
    for flow, rate in (("stock", -rows["min"]), ("surplus", rows["min"] - rows["level"])):
        first, amounts = _added((rate * length).to_numpy()[balances], place[balances])
        places = cut(rows.iloc[balances[first]], {"name": "item", "site": "site"})
        parts.append(places.assign(flow=flow, name="", amount=amounts, row=balances[first]))
    table = pd.concat(parts).sort_values("row", kind="stable")
    # What a site sends to another is kept apart from what it gets back.
    table["sent"] = (table["flow"] == "ship") & (table["amount"] < 0)
    scale = table["amount"].abs().groupby(table["item"]).sum()
    table = table.groupby(["item", "site", "flow", "name", "sent"], sort=False)["amount"].sum().reset_index()
    matters = table["amount"].abs() > NOISE * table["item"].map(scale).astype(float)
    return table[matters].drop(columns="sent").reset_index(drop=True)


def _alike(lines: pd.DataFrame, *labels: str) -> Ints:
    """A number for each line, which is the same where these labels are."""
    codes = tuple(lines[label].cat.codes.to_numpy(np.intp) + 1 for label in labels)
    return np.asarray(np.ravel_multi_index(codes, [each.max(initial=0) + 1 for each in codes]))


def _added(amounts: Floats, *keys: np.ndarray) -> tuple[Ints, Floats]:
    """For each distinct key, the position of its first amount, and the sum of them all."""
    groups = pd.DataFrame({"at": np.arange(len(amounts)), "amount": amounts}).groupby(list(keys), sort=False)
    return groups["at"].first().to_numpy(), groups["amount"].sum().to_numpy()
