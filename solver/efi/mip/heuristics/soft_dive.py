"""A dive for large programs, which rounds hundreds of columns at a step and never makes the LP infeasible.

A step does not fix its columns, but rewards each for staying at its whole value, and solves the LP afresh.
One that refuses was infeasible there, or too dear, and is sent the other way next time. So one solve finds
every bad choice, even an early one, where a dive with bounds would need several solves for each. Rewards
grow with refusals, which makes this a kind of feasibility pump.

Columns go first whose rows have room for most of the move, as in diving.py.
"""

import numpy as np
from scipy import sparse

from efi.kernel.tolerances import INTEGRALITY
from efi.mip.root import Root
from efi.model.arrays import Arrays, Floats
from efi.model.outcomes import OPTIMAL

SHARE, LEAST_SHARE = 0.3, 0.01  # that a step rounds: of the fractional columns, and of those at the start
REWARD, MORE_REWARD = 30.0, 10.0  # times the mean cost of an integer column, and after each refusal
CALM_STEPS, HASTE = 20, 1.4  # after so many, each step rounds more and rewards more, by this factor
MOST_REFUSALS, MOST_STEPS, NOISE = 5, 60, 0.1


def soft_dive(root: Root, work: float) -> Floats:
    """The last point, in which a few integer columns may still be fractional."""
    mip, x, last = root.program(*root.domain.box()), root.point.copy(), root.clock.work + work
    lp, matrix, integers = mip.lp, root.mip.lp.as_matrix(), np.flatnonzero(mip.integer)
    refusals, fractions = np.zeros((2, lp.columns), int), root.lp.fractions
    reward = max(REWARD * np.abs(lp.cost[integers]).mean(), abs(lp.cost @ x + mip.offset) / fractions) or 1.0
    lower, upper, pull = lp.col_lower.copy(), lp.col_upper.copy(), np.zeros(lp.columns)
    for step in range(MOST_STEPS):
        is_open = (np.abs(x - np.rint(x)) > INTEGRALITY) & (refusals.min(axis=0) < MOST_REFUSALS)
        columns = integers[is_open[integers]]
        if not len(columns) or root.clock.work > last:
            break
        effort = _beyond_slack(root.mip.lp, matrix, x, columns)
        effort *= 1 + NOISE * root.campaign.random.random_sample(effort.shape)
        tried = refusals[:, columns]
        is_down = (effort + 2 * tried).argmin(axis=0)
        order = np.argsort(np.where(tried.any(axis=0), -1.0, effort.min(axis=0)), kind="stable")
        haste = HASTE ** max(step - CALM_STEPS, 0)
        chosen = order[: int(max(SHARE * len(columns), LEAST_SHARE * haste * fractions, 1))]
        columns, is_down = columns[chosen], is_down[chosen]
        lower[columns] = np.where(is_down, np.floor(x[columns]), lp.col_lower[columns])
        upper[columns] = np.where(is_down, lp.col_upper[columns], np.ceil(x[columns]))
        pull[columns] = np.where(is_down, haste, -haste) * reward * MORE_REWARD ** refusals[is_down, columns]
        result = root.lp.fresh_start.solve(lp._replace(cost=lp.cost + pull, col_lower=lower, col_upper=upper))
        if result.outcome != OPTIMAL:
            break
        x = result.x
        missed = np.flatnonzero((pull != 0) & (np.abs(x - np.where(pull > 0, lower, upper)) > INTEGRALITY))
        refusals[(pull[missed] > 0).astype(int), missed] += 1
        pull[missed] = 0.0
    return x


def _beyond_slack(lp: Arrays, matrix: sparse.csc_array, x: Floats, columns: np.ndarray) -> Floats:
    """For rounding up and for rounding down."""
    entries, level = matrix[:, columns].tocoo(), matrix @ x
    distance = np.array([np.ceil(x[columns]) - x[columns], x[columns] - np.floor(x[columns])])
    room = distance.copy()
    for side, rate in enumerate((entries.data, -entries.data)):
        bound = np.where(rate > 0, lp.row_upper[entries.row], lp.row_lower[entries.row])
        np.minimum.at(room[side], entries.col, (bound - level[entries.row]) / rate)
    return distance - 0.99 * room.clip(min=0.0)
