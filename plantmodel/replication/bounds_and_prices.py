"""A plant's bounds and prices at each copy, varied so that what could be planned before still can.

Feasible. A bound is *room* if zero satisfies it (a capacity, most maxima) and a *duty* if not (a minimum, a
fixed demand). Rooms vary freely. All duties at a site and period share one factor g, no greater than any
room's there. So if x is a plan for the plant that neither draws nor builds stock, g x is one for the copy.
A demand that may be short, or that unlimited purchases can top up, varies as freely as a room.
The promise does not cover lead times and shelf lives, which a plan for one period knows nothing of.
A min_if_on is a duty too. Whole things cannot be scaled: a step and a set-up stay as they are, as do the
bounds of a flow in steps and of a limit on such flows or on counts. The promise does not cover those either.

Bounded. Where `arbitrage` finds a risk, an offer with no max only gets worse than the plant's: dearer to buy,
or cheaper to sell. The plant's optimal prices, repeated at every copy, then leave no such offer that pays.
"""

from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plantmodel.arrays import Floats
from plantmodel.replication.variation import Variation
from plantmodel.tables.schema import FLOWS, SWITCHED

# Each table with bounds, and the column that names what they bound.
SUBJECTS = {
    "processes": "process",
    "capacity": "equipment",
    "buy": "item",
    "sell": "item",
    "lanes": "item",
    "storage": "item",
    "expansion": "equipment",
    "limits": "limit",
    "blends": "product",
    "arrivals": "item",
}

Values = dict[str, Floats]  # a table's columns, each with axes of rows, sites and periods


def varied_values(tables: Mapping[str, pd.DataFrame], variation: Variation, risky: bool) -> dict[str, Values]:
    """The bounds and prices of the plant's resolved tables, at every copy."""
    rooms = {name: _room(name, tables[name], variation) for name in SUBJECTS}
    sales = tables["sell"]
    backed = _can_be_topped_up(sales, tables["buy"], tables["terms"]) | _may_be_short(sales, tables["terms"])

    tightest = (_least(rooms[name], _has_room(tables[name])) for name in SUBJECTS if name != "sell")
    supply = reduce(np.minimum, tightest, variation.size())
    duty = np.minimum(supply * variation.share_of_peak(), _least(rooms["sell"], _has_room(sales) | backed))

    duties = {name: np.broadcast_to(duty, (len(tables[name]), *duty.shape)) for name in SUBJECTS}
    duties["storage"] = duties["storage"].min(axis=2, keepdims=True)
    # Where the planner has given a demand its own season, that outranks the promise of feasibility.
    seasonal = _each(sales["item"].isin(list(variation.seasons)))
    own_season = supply * _by_name(sales["item"], variation.share_of_peak)
    duties["sell"] = np.where(_each(backed), rooms["sell"], np.where(seasonal, own_season, duty))
    for factors in (rooms, duties):
        for name, whole in _whole_things(tables).items():
            factors[name] = np.where(_each(whole), 1.0, factors[name])
        factors["limits"] = _summed(factors["limits"], tables["limits"]["sum_over"], variation)

    steady = {name: factors.min(axis=2, keepdims=True) for name, factors in duties.items()}
    values = {name: _bounds(tables[name], rooms[name], duties[name]) for name in SUBJECTS}
    for name, column, factors in (
        *(("storage", column, duties) for column in ("initial", "final_min", "final_max", "safety")),
        ("arrivals", "amount", duties),
        ("capacity", "overtime", rooms),
        *((name, "min_if_on", steady) for name in SUBJECTS),
    ):
        if column in tables[name]:
            values[name][column] = _times(_each(tables[name][column]), factors[name])
    if "demand" in sales:
        values["sell"]["demand"] = np.where(_each(sales["demand"].isna()), np.nan, values["sell"]["max"])
    values["buy"]["price"] = _prices(tables["buy"], variation, risky, worse=1)
    values["sell"]["price"] = _prices(sales, variation, risky, worse=-1)
    return values


def _whole_things(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.Series]:
    """For each table that has any, the rows whose bounds are on a whole number of something."""
    whole = {name: tables[name]["step"] > 0 for name in SUBJECTS if "step" in tables[name]}
    terms = tables["terms"]
    counted = (terms["flow"] == "open") | (terms.get("count", "") == "yes")
    for flow in SWITCHED:
        name, column, _ = FLOWS[flow]
        if name in whole:
            counted |= (terms["flow"] == flow) & terms["name"].isin(tables[name].loc[whole[name], column])
    if counted.any():
        whole["limits"] = tables["limits"]["limit"].isin(terms.loc[counted, "limit"])
    return whole


