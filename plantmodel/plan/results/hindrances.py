"""What holds a sale back: the limit that accounts for most of what one more unit would cost.

One more unit of an item comes from its main source, or else from its cheapest, and costs

    the source's own cost + the marginal values of the limits that it meets + the cost of its inputs.

Following the inputs back splits that into plain costs and a part for each limit. If the plain costs alone
exceed what the sale earns, it does not pay. Otherwise the limit with the largest part is named.
"""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from plantmodel.arrays import NOISE, Floats, Ints
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.labels import cut

DOES_NOT_PAY = "costs more than it earns"
_BEYOND_PRICE = 1e6  # times the dearest item: the cost of one that has no source
_MOST_STEPS = 300  # back from a sale, through stages and periods
_SETTLED = 1e-6  # of a cost
_SOURCES = ("run", "buy", "ship", "stock", "blend", "arrive")
_LIMITS = {
    "balance": "no more {name} to be had{at}",
    "capacity": "{name}{at}",
    "limit": "the limit {name}{at}",
    "run": "the max of {name}{at}",
    "buy": "the supply of {name}{at}",
    "arrive": "the arrivals of {name}{at}",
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
    chain = _Chain(model, columns, rows)
    sale = np.flatnonzero(columns["kind"] == "sell")[missed]
    limit, plain_cost = chain.largest_limits()[sale], chain.plain_costs()[sale]
    pays = (limit >= 0) & ((plain_cost <= chain.earnings[sale]) | (sales["short"][missed] == 0))
    named, which = np.unique(limit[pays], return_inverse=True)
    of_rows, of_columns = named[named < len(rows)], named[named >= len(rows)] - len(rows)
    limits = rows.iloc[of_rows].assign(decided=False), columns.iloc[of_columns]
    phrases = np.full(len(sale), DOES_NOT_PAY, object)
    phrases[pays] = np.concatenate([_phrases(each, len(model.plant.sites) > 1) for each in limits])[which]
    words[missed] = phrases
    return words


class _Chain:
    """Rows and columns as the nodes of one graph, rows first. An edge holds a part of its head's cost."""

    def __init__(self, model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> None:
        entries, (self.rows, self.columns) = model.lp.matrix.tocoo(), model.lp.matrix.shape
        self.i, self.j, self.entry = entries.row, entries.col, entries.data
        self.is_item = (rows["kind"] == "balance").to_numpy()
        gain, level = rows["gain"].to_numpy(), columns["level"].to_numpy()
        cost = -model.lp.cost if model.lp.maximize else model.lp.cost
        self.takes = self.is_item[self.i] & (self.entry < 0)
        rent = np.where(self.is_item[self.i], 0.0, gain[self.i] * self.entry)
        self.rent = rent * rows["kind"].isin(list(_LIMITS)).to_numpy()[self.i] * (rent > 0)
        self.is_sale = (columns["kind"] == "sell").to_numpy()
        is_demand = self.is_sale & ~columns["decided"]  # a sale's own max is no hindrance
        self.own_rent, self.own_cost = columns["gain"].mask(is_demand, 0).to_numpy().clip(0), cost.clip(0)
        self.earnings = self._by_column(-rent.clip(max=0)) - cost.clip(max=0)

        is_source = columns["kind"].isin(_SOURCES).to_numpy()
        gives = np.flatnonzero(self.is_item[self.i] & (self.entry > 0) & is_source[self.j])
        supply = self.entry[gives] * level[self.j[gives]]
        self.source = self._least(gives[supply > 0], -supply[supply > 0])
        self.price = np.where(self.is_item, -gain, 0.0)
        self._price_unsupplied(gives[self.source[self.i[gives]] < 0], -columns["gain"].to_numpy().clip(max=0))
        self.parts = self._parts()

    def _by_column(self, terms: Floats) -> Floats:
        return np.bincount(self.j, terms, self.columns).astype(float)

    def _least(self, entries: Ints, keys: Floats) -> Ints:
        """For each row, the column of its entry with the least key, or -1."""
        least, chosen = np.full(self.rows, np.inf), np.full(self.rows, -1)
        np.minimum.at(least, self.i[entries], keys)
        best = entries[keys == least[self.i[entries]]]
        chosen[self.i[best]] = self.j[best]
        return chosen

    def _price_unsupplied(self, ways: Ints, loss: Floats) -> None:
        """Where none moves, the LP's price may be below the true cost: by the `loss` of using a source."""
        unsupplied, row, column = self.is_item & (self.source < 0), self.i[ways], self.j[ways]
        beyond = unsupplied * _BEYOND_PRICE * (1 + abs(self.price).max(initial=0))
        beyond[row] *= _BEYOND_PRICE  # so that a lack is followed back to where it starts
        inputs = sparse.csr_array((-self.entry * self.takes, (self.j, self.i)), (self.columns, self.rows))
        inputs, extra = inputs[column], beyond
        for _ in range(_MOST_STEPS):
            dearer = (loss[column] + inputs @ extra) / self.entry[ways]
            least = beyond.copy()
            np.minimum.at(least, row, dearer)
            if np.allclose(least, extra, rtol=_SETTLED, atol=NOISE):
                break
            extra = least
        within = dearer < beyond[row]
        self.source = np.where(unsupplied, self._least(ways[within], dearer[within]), self.source)
        self.price = self.price + extra

    def _parts(self) -> sparse.csr_array:
        terms = self.rent + self.takes * -self.entry * self.price.clip(min=0)[self.i]
        self.cost = self._by_column(terms) + self.own_rent + self.own_cost
        whole, supplied = np.where(self.cost > 0, self.cost, 1.0), np.flatnonzero(self.source >= 0)
        matters = self.is_sale.copy()
        matters[self.source[supplied]] = True
        held = (terms > 0) & matters[self.j]
        # What is a limit in itself: a row with no source, and a column at its max for its own part.
        self.limited = np.concatenate([self.source < 0, matters * self.own_rent / whole])
        heads = np.concatenate([self.rows + self.j[held], supplied])
        tails = np.concatenate([self.i[held], self.rows + self.source[supplied]])
        parts = np.concatenate([(terms / whole[self.j])[held], np.ones(len(supplied))])
        return sparse.csr_array((parts, (heads, tails)), (len(self.limited),) * 2)

    def plain_costs(self) -> Floats:
        """Of one more unit of each column, with all limits lifted."""
        plain = self.own_cost / np.where(self.cost > 0, self.cost, 1)
        sources, inputs = self.parts[: self.rows, self.rows :], self.parts[self.rows :, : self.rows]
        backward, further, share = sources @ inputs, sources @ plain, np.zeros(self.rows)
        for _ in range(_MOST_STEPS):
            share += further
            if (further := backward @ further).max(initial=0) <= _SETTLED:
                break
        return np.asarray(plain + inputs @ share) * self.cost

    def largest_limits(self) -> Ints:
        """For each column, the node of its limit, or a negative number. Parts multiply along a path."""
        nodes, limits = len(self.limited), np.flatnonzero(self.limited)
        if not len(limits):
            return np.full(self.columns, -1)
        edges = self.parts.tocoo()
        tails = np.concatenate([edges.col, nodes + np.arange(len(limits))])
        lengths = NOISE - np.log(np.concatenate([edges.data, self.limited[limits]]).clip(max=1))
        ends = tails.astype(np.int32), np.concatenate([edges.row, limits]).astype(np.int32)
        graph = sparse.csr_array((lengths, ends), (nodes + len(limits),) * 2)
        starts = nodes + np.arange(len(limits))
        origin = dijkstra(graph, indices=starts, min_only=True, return_predecessors=True)[2][
            self.rows : nodes
        ]
        return np.where(origin >= 0, limits[(origin - nodes).clip(min=0)], -1)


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
