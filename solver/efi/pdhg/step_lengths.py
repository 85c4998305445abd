"""A step length for each column and row in PDHG.

For any positive u and v, these are stable (by Schur's test, as in Pock and Chambolle, 2011):

    tau[j] = u[j] / (w sum_i |a[i, j]| v[i])        sigma[i] = w v[i] / sum_j |a[i, j]| u[j]

They work best where u and v are the sizes of the errors left in x and y, so at each restart they move
halfway, geometrically, to how far each value and its neighbours just moved. w is the primal weight.
"""

import numpy as np

from efi.model.arrays import Arrays, Floats, Ints

STABILITY = 0.998  # share of the longest stable step
NEIGHBOURS_SHARE, EVEN_SHARE = 0.25, 0.003  # of their moves and of the mean move, in a weight
RESTING_SHARE = 1e-3  # resting columns count a little, or a row with none working would have no limit


class StepLengths:
    def __init__(self, lp: Arrays) -> None:
        self.lp, self.lengths = lp, np.diff(lp.start)
        self.sizes = lp._replace(value=np.abs(lp.value)).as_matrix()
        self.ones = lp._replace(value=np.ones(len(lp.value))).as_matrix()
        self.sizes_across, self.ones_across = self.sizes.T, self.ones.T  # `y @ A` would transpose each time
        self.u, self.v, self.w = np.ones(lp.columns), np.ones(lp.rows), 0.0

    def choose(self, working: Ints) -> tuple[Floats, Floats]:
        """tau for the working columns, and sigma."""
        share = np.full(self.lp.columns, RESTING_SHARE)
        share[working] = 1.0
        self.working = working
        self.tau = _ratio(self.u, self.sizes_across @ self.v)[working]  # both for w = 1
        self.sigma = _ratio(self.v, self.sizes @ (self.u * share))
        self.w = self.w or self._first_primal_weight()
        return STABILITY / self.w * self.tau, STABILITY * self.w * self.sigma

    def adapt(self, x_moves: Floats, y_moves: Floats) -> None:
        """To how far each value moved with the lengths last chosen."""
        self.w = np.sqrt(self.w * _norm(y_moves, 1 / self.sigma) / _norm(x_moves[self.working], 1 / self.tau))
        flows = _ratio(self.sizes @ x_moves, self.ones @ np.sign(x_moves))
        price_changes = _ratio(self.sizes_across @ y_moves, self.lengths)
        x_near = _ratio(self.ones_across @ (self.v * flows), self.sizes_across @ self.v)
        y_near = _ratio(self.ones @ (self.u * price_changes), self.sizes @ self.u)
        self.u, self.v = _halfway(self.u, x_moves, x_near), _halfway(self.v, y_moves, y_near)

    def _first_primal_weight(self) -> float:
        """The size of the costs over the size of the bounds."""
        lp, working = self.lp, self.working
        sides = np.concatenate((lp.row_lower, lp.row_upper, lp.col_lower[working], lp.col_upper[working]))
        weights = np.concatenate((self.sigma, self.sigma, 1 / self.tau, 1 / self.tau))
        costs = _norm(lp.cost[working], self.tau)
        bounds = _norm(np.where(np.isfinite(sides), sides, 0), weights)
        return costs / bounds if costs and bounds else 1.0


def _halfway(weights: Floats, moves: Floats, nearby: Floats) -> Floats:
    target = moves + NEIGHBOURS_SHARE * nearby
    weights = np.sqrt(weights * (target + EVEN_SHARE * target.mean()))
    return weights / np.exp(np.log(weights).mean())


def _norm(vector: Floats, weights: Floats) -> float:
    return np.sqrt((vector * vector * weights).sum())  # not by BLAS, whose sums depend on its threads


def _ratio(numerators: Floats, denominators: Floats) -> Floats:
    return numerators / np.where(denominators > 0, denominators, 1.0)
