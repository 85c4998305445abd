"""Where the copies of a plant stand, and which of them are joined by lanes.

The sites lie near the points of a square grid, numbered along a line that snakes through it, so neighbours
are about one unit apart. The map depends on the seed alone, and not on the network laid over it.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from plantmodel.arrays import Floats

NETWORKS = ("nearest", "ring", "hub", "complete")
NEIGHBOURS = 3
SCATTER = 0.35  # of a grid step, so that no two sites coincide

Sites = NDArray[np.intp]


def positions(draws: Floats) -> Floats:
    """`draws` holds two numbers between -1 and 1 for each site."""
    count = len(draws)
    width = math.ceil(math.sqrt(count))
    row, step = np.divmod(np.arange(count), width)
    return np.column_stack([np.where(row % 2, width - 1 - step, step), row]) + SCATTER * draws


def most_routes(network: str, count: int) -> int:
    return count * (count - 1 if network == "complete" else min(count - 1, 2 * NEIGHBOURS + 2))


def routes(network: str, places: Floats) -> tuple[Sites, Sites, Floats]:
    """The origin, destination and length of each route. Routes run both ways and connect all the sites."""
    one, other = _pairs(network, places)
    ends = np.column_stack([np.r_[one, other], np.r_[other, one]])
    origin, destination = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0).T
    return origin, destination, np.linalg.norm(places[origin] - places[destination], axis=1)


def _pairs(network: str, places: Floats) -> tuple[Sites, Sites]:
    count = len(places)
    every = np.arange(count)
    if network == "ring":
        return every, np.roll(every, -1)
    if network == "hub":
        return every, np.full(count, np.linalg.norm(places - places.mean(axis=0), axis=1).argmin())
    if network == "complete":
        return np.repeat(every, count), np.tile(every, count)
    _, nearest = KDTree(places).query(places, k=min(count, NEIGHBOURS + 1))
    # Joining each site to the next as well leaves no island.
    return np.r_[np.repeat(every, nearest.size // count), every[:-1]], np.r_[nearest.ravel(), every[1:]]
