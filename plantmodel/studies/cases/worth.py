"""What a unit of each flow is worth in money, by which moves in different units are ranked.

    a purchase or a sale:  its price
    any other flow:        the larger of  what it takes + its cost  and  what it gives

An item is valued at the mean price at which the plan buys and sells it, or else at its mean marginal value
where the plan handles it. Nothing is discounted.
"""

import numpy as np

from plantmodel.arrays import Floats
from plantmodel.plan.plan import Plan
from plantmodel.plan.results.labels import by_period


def column_worths(plan: Plan, share: Floats) -> tuple[Floats, np.ndarray]:
    """For each column of the LP, the worth of a level of 1, and whether all its items have a value.

    `share` is the part of a column's goods that counts, as a period's stock does in the mean stock.
    """
    columns, rows, lp = plan._columns, plan._rows, plan.model.lp
    entries = lp.matrix.tocoo()
    in_balance = (rows["kind"] == "balance").to_numpy()[entries.row]
    i, j = entries.row[in_balance], entries.col[in_balance]
    goods = entries.data[in_balance] * by_period(plan.plant._spans, rows)[i]
    item, moved = rows["name"].cat.codes.to_numpy()[i], abs(goods * columns["level"].to_numpy()[j])
    cost = (-lp.cost if lp.maximize else lp.cost) / by_period(plan.plant.discounts, columns)
    is_trade = columns["kind"].isin(["buy", "sell"]).to_numpy() & (cost != 0)

    price = _means(item, abs(columns["unit_cost"].to_numpy()[j]), moved * is_trade[j])
    marginal = _means(item, abs(rows["marginal_value"].to_numpy()[i]), moved)
    value = np.where(np.isnan(price), marginal, price) * goods * share[j]
    takes, gives = (
        np.bincount(j, np.nan_to_num(sign * value).clip(min=0), len(columns)) + (-sign * cost).clip(min=0)
        for sign in (-1, 1)
    )
    is_known = np.bincount(j, np.isnan(value), len(columns)) == 0
    return np.where(is_trade, abs(cost), np.maximum(takes, gives)), is_trade | is_known


def _means(item: np.ndarray, values: Floats, weights: Floats) -> Floats:
    """For each entry the weighted mean of its item, or NaN if that has no weight."""
    total, weight = np.bincount(item, values * weights)[item], np.bincount(item, weights)[item]
    return np.divide(total, weight, out=np.full(len(item), np.nan), where=weight > 0)
