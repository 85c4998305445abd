"""Copy a single plant over S sites and T periods, as in the paper's postscript.

The result is an ordinary plant, whose tables can be saved and edited. `variation` draws the differences
between copies, `bounds_and_prices` applies them, and `network` lays the lanes.
"""

import warnings
from numbers import Integral
from typing import TypedDict

import numpy as np
import pandas as pd

from efi import InputError
from plantmodel.plant import Model, Plant, load
from plantmodel.replication.arbitrage import can_earn_without_limit
from plantmodel.replication.bounds_and_prices import SUBJECTS, Values, varied_values
from plantmodel.replication.network import NETWORKS, most_routes, positions, routes
from plantmodel.replication.variation import Variation
from plantmodel.tables.changing import with_values
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.demand import as_written

# The tables that have a site or a period, and are the same at every copy.
UNVARIED = ("technology", "equipment", "specs")

CopyNames = dict[str, list[str]]  # the new names along each axis that is replicated: "site", "period" or both


class Replication(TypedDict, total=False):
    """The keywords that a study passes on to `replicate`."""

    seed: int
    network: str
    periods_per_year: int


def replicate(
    plant: Model,
    sites: int = 1,
    periods: int = 1,
    *,
    seed: int = 0,
    network: str = "nearest",
    periods_per_year: int = 12,
) -> Plant:
    """The plant at `sites` places over `periods` periods, with seeded differences and seasons.

    `plant` is anything that `load` accepts. A count of 1 leaves that axis as it is, so a plant with periods
    of its own can still be given sites, and the other way round. Lanes with both ends blank are laid over the
    `network` (nearest, ring, hub or complete), at their cost times the distance.
    """
    for name, value, least in (
        ("sites", sites, 1),
        ("periods", periods, 1),
        ("seed", seed, 0),
        ("periods_per_year", periods_per_year, 2),
    ):
        if isinstance(value, bool) or not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number from {least}, not {value!r}")
    if network not in NETWORKS:
        raise InputError(f"network must be one of {', '.join(NETWORKS)}, not {network!r}")
    plant = load(plant)
    sites = _copies(int(sites), plant.sites, "sites")
    periods = _copies(int(periods), plant.periods, "periods")
    if sites == periods == 1:
        return plant

    resolved = {name: plant.resolved(name) for name in (*SUBJECTS, *UNVARIED)}
    lanes = _lanes_to_lay(plant, sites, periods)
    entries = sites * (1 + sum(map(len, resolved.values()))) + most_routes(network, sites) * len(lanes)
    check_size(entries * periods, f"cells in {sites:,} sites x {periods:,} periods")

    seasons = {row.item: (row.swing, row.peak) for row in plant.resolved("seasons").itertuples()}
    variation = Variation(sites, periods, int(seed), int(periods_per_year), seasons)
    names, tables = _axes(plant, sites, periods)
    terms = plant.tables["terms"]
    values = varied_values({**resolved, "terms": terms}, variation, can_earn_without_limit(plant))
    tables |= {name: _copied(table, values.get(name, {}), names) for name, table in resolved.items()}
    tables["sell"] = as_written(tables["sell"], plant.objective)
    if sites > 1:
        tables["terms"] = _terms_for_all_sites(terms, plant.sites[0])
        tables["lanes"] = _laid(lanes, names, network, variation)
    elif len(plant.sites) == 1:
        tables["lanes"] = lanes  # still to be laid, if the result is given sites later
    return plant._changed(with_values, tables | {"settings": _settings(plant, sites * periods)})


def _copies(wanted: int, own: tuple[str, ...], axis: str) -> int:
    if len(own) == 1:
        return wanted
    if wanted not in (1, len(own)):
        raise InputError(
            f"this model has {len(own)} {axis} of its own, so it cannot be copied over {wanted:,} {axis};"
            f" leave the number of {axis} out to keep them"
        )
    return 1


