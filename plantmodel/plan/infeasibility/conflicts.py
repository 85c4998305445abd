"""The conditions of an infeasible plant that cannot all hold, given that no flow is negative.

A flow's floor of zero is no condition to a planner, and a spec or a capacity may only do the work of such a
floor. So a conflict, which is quick to find, is then thinned with every floor in force.
"""

from contextlib import suppress

import pandas as pd

import efi
from efi import Solution, Status
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.infeasibility.bounds import bound_table, without_blank_component

_ADDED = "blended_sum", "blended"
_THINNING_SHARE = 0.1  # of the time limit: each member that stays takes a solve, and few read a long list


def conflict_table(model: PlantLP, proof: Solution | None, time_limit: float) -> pd.DataFrame:
    found = efi.conflict(model.lp, proof, time_limit=time_limit)
    if found.status == Status.interrupted:
        raise KeyboardInterrupt
    if found:
        narrower = Solution(found.status, farkas_ray=found.farkas_ray)
        with suppress(efi.InputError):  # a proof that takes more than 16 digits does not pass again
            found = efi.conflict(
                model.lp, narrower, time_limit=_THINNING_SHARE * time_limit, nonnegative=True
            )
    return without_blank_component(bound_table(model, [*found.rows], [*found.columns])).drop(columns="change")


def unmixed(model: PlantLP) -> PlantLP:
    """The LP that follows each source through the pools. What it adds are sums, which go without saying."""
    from plantmodel.solving.pooling.problem import Problem
    from plantmodel.solving.pooling.relaxation import Relaxation

    assert model.pools is not None
    lp = Relaxation(Problem(model.lp, model.pools)).unmixed()
    rows, columns = (
        lines.reindex(range(count)).fillna({"kind": kind})
        for lines, count, kind in zip((model.rows, model.columns), lp.matrix.shape, _ADDED, strict=True)
    )
    return PlantLP(model.plant, lp, rows, columns)
