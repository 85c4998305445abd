"""Where each site stands in the network of shipments: as the plant says, or else near its partners."""

from itertools import pairwise

import numpy as np
import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.plan.results.solved import Results

_JITTER = 0.1  # parts sites that have the same lanes, and so the same place in the spectral layout
_ROUNDS = 100
_LOOSE = 0.3  # the pull between parts that no lane joins, which would otherwise fly apart


def site_places(plan: Results) -> dict[str, object]:
    """`points` has x and y for each site. It is `to_scale` if the plant gave any."""
    sites, lanes = plan.plant.sites, plan.shipments[["from", "to"]].drop_duplicates()
    given = _given(plan.plant.tables["sites"]).reindex(sites).dropna()
    if len(given):
        given = (given - given.mean()) / ((given.max() - given.min()).max() or 1)
    points = dict(zip(given.index, given.to_numpy(), strict=True))
    if len(lanes) and len(points) < len(sites):
        points = _laid_out(sites, lanes, points)
    return {
        "points": [list(map(float, points.get(site, (0, 0)))) for site in sites],
        "to_scale": len(given) > 0,
    }


def _given(sites: pd.DataFrame) -> pd.DataFrame:
    sites = sites.groupby("site").first()
    if "latitude" not in sites:
        return sites.reindex(columns=["x", "y"])
    east = sites["longitude"]
    if np.ptp(east.dropna() % 360) < np.ptp(east.dropna()):  # the sites lie across the date line
        east = east % 360
    return pd.DataFrame({"x": east * np.cos(np.radians(sites["latitude"].mean())), "y": sites["latitude"]})


def _laid_out(sites: tuple[str, ...], lanes: pd.DataFrame, fixed: dict[str, Floats]) -> dict[str, Floats]:
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(sites)
    graph.add_edges_from(lanes.itertuples(index=False))
    parts = [min(part) for part in nx.connected_components(graph)]
    graph.add_edges_from(pairwise(parts), weight=_LOOSE)
    # Springs alone may leave a tangle, which they seldom do from this start.
    start, jitter = nx.spectral_layout(graph), np.random.default_rng(0).normal(0, _JITTER, (len(sites), 2))
    start = {site: start[site] + shift for site, shift in zip(sites, jitter, strict=True)} | fixed
    return dict(nx.spring_layout(graph, pos=start, fixed=list(fixed) or None, iterations=_ROUNDS, seed=0))