def _axes(plant: Plant, sites: int, periods: int) -> tuple[CopyNames, dict[str, pd.DataFrame]]:
    names, tables = {}, {}
    if sites > 1:
        names["site"] = [f"{plant.sites[0]}-{k}" for k in range(1, sites + 1)]
        tables["sites"] = pd.DataFrame({"site": names["site"]})
    if periods > 1:
        names["period"] = [str(k) for k in range(1, periods + 1)]
        length, discount = plant.lengths[0], plant.discounts[0]
        tables["periods"] = pd.DataFrame({"period": names["period"], "length": length, "discount": discount})
    return names, tables


def _copied(table: pd.DataFrame, values: Values, names: CopyNames) -> pd.DataFrame:
    """A row for each copy, but one row with a blank along an axis where all copies agree."""
    arrays = np.broadcast_arrays(np.zeros((len(table), 1, 1)), *values.values())
    shape = arrays[0].shape
    kept = np.ones(shape, dtype=bool)
    labels = {}
    for axis, column in ((1, "site"), (2, "period")):
        if column not in names:
            continue
        alike = np.ones((len(table), 1, 1), dtype=bool)
        for array in arrays:
            first = array.take([0], axis)
            alike &= ((array == first) | np.isnan(first)).all(axis=(1, 2), keepdims=True)
        place: np.ndarray = np.indices(shape, sparse=True)[axis]
        kept &= ~alike | (place == 0)
        labels[column] = np.broadcast_to(np.where(alike, -1, place), shape)
    columns = {column: np.array([*names[column], ""], dtype=object)[k[kept]] for column, k in labels.items()}
    columns |= {column: array[kept] for column, array in zip(values, arrays[1:], strict=True)}
    return table.iloc[kept.nonzero()[0]].assign(**columns).reset_index(drop=True)


def _terms_for_all_sites(terms: pd.DataFrame, site: str) -> pd.DataFrame:
    """A term that names the plant's only site, or its group, overrides the blank one, now at every copy."""
    closeness = (terms["site"] != "").astype(int) + (terms["site"] == site)
    terms = terms.iloc[np.argsort(closeness.to_numpy(), kind="stable")].fillna({"lag": 0.0})
    counts = [terms["count"] == "yes"] if "count" in terms else []
    alike = terms.groupby(["limit", "flow", "name", "offer", "lag", *counts], sort=False).ngroup()
    return terms.groupby(alike).last().assign(site="", to="")


def _lanes_to_lay(plant: Plant, sites: int, periods: int) -> pd.DataFrame:
    lanes = plant.tables["lanes"]
    blank_ended = (lanes["from"] == "") & (lanes["to"] == "")
    if sites > 1 and not blank_ended.all():
        warnings.warn("only lanes with both ends blank are laid between the copies", stacklevel=3)
    lanes = lanes[blank_ended]
    if periods == 1:
        return lanes
    # A row that names the plant's only period overrides the blank one, now in every period.
    overridden = lanes.sort_values("period", kind="stable").groupby("item", sort=False, as_index=False).last()
    return overridden.assign(period="")


def _laid(lanes: pd.DataFrame, names: CopyNames, network: str, variation: Variation) -> pd.DataFrame:
    sites = np.array(names["site"], dtype=object)
    origin, destination, distance = routes(network, positions(variation.draws("map", len(sites), 2)))
    ends = pd.DataFrame({"from": sites[origin], "to": sites[destination], "distance": distance})
    laid = lanes.drop(columns=["from", "to"]).merge(ends, how="cross")
    costs = {column: laid[column] * laid["distance"] for column in ("cost", "fixed_cost") if column in laid}
    return laid.assign(**costs).drop(columns="distance")


def _settings(plant: Plant, copies: int) -> pd.DataFrame:
    settings = plant.tables["settings"]
    settings.loc[settings["name"] == "constant", "value"] = repr(plant.constant * copies)
    return settings
