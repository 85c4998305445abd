"""The bilinear model in Pyomo, for solvers such as SCIP and Ipopt.

pool_whole   the shares of a tank add up to 1
pool_mix     share * volume = what enters of that source
"""

from typing import Any

import numpy as np
import pyomo.environ as pyo
from scipy import sparse

from plantmodel.builder.pools.network import Pools


def add_pools(
    model: Any, pools: Pools, tanks: list[tuple[str, ...]], variables: list[Any], constraints: list[Any]
) -> None:
    """To a model whose specs lack their pooled components. `tanks` has the (pool, site, period) of each."""
    names = _distinct(pools.origins)
    keys = [
        (tanks[tank][0], names[source], *tanks[tank][1:])
        for tank, source in zip(pools.tank.tolist(), pools.source.tolist(), strict=True)
    ]
    even = dict(zip(keys, pools.normalised(np.zeros(len(keys))).tolist(), strict=True))
    model.pool_share = pyo.Var(keys, bounds=(0, 1), initialize=even)
    model.pool_volume = pyo.Var(tanks, bounds=(0, None))
    shares, volumes = list(model.pool_share.values()), list(model.pool_volume.values())
    paths = [
        shares[share] * variables[j] for share, j in zip(pools.path_share, pools.path_column, strict=True)
    ]

    model.pool_whole, model.pool_mix = pyo.Constraint(tanks), pyo.Constraint(keys)
    starts = np.searchsorted(pools.tank, np.arange(len(tanks) + 1))
    for tank, key in enumerate(tanks):
        model.pool_whole[key] = sum(shares[starts[tank] : starts[tank + 1]]) == 1
    for share, key in enumerate(keys):
        entering = _line(pools.fed, share, variables) + _line(pools.passed, share, paths)
        model.pool_mix[key] = shares[share] * volumes[pools.tank[share]] - entering == pools.opening[share]
    effect = pools.effect @ pools.gathered
    for i in pools.pooled_rows.tolist():
        spec = constraints[i]
        spec.set_value((spec.lower, spec.body + _line(effect, i, paths), spec.upper))


def _line(matrix: sparse.csr_array, i: int, terms: list[Any]) -> Any:
    at = slice(matrix.indptr[i], matrix.indptr[i + 1])
    pairs = zip(matrix.data[at].tolist(), matrix.indices[at].tolist(), strict=True)
    return pyo.quicksum(value * terms[j] for value, j in pairs)


def _distinct(origins: tuple[str, ...]) -> list[str]:
    """One item is several sources if pools on its way have values of their own."""
    names: dict[str, None] = {}
    for name in origins:
        while name in names:
            name += "'"
        names[name] = None
    return list(names)
