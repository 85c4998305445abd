"""The LP that prices a plan with whole numbers: its decisions are fixed, and its rules have become bounds.

A tie,  flow <= ceiling * on,  repeats a capacity or a max while the flow is on, and could take that one's
price. So it is lifted. Any other rule has at most one flow left in it, and becomes a bound of that flow.
"""

from dataclasses import replace

import numpy as np

from efi import LinearProgram, Solution
from plantmodel.arrays import Floats
from plantmodel.builder.kinds import RULES, SWITCHES, TIES
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.solving.side_solves import solve_or_stop

_SAME_OPTIMUM = 1e-7  # relative to the sum of all costs and revenues


def settled(model: PlantLP, x: Floats, relaxed: bool) -> PlantLP:
    """A decision that is NaN in x is a no. Of a relaxed plan, only what is fully on is fixed."""
    lp, x = model.lp, np.where(np.isnan(x), model.lp.col_lower, x)
    held = lp.integer
    if relaxed:
        held = model.columns["kind"].isin([*SWITCHES, "open"]).to_numpy() & (x >= 1)
    value = np.where(held, np.rint(x), 0.0)
    lower, upper = np.where(held, value, lp.col_lower), np.where(held, value, lp.col_upper)
    is_tie, is_rule = (model.rows["kind"].isin(list(kinds)).to_numpy() for kinds in (TIES, RULES))
    decided = lp.matrix @ value
    switch_is_on = (lp.matrix.minimum(0) @ value) < 0
    free = lp.matrix.multiply(~held).tocsr()
    free.eliminate_zeros()
    left = np.diff(free.indptr)
    lifted = is_tie & switch_is_on
    absorbed = (is_tie | is_rule) & ~lifted & (left <= 1)

    rows = np.flatnonzero(absorbed & (left == 1))
    flows, factor = free.indices[free.indptr[rows]], free.data[free.indptr[rows]]
    ends = np.sort([(side[rows] - decided[rows]) / factor for side in (lp.row_lower, lp.row_upper)], axis=0)
    np.maximum.at(lower, flows, np.minimum(ends[0], upper[flows]))  # rounding must not make bounds cross
    np.minimum.at(upper, flows, np.maximum(ends[1], lower[flows]))
    lp = without_rows(lp, lifted | absorbed).replace(col_lower=lower, col_upper=upper, integer=None)
    return replace(model, lp=lp)


def without_rows(lp: LinearProgram, rows: np.ndarray) -> LinearProgram:
    """They keep their places, and so their labels."""
    return lp.replace(
        row_lower=np.where(rows, -np.inf, lp.row_lower), row_upper=np.where(rows, np.inf, lp.row_upper)
    )


def priced(model: PlantLP, plan: Solution, relaxed: bool) -> tuple[PlantLP, Solution]:
    """An LP for which the plan is optimal, and a solution of it: with a basis, unless there are pools."""
    assert plan.x is not None and plan.objective is not None
    pricing = settled(model, plan.x, relaxed)
    if model.pools:
        from plantmodel.solving.pooling.solutions import priced_pools

        return pricing, priced_pools(pricing.lp, model.pools, plan)
    vertex = solve_or_stop(pricing.lp)
    allowed = _SAME_OPTIMUM * (1 + abs(model.lp.cost) @ abs(plan.x))
    if vertex.objective is None or abs(vertex.objective - plan.objective) > allowed:
        # A ceiling may hold back a plan that is far from the best, and is then no mere copy.
        pricing = replace(model, lp=model.lp.relaxed() if relaxed else model.lp.fixed(plan.x))
        vertex = solve_or_stop(pricing.lp)
    return pricing, vertex
