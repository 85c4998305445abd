"""What each item's qualities are: a value of its own, or the mean of its components'.

A quality blends by volume after it is raised to its power:  mean^power = sum of share * value^power.
An item that is blended, is blended again and has no value of its own is a pool. Its quality depends on the
plan, and can be worked out only if all that enters it has a known quality.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.names import Names
from plantmodel.tables.resolving.overrides import Grid
from plantmodel.tables.resolving.powers import checked_powers


@dataclass(frozen=True, eq=False)
class Qualities:
    """Arrays of items x qualities, with NaN for what is not known."""

    value: np.ndarray
    initial: np.ndarray
    pooled: np.ndarray  # it has no value of its own, but the plan gives it one
    lowest: np.ndarray  # its own value, or the least that can enter it
    highest: np.ndarray
    power: np.ndarray  # for each quality
    opens_with_stock: np.ndarray  # for each item: it has an opening stock, or arrivals


class _Inflow(NamedTuple):
    """Rows that let an item enter its balance with no components, and so with no known quality."""

    table: str
    column: str
    item: np.ndarray
    row: np.ndarray
    how: str


def resolve_qualities(tables: dict[str, Table], grids: dict[str, Grid], names: Names) -> Qualities:
    """Flags each spec that relies on a quality which cannot be known."""
    given, blends = grids["qualities"], tables["blends"]
    shape = len(names.of["item"]), len(names.of["quality"])
    check_size(shape[0] * shape[1], "qualities of items")
    value, initial = np.full((2, *shape), np.nan)
    for column, figures in (("value", value), ("initial", initial)):
        figures[given["item"], given["quality"]] = given[column][:, 0]
    product, component = blends.codes["product"], blends.codes["component"]
    is_pool = np.isin(np.arange(shape[0]), np.intersect1d(product, component))
    unvalued = is_pool[:, None] & np.isnan(value)
    strangers, stocks = (list(each(grids, is_pool)) for each in (_strangers, _opening_stocks))
    stocked = _any_of(stocks, shape[0])

    known = unvalued & ~_any_of(strangers, shape[0])[:, None] & ~(stocked[:, None] & np.isnan(initial))
    edges = product[is_pool[product]], component[is_pool[product]]
    opening = np.where(stocked[:, None], initial, np.nan)
    lowest, highest = _ranges(value, opening, known, *edges)
    pooled = unvalued & ~np.isnan(lowest)
    qualities = Qualities(value, initial, pooled, lowest, highest, checked_powers(tables, names), stocked)
    if not blends.findings.unreadable & {"blends", "qualities"}:
        _Reliance(tables, grids, names, qualities, unvalued).flag_unknowns(strangers, stocks)
    return qualities


def spec_components(grids: dict[str, Grid]) -> tuple[np.ndarray, np.ndarray]:
    """Each spec's place with each of its blends' places."""
    specs, blends = grids["specs"], grids["blends"]
    return join([specs["product"], specs["site"]], [blends["product"], blends["site"]], "components of specs")


def needs_pools(grids: dict[str, Grid], qualities: Qualities) -> bool:
    """Whether a spec relies on a pool directly."""
    spec, blend = spec_components(grids)
    return bool(qualities.pooled[grids["blends"]["component"][blend], grids["specs"]["quality"][spec]].any())


def _ranges(
    value: np.ndarray, opening: np.ndarray, known: np.ndarray, product: np.ndarray, component: np.ndarray
) -> np.ndarray:
    """The least and the most that can enter each known pool. One unknown component makes a pool unknown."""
    while True:
        ends = np.array([np.where(known, opening, value)] * 2)
        ends[1] *= -1
        before = None
        while before is None or not np.array_equal(before, ends, equal_nan=True):
            before = ends.copy()
            for least in ends:
                np.fmin.at(least, product, np.where(known[product], least[component], np.nan))
        spoilt = np.zeros(known.shape, bool)
        np.logical_or.at(spoilt, product, known[product] & np.isnan(ends[0, component]))
        if not spoilt.any():
            return np.array([ends[0], -ends[1]])
        known = known & ~spoilt


def _inflow(
    grids: dict[str, Grid], table: str, column: str, cells: np.ndarray, is_pool: np.ndarray, how: str
) -> _Inflow:
    grid = grids[table]
    place, period = np.nonzero(cells & grid.exists & is_pool[grid["item"], None])
    first = group(grid["item"][place])[1]
    return _Inflow(table, column, grid["item"][place[first]], grid.origin[column][place, period][first], how)


def _strangers(grids: dict[str, Grid], is_pool: np.ndarray) -> Iterator[_Inflow]:
    recipe, run, store = grids["technology"], grids["processes"], grids["storage"]
    reversible = np.isin(recipe["process"], run["process"][(run["min"] < 0).any(axis=1)])[:, None]
    made = (recipe["amount"] > 0) | (reversible & (recipe["amount"] < 0))
    yield _inflow(grids, "technology", "amount", made, is_pool, "be made by a process")
    yield _inflow(grids, "buy", "max", grids["buy"]["max"] > 0, is_pool, "be bought")
    for table in ("sell", "lanes", "storage"):
        yield _inflow(grids, table, "min", grids[table]["min"] < 0, is_pool, "have a negative min")
    for table in ("lanes", "storage"):  # round a loop, a gain would make a pool out of nothing
        yield _inflow(grids, table, "loss", grids[table]["loss"] < 0, is_pool, "have a negative loss")
    yield _inflow(grids, "storage", "initial", store["initial"] < 0, is_pool, "open with a negative stock")


def _opening_stocks(grids: dict[str, Grid], is_pool: np.ndarray) -> Iterator[_Inflow]:
    yield _inflow(grids, "storage", "initial", grids["storage"]["initial"] > 0, is_pool, "an opening stock")
    yield _inflow(grids, "arrivals", "amount", grids["arrivals"]["amount"] > 0, is_pool, "arrivals")


def _any_of(inflows: list[_Inflow], items: int) -> np.ndarray:
    return np.isin(np.arange(items), np.concatenate([inflow.item for inflow in inflows]))


class _Reliance:
    """`spec[item, quality]` is a row of specs that relies on that pair, through pools if need be, or -1."""

    def __init__(
        self,
        tables: dict[str, Table],
        grids: dict[str, Grid],
        names: Names,
        qualities: Qualities,
        unvalued: np.ndarray,
    ) -> None:
        self.tables, self.names, self.qualities, self.unvalued = tables, names, qualities, unvalued
        self.spec = np.full(unvalued.shape, -1)
        self.product = np.full(unvalued.shape, -1)  # into which it is blended on its way to that spec
        spec, blend = spec_components(grids)
        product, component = grids["specs"]["product"][spec], grids["blends"]["component"][blend]
        quality, listed = grids["specs"]["quality"][spec], tables["specs"].codes
        first = group(component, quality)[1]
        product, component, quality = product[first], component[first], quality[first]
        pair, row = join([product, quality], [listed["product"], listed["quality"]], "specs")
        row, blends = row[group(pair)[1]], tables["blends"].codes
        while len(row):
            self.spec[component, quality], self.product[component, quality] = row, product
            deeper = unvalued[component, quality]
            pool, line = join([component[deeper]], [blends["product"]], "components of pools")
            product, component = blends["product"][line], blends["component"][line]
            quality, row = quality[deeper][pool], row[deeper][pool]
            new = group(component, quality)[1]
            new = new[self.spec[component[new], quality[new]] < 0]
            product, component, quality, row = product[new], component[new], quality[new], row[new]

    def flag_unknowns(self, strangers: list[_Inflow], stocks: list[_Inflow]) -> None:
        blends, needed = self.tables["blends"], self.spec >= 0
        unknown, before = needed & np.isnan(self.qualities.lowest), len(blends.findings.errors)
        if not unknown.any():
            return
        for inflow in strangers:
            for item, quality, row in self._among(inflow, needed & self.unvalued):
                self._flag(
                    inflow,
                    item,
                    row,
                    f"is a pool, so it cannot also {inflow.how}: its {self._needs(item, quality)}, is "
                    "the mean of its components'. Make that a component of its own, or give the pool a value",
                )
        for inflow in stocks:
            for item, quality, row in self._among(inflow, needed & self.unvalued & self._lacks_initial):
                message = f"is a pool with {inflow.how} of unknown {self._needs(item, quality)}"
                self._flag(inflow, item, row, f"{message}: fill in its initial in qualities")
        lacking = unknown & ~self.unvalued
        if not lacking.any() and len(blends.findings.errors) == before:
            lacking = unknown  # pools that are blended only from each other
        for item, quality in blends.findings.some(blends.file, np.argwhere(lacking)):
            is_row = (blends.codes["product"] == self.product[item, quality]) & (
                blends.codes["component"] == item
            )
            name, needs = quoted(self.names.of["item"][item]), self._needs(item, quality, " in qualities")
            blends.flag(int(np.argmax(is_row)), "component", f"{name} has no value for {needs}")

    @property
    def _lacks_initial(self) -> np.ndarray:
        return np.isnan(self.qualities.initial)

    def _among(self, inflow: _Inflow, faulty: np.ndarray) -> Iterator[tuple[int, int, int]]:
        table = self.tables[inflow.table]
        for k in table.findings.some(table.file, np.flatnonzero(faulty[inflow.item].any(axis=1))):
            yield inflow.item[k], int(faulty[inflow.item[k]].argmax()), inflow.row[k]

    def _flag(self, inflow: _Inflow, item: int, row: int, message: str) -> None:
        table, message = self.tables[inflow.table], f"{quoted(self.names.of['item'][item])} {message}"
        if inflow.table == "buy" or row < 0:
            table.flag(int(np.argmax(table.codes["item"] == item)), "item", message)
        else:
            table.flag(row, inflow.column, message)

    def _needs(self, item: int, quality: int, where: str = "") -> str:
        specs, row = self.tables["specs"], int(self.spec[item, quality])
        name, product = quoted(self.names.of["quality"][quality]), quoted(specs["product"][row])
        return f"{name}{where}, which the spec of {product} needs (specs, {specs.cite(row)})"
