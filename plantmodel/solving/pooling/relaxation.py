"""The pq relaxation. Each path is a column of its own, and each source has its own balance in each tank:

    sum of a draw's paths = the draw
    fed x + passed v + opening = what the draws take of the source + the rest of it

The rest is what is sold, used by a process or thrown away. So far each draw may take the sources that suit it
best. Then each part w = q * f of a flow f (a draw, a tank's rest or its whole volume) is held within
McCormick's four planes, one for each corner (a, b) of the box in which q and f lie:

    w >= or <=  a * f + b * q - a * b
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from efi import Basis, LinearProgram, Solution
from plantmodel.arrays import Floats, Ints
from plantmodel.builder.pools.network import entries
from plantmodel.solving.pooling.problem import Problem

_FAR = 1e3  # along a ray, times the largest flow
_CORNERS = np.array([(0, 1), (0, 0), (1, 0), (1, 1)])  # which end of q and of f


class Planes(NamedTuple):
    """An LP of the relaxation, and which planes it has beyond the balances."""

    lp: LinearProgram
    numbers: Ints


class Relaxation:
    """The columns are the plant's, then paths, rests and sums of sources, then the volumes and the shares."""

    def __init__(self, problem: Problem) -> None:
        self.problem, pools, lp = problem, problem.pools, problem.lp
        paths, shares, tanks = len(pools.path_draw), len(pools.tank), len(pools.balance)
        sums, draws, path = pools.gathered.shape[0], len(pools.draw_tank), np.arange(paths)
        has_rest = _has_rest(problem)
        rests, left = np.flatnonzero(has_rest[pools.tank]), np.flatnonzero(has_rest)
        taken = entries(pools.draw_rate[pools.path_draw], pools.path_share, path, shares, paths)
        rest = entries(1.0, rests, np.arange(len(rests)), shares, len(rests))
        drawn = entries(-1.0, np.arange(draws), pools.draw_column, draws, problem.columns)
        one, members = sparse.eye_array, problem.members
        self._balances = sparse.block_array(
            [
                [problem.firm, None, None, problem.effect, None, None, None, None],
                [drawn, entries(1.0, pools.path_draw, path, draws, paths), *[None] * 6],
                [None, pools.gathered, None, -one(sums), None, None, None, None],
                [problem.fed, pools.passed, None, None, -one(shares), None, None, None],
                [None, taken, rest, None, -one(shares), None, None, None],
                [None, None, None, None, members, -one(tanks), None, None],
                [None, None, (members @ rest)[left], None, None, None, -one(len(left)), None],
                [*[None] * 7, members],
            ],
            format="csr",
        )
        self._equal = np.concatenate(
            [np.zeros(draws + sums), -pools.opening, np.zeros(shares + tanks + len(left)), np.ones(tanks)]
        )
        self._inflows = problem.rows + draws + sums + np.arange(shares)
        ends = np.cumsum([problem.columns, paths, len(rests), sums, shares, tanks, len(left), shares])
        of_paths, rest_of_source, _, self.contents, self.volumes, self.rests, self.shares = (
            np.arange(*pair) for pair in pairwise(ends)
        )
        self.tank_of_rest = left
        # The columns of w, q and f, for each product.
        self.part = np.concatenate([of_paths, rest_of_source, self.contents])
        self.share = self.shares[np.concatenate([pools.path_share, rests, np.arange(shares)])]
        rest_of_tank = self.rests[np.searchsorted(left, pools.tank[rests])]
        self.flow = np.concatenate([pools.path_column, rest_of_tank, self.volumes[pools.tank]])

        added = np.zeros(ends[-1] - problem.columns)
        self.cost = np.append(lp.cost, added)
        self.box = np.array([np.append(lp.col_lower, added), np.append(lp.col_upper, added + np.inf)])
        self.box[1, self.shares] = 1.0

    def unmixed(self) -> LinearProgram:
        """Without the planes. It rests on no ceiling, so it holds whatever bounds the plant is given."""
        return self.problem.extended(self._balances, (self._equal, self._equal), (*self.box,), self.cost)

    def within(self, box: Floats) -> Planes:
        """Planes that the balances imply are left out: those at q = 1, and those at q = f = 0."""
        a, b = box[:, self.share][_CORNERS[:, 0]], box[:, self.flow][_CORNERS[:, 1]]
        is_needed = np.where(_CORNERS[:, :1] == 1, a < 1, (a > 0) | (b > 0) | (_CORNERS[:, 1:] == 1))
        corner, product = np.nonzero(is_needed & np.isfinite(b))
        a, b, count = a[corner, product], b[corner, product], len(corner)
        columns = np.column_stack([self.part[product], self.flow[product], self.share[product]]).ravel()
        values = np.column_stack([np.ones(count), -a, -b]).ravel()
        planes = sparse.csr_array((values, columns, 3 * np.arange(count + 1)), (count, len(self.cost)))
        is_floor = (_CORNERS[:, 0] == _CORNERS[:, 1])[corner]
        rows = (
            np.append(self._equal, np.where(is_floor, -a * b, -np.inf)),
            np.append(self._equal, np.where(is_floor, np.inf, -a * b)),
        )
        lp = self.problem.extended(sparse.vstack([self._balances, planes]), rows, (*box,), self.cost)
        return Planes(lp, corner * len(self.part) + product)

    def path_values(self, duals: Floats) -> Floats:
        """What a unit of each path adds to the specs and to the tanks that it enters, at these prices."""
        problem, pools = self.problem, self.problem.pools
        in_specs = pools.gathered.T @ (problem.effect.T @ duals[: problem.rows])
        return in_specs + pools.passed.T @ duals[self._inflows]

    def carried(self, basis: Basis, old: Ints, new: Ints) -> Basis:
        """From an LP with some planes to one with others."""
        steady = self._balances.shape[0]
        row = np.full(len(_CORNERS) * len(self.part), -1)
        row[old] = steady + np.arange(len(old))
        return basis.mapped(np.append(np.arange(steady), row[new]), np.arange(len(self.cost)))


def far_point(solution: Solution) -> Floats | None:
    """The solution's point, or one far along its ray."""
    if solution.x is None or solution.ray is None:
        return solution.x
    return solution.x + solution.ray * (_FAR * abs(solution.x).max(initial=1.0) / abs(solution.ray).max())


def _has_rest(problem: Problem) -> np.ndarray:
    """For each tank, whether anything but its draws can take from it."""
    pools, lp = problem.pools, problem.lp
    takers = (problem.firm[pools.balance] < 0).sum(axis=1)
    draws = np.bincount(pools.draw_tank, minlength=len(pools.balance))
    return (takers > draws) | (lp.row_upper[pools.balance] > lp.row_lower[pools.balance])