def _room(name: str, table: pd.DataFrame, variation: Variation) -> Floats:
    def factor(subject: str) -> Floats:
        return variation.demand(subject) if name == "sell" else variation.capacity(f"{name} {subject}")

    return _by_name(table[SUBJECTS[name]], factor)


def _has_room(table: pd.DataFrame) -> NDArray[np.bool_]:
    if "capacity" in table:
        return ((table["capacity"] > 0) | (table.get("overtime", 0) > 0)).to_numpy()
    lower, upper = table.get("min", 0), table.get("max", pd.Series(np.inf, table.index))
    room = (np.isfinite(upper) & (upper > 0)) | (np.isfinite(lower) & (lower < 0))
    return (room & (lower != upper)).to_numpy()


def _can_be_topped_up(sales: pd.DataFrame, purchases: pd.DataFrame, terms: pd.DataFrame) -> NDArray[np.bool_]:
    place = ["item", "site", "period"]
    limited = terms.loc[terms["flow"].isin(["buy", "sell"]), "name"]
    unlimited = purchases[~np.isfinite(purchases["max"]) & ~purchases["item"].isin(limited)]
    at_hand = pd.MultiIndex.from_frame(sales[place]).isin(pd.MultiIndex.from_frame(unlimited[place]))
    return at_hand & np.isfinite(sales["max"]).to_numpy()


def _may_be_short(sales: pd.DataFrame, terms: pd.DataFrame) -> NDArray[np.bool_]:
    limited = sales["item"].isin(terms.loc[terms["flow"].isin(["sell", "short"]), "name"])
    return (np.isfinite(sales.get("shortage", np.inf) + sales["max"]) & ~limited).to_numpy()


def _bounds(table: pd.DataFrame, room: Floats, duty: Floats) -> Values:
    if "capacity" in table:
        capacity = _each(table["capacity"])
        return {"capacity": _times(capacity, np.where(capacity < 0, duty, room))}
    if "min" not in table or "max" not in table:
        sides = (("min", duty), ("max", room))
        return {side: _times(_each(table[side]), factor) for side, factor in sides if side in table}
    lower, upper = _each(table["min"]), _each(table["max"])
    fixed = lower == upper
    scaled = _times(upper, np.where(fixed | (upper < 0), duty, room))
    least = _times(lower, np.where(fixed | (lower > 0), duty, room))
    return {"min": least, "max": np.where(scaled < least, least, scaled)}


def _prices(offers: pd.DataFrame, variation: Variation, risky: bool, worse: int) -> Floats:
    change = _by_name(offers["item"], variation.price) - 1
    if risky:
        best = worse * (worse * change).min(axis=(1, 2), keepdims=True)
        change = np.where(_each(np.isinf(offers["max"])), change - best, change)
        change = np.where(_each(np.isinf(offers["min"])), 0, change)  # it can be bought and sold alike
    price = _each(offers["price"])
    return price + abs(price) * change


def _summed(factors: Floats, sum_over: pd.Series, variation: Variation) -> Floats:
    """A limit on a total grows with the number of copies that it adds up."""
    factors = np.broadcast_to(factors, (len(sum_over), variation.sites, variation.periods))
    for axis, word in ((1, "sites"), (2, "periods")):
        factors = np.where(_each(sum_over.isin([word, "both"])), factors.sum(axis, keepdims=True), factors)
    return factors


def _by_name(names: pd.Series, factor: Callable[[str], Floats]) -> Floats:
    codes, distinct = pd.factorize(names)
    return np.stack([factor(name) for name in distinct])[codes] if len(names) else np.ones((0, 1, 1))


def _least(factors: Floats, rows: NDArray[np.bool_]) -> Floats:
    return factors[rows].min(axis=0, initial=np.inf)


def _times(bound: Floats, factor: Floats) -> Floats:
    """No bound stays no bound, even in a season when the factor is zero."""
    return bound * np.where(np.isfinite(bound), factor, 1)


def _each(column: pd.Series | NDArray[np.bool_]) -> NDArray:
    return np.asarray(column).reshape(-1, 1, 1)
