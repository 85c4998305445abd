"""What holds a sale back: the limit that adds most to the cost of one more unit.

    plain cost of an item = least over its sources of  share * (own cost + plain cost of inputs) / yield

with every limit lifted. Joint products share by their marginal values. If the plain cost exceeds what a sale
earns, it does not pay. Otherwise its item is followed back through the plan's main sources, or else the
cheapest. Each limit on the way adds its marginal value, and the one that adds most is named.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from plantmodel.arrays import Floats, Ints
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.accounts import joint_shares
from plantmodel.plan.results.labels import cut

DOES_NOT_PAY = "costs more than it earns"
_LACK = 1e40  # the cost of an item that has no source: beyond any price, in any unit
_MOST_STEPS = 500  # back from a sale, through stages and periods
_SETTLED = 1e-5  # of a cost
_SOURCES = ("run", "buy", "ship", "stock", "blend")
_LIMITS = {
    "balance": "no more {name} to be had{at}",
    "capacity": "{name}{at}",
    "limit": "the limit {name}{at}",
    "run": "the max of {name}{at}",
    "buy": "the supply of {name}{at}",
    "sell": "the rules for selling {name}{at}",
    "ship": "the lane for {name} from {site} to {to}",
    "blend": "{component} in {name}{at}",
    "life": "the shelf life of {name}{at}",
    **dict.fromkeys(("stock", "store"), "the store of {name}{at}"),
    **dict.fromkeys(("share_min", "share_max"), "the share of {component} in {name}{at}"),
    **dict.fromkeys(("spec_min", "spec_max", "declared_min", "declared_max"), "the {quality} of {name}{at}"),
}
_DECIDED = "the decisions on {name}{at}"  # a flow that is off, or held to its steps
_LABELS = ("kind", "name", "site", "to", "component", "quality", "decided")


def hindrances(
    model: PlantLP, given: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame, sales: pd.DataFrame
) -> pd.Series:
    """For each line of `sales`. `model` is `given` with its decisions fixed."""
    words = pd.Series("", sales.index, str)
    missed = ((sales["short"] > 0) | (sales.get("owed", 0) > 0)).to_numpy()
    if not missed.any() or rows["gain"].isna().any():
        return words
    columns = columns.assign(decided=model.lp.col_upper < given.lp.col_upper)
    ways, sale = _Ways(model, columns, rows), np.flatnonzero(columns["kind"] == "sell")[missed]
    cost, is_late = ways.plain_costs[sale], sales["short"].to_numpy()[missed] == 0
    pays, limit = (cost <= ways.earnings[sale]) | (cost > _LACK**0.5) | is_late, np.full(len(sale), -1)
    for way in (ways.main, ways.cheapest):
        if (unnamed := pays & (limit < 0)).any():
            limit[unnamed] = ways.largest_limits(sale[unnamed], way)
    pays &= limit >= 0
    named, which = np.unique(limit[pays], return_inverse=True)
    of_rows, of_columns = named[named < len(rows)], named[named >= len(rows)] - len(rows)
    limits = rows.iloc[of_rows].assign(decided=False), columns.iloc[of_columns]
    phrases = np.full(len(sale), DOES_NOT_PAY, object)
    phrases[pays] = np.concatenate([_phrases(each, len(model.plant.sites) > 1) for each in limits])[which]
    words[missed] = phrases
    return words


class _Way(NamedTuple):
    source: Ints  # for each row a column, or -1
    runs: Floats  # of that column, for one unit


class _Ways:
    """The `cheapest` way to each item at each site and in each period, and the plan's `main` one."""

    def __init__(self, model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> None:
        entries, (self.rows, self.columns) = model.lp.matrix.tocoo(), model.lp.matrix.shape
        self.i, self.j, entry = entries.row, entries.col, entries.data
        self.is_item = (rows["kind"] == "balance").to_numpy()
        of_item, cost = self.is_item[self.i], -model.lp.cost if model.lp.maximize else model.lp.cost
        self.taken = np.where(of_item, -entry, 0.0).clip(min=0)
        rent = np.where(of_item, 0.0, rows["gain"].to_numpy()[self.i] * entry)
        self.rent = rent.clip(min=0) * rows["kind"].isin(list(_LIMITS)).to_numpy()[self.i]
        is_demand = (columns["kind"] == "sell") & ~columns["decided"]  # a sale's own max is no hindrance
        self.own_rent = columns["gain"].mask(is_demand, 0).to_numpy().clip(min=0)
        self.earnings = np.bincount(self.j, -rent.clip(max=0), self.columns) - cost.clip(max=0)

        gives = of_item & (entry > 0) & columns["kind"].isin(_SOURCES).to_numpy()[self.j]
        i, j, supply = self.i[gives], self.j[gives], (entry * columns["level"].to_numpy()[self.j])[gives]
        runs, most = joint_shares(rows, i, j, entry[gives]) / entry[gives], np.zeros(self.rows)
        np.maximum.at(most, i, supply)
        self.plain_costs, is_cheapest = self._plain_costs(i, j, runs, cost.clip(min=0))
        self.cheapest, self.main = (_Way(np.full(self.rows, -1), np.zeros(self.rows)) for _ in range(2))
        is_main = np.where(most[i] > 0, supply == most[i], is_cheapest)
        for way, best in ((self.cheapest, is_cheapest), (self.main, is_main)):
            way.source[i[best]], way.runs[i[best]] = j[best], runs[best]
        self.lack = np.where(
            rows["min"] < 0, -rows["gain"].clip(upper=0), _LACK
        )  # an opening stock has a price

    def _plain_costs(self, i: Ints, j: Ints, runs: Floats, own_cost: Floats) -> tuple[Floats, np.ndarray]:
        """Of each column, and whether each of these outputs is the cheapest source of its item."""
        inputs = sparse.csr_array((self.taken, (self.j, self.i)), (self.columns, self.rows))
        inputs.eliminate_zeros()
        unmade = self.is_item * _LACK
        unmade[i] = _LACK**2  # so that a lack is followed back to where it starts
        cost = unmade
        for _ in range(_MOST_STEPS):
            of_columns = own_cost + inputs @ cost
            offers, before, cost = runs * of_columns[j], cost, unmade.copy()
            np.minimum.at(cost, i, offers)
            if (cost >= (1 - _SETTLED) * before).all():
                break
        return of_columns, (offers == cost[i]) & (offers < _LACK**1.5)

    def largest_limits(self, sales: Ints, way: _Way) -> Ints:
        """For each of these columns: its limit's row, or the number of rows plus its column, or -1."""
        on_the_way = np.isin(np.arange(self.columns), np.append(way.source, sales))
        kept = on_the_way[self.j] & ((self.rent > 0) | (self.taken > 0))
        i, j, rent, taken = self.i[kept], self.j[kept], self.rent[kept], self.taken[kept]
        lacks, of_columns = self.lack * (self.is_item & (way.source < 0)), self.own_rent
        for _ in range(_MOST_STEPS):
            of_items = way.runs * of_columns[way.source] + lacks
            terms, before, of_columns = rent + taken * of_items[i], of_columns, self.own_rent.copy()
            np.maximum.at(of_columns, j, terms)
            if (of_columns <= (1 + _SETTLED) * before).all():
                break
        # Rows and then columns each point to where their largest part comes from, and a limit to itself.
        origin = np.arange(self.rows + self.columns)
        origin[: self.rows] = np.where(way.source < 0, origin[: self.rows], self.rows + way.source)
        is_limit = np.append(way.source < 0, of_columns == self.own_rent)
        largest = (terms == of_columns[j]) & ~is_limit[self.rows + j]
        origin[self.rows + j[largest]] = i[largest]
        for _ in range(len(origin).bit_length()):
            origin = origin[origin]
        found = origin[self.rows + sales]
        return np.where(is_limit[found] & (of_columns[sales] > 0), found, -1)


def _phrases(limits: pd.DataFrame, with_site: bool) -> np.ndarray:
    """Limits that differ only in their period are worded once."""
    labels = {label: label for label in _LABELS if label in limits}
    alike = limits.groupby(list(labels), sort=False, observed=True, dropna=False).ngroup()
    phrases = [
        (_DECIDED if line["decided"] else _LIMITS[line["kind"]]).format(
            **line, at=f" at {line['site']}" if with_site and line["site"] else ""
        )
        for line in cut(limits[~alike.duplicated()], labels).to_dict("records")
    ]
    return np.array(phrases, object)[alike]
