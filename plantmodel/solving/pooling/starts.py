"""Where a descent begins. Each start draws on a generator of its own, seeded by its number."""

import numpy as np

from efi import LinearProgram, Solution
from plantmodel.arrays import NOISE, Floats
from plantmodel.solving.pooling.linearisation import Linearisation
from plantmodel.solving.pooling.problem import Point
from plantmodel.solving.pooling.recursion import Recursion
from plantmodel.solving.pooling.relaxation import far_point

_FIRM, _CLOSE, _POLISHED = 100.0, 0.01, 1e-11  # for polishing: the penalties, the region and the end
_JITTER = 0.1  # of costs
_UNEVEN = 0.3  # Dirichlet's parameter: a few sources make up most of a random pool
_SHAKEN = 0.15  # the share of the tanks


class Starts:
    def __init__(self, tangent: Linearisation, unmixed: LinearProgram, root: Solution) -> None:
        self.tangent, self.problem, self.pools = tangent, tangent.problem, tangent.problem.pools
        self._unmixed, self._root = unmixed, root
        x = far_point(root)
        assert x is not None
        self.relaxed = self.problem.point(x)
        # A miss starts at about the price of a unit that passes through a pool.
        cost, x = abs(self.problem.lp.cost), abs(self.relaxed.x)
        volume = max(self.relaxed.volume.sum(), x.max(initial=0.0))
        price = (cost @ x) / volume if cost @ x > NOISE else cost.max(initial=0.0) or 1.0
        self.penalties = np.full(len(self.pools.pooled_rows), price)

    def afresh(self, recursion: Recursion, number: int) -> None:
        kinds = [self.jittered, self._split, self.jittered, self._random]
        if number == 0:
            recursion.restricted(self.relaxed)  # which gives a first plan soonest
        else:
            kinds[number % len(kinds)](recursion)

    def from_shares(self, recursion: Recursion, near: Point) -> None:
        """The best plan with these shares, or else the flows that miss least."""
        point = recursion.restricted(near)
        point = point or recursion.solve(self.tangent.at(near.shares, penalties=self.penalties), near)
        if point:
            recursion.improve(point, 10 * self.penalties)

    def from_flows(self, recursion: Recursion, near: Point) -> None:
        """These flows, which are off spec. Their decisions may be fractions."""
        if not near.is_whole:
            self._leap(recursion, near, self.tangent.proportions(near, recursion.one_draw_each()))
        else:
            recursion.improve(near, self._penalties(recursion))

    def shaken(self, recursion: Recursion, plan: Point) -> None:
        """A plan with a few of its tanks put to another use."""
        rng, pools = recursion.rng, self.pools
        tanks = len(pools.balance)
        is_shaken = rng.permutation(tanks) < 1 + rng.binomial(tanks, _SHAKEN * rng.random())
        shares = np.where(is_shaken[pools.tank], self._random_shares(rng), plan.shares)
        lots = recursion.one_draw_each()
        proportions = np.where(is_shaken[pools.draw_tank], lots, self.tangent.proportions(plan, lots))
        self._leap(recursion, plan._replace(shares=shares), proportions)

    def polished(self, recursion: Recursion, plan: Point) -> None:
        """The last digits of a plan."""
        recursion.improve(plan, _FIRM * self.penalties, _CLOSE, _POLISHED)

    def jittered(self, recursion: Recursion) -> None:
        """The relaxation at slightly other costs."""
        lp = self._unmixed
        cost = lp.cost * (1 + _JITTER * recursion.rng.uniform(-1, 1, len(lp.cost)))
        x = far_point(recursion.effort.solve(lp.replace(cost=cost), basis=self._root.basis))
        if x is not None:
            self.from_flows(recursion, self.problem.point(x))

    def _split(self, recursion: Recursion) -> None:
        """The relaxation, with each tank's errors all going to one draw."""
        self._leap(recursion, self.relaxed, recursion.one_draw_each())

    def _random(self, recursion: Recursion) -> None:
        near = self.relaxed._replace(shares=self._random_shares(recursion.rng))
        if recursion.rng.random() < 0.5:
            self.from_shares(recursion, near)
        else:
            self._leap(recursion, near, recursion.one_draw_each())

    def _leap(self, recursion: Recursion, near: Point, proportions: Floats) -> None:
        """A first step with no trust region."""
        penalties = self._penalties(recursion)
        if point := recursion.solve(self.tangent.at(near.shares, proportions, np.inf, penalties), near):
            recursion.improve(point, penalties)

    def _random_shares(self, rng: np.random.Generator) -> Floats:
        return self.pools.normalised(rng.gamma(_UNEVEN, size=len(self.pools.tank)))

    def _penalties(self, recursion: Recursion) -> Floats:
        return self.penalties * 10 ** recursion.rng.uniform(-1, 0.5)
