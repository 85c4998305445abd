"""Where to split a box: at a share, at a flow or at a decision.

A share's error is  sum of |w - q * f|  over its products, each weighted by what its source is worth in that
draw at the LP's prices. A decision's is its distance from a whole number. The column is chosen whose error
promises most, by what a unit of it has added to the bound in earlier splits (its pseudocosts).

McCormick's planes are exact at the ends of either factor. So once a share is narrow its flow is split too,
and the error then falls with the product of both widths.
"""

from typing import NamedTuple

import numpy as np

from plantmodel.arrays import NOISE, Floats
from plantmodel.solving.pooling.relaxation import Relaxation

_CENTRAL = 0.15  # no side of a split gets less than this share of the width
_NARROW, _NARROWEST = 0.1, 1e-9  # of a share: beside its flow's relative width, and at all
_UNPRICED = 0.3  # times the mean worth, for every product
_PRIOR = 0.1  # of the mean pseudocost in each column's own, so that one poor split rules out none


class Split(NamedTuple):
    column: int
    ends: tuple[float, float]  # the new lower bound of one side, and the new upper bound of the other
    culprit: int  # the share or the decision
    error: float


class Branching:
    def __init__(self, relaxation: Relaxation, first_box: Floats) -> None:
        self.relaxation, self._first_width = relaxation, first_box[1] - first_box[0]
        self._whole = np.flatnonzero(relaxation.problem.lp.integer)
        self._gains, self._counts = np.zeros((2, 2, len(relaxation.cost)))

    def learn(self, split: Split, side: int, gain: float) -> None:
        if np.isfinite(gain):
            self._gains[side, split.culprit] += max(gain, 0.0) / split.error
            self._counts[side, split.culprit] += 1

    def choose(self, box: Floats, x: Floats | None, duals: Floats | None) -> Split | None:
        """None if nothing is left to split. If the LP failed, the middle of the widest share."""
        relaxation, width = self.relaxation, box[1] - box[0]
        if x is None:
            share = int(relaxation.shares[width[relaxation.shares].argmax()])
            return (
                Split(share, (box[:, share].mean(),) * 2, share, 1.0) if width[share] > _NARROWEST else None
            )
        x = x.copy()
        x[relaxation.shares] = relaxation.problem.pools.normalised(x[relaxation.contents])
        wrong = abs(x[relaxation.part] - x[relaxation.share] * x[relaxation.flow])
        wrong *= (wrong > NOISE) & (width[relaxation.share] > _NARROWEST)
        wrong *= self._worth(x, duals)
        errors = np.bincount(relaxation.share, wrong, len(x))
        fractions = abs(x[self._whole] - x[self._whole].round())
        errors[self._whole] = fractions * (fractions > NOISE)
        if not errors.any():
            return None
        culprit = int(np.argmax(errors * self._pseudocosts()))
        if culprit in self._whole:
            return Split(culprit, (np.ceil(x[culprit]), np.floor(x[culprit])), culprit, errors[culprit])
        flow = int(relaxation.flow[np.argmax(wrong * (relaxation.share == culprit))])
        first = self._first_width[flow]
        column = flow if 0 < first < np.inf and width[culprit] < _NARROW * width[flow] / first else culprit
        low, high = box[:, column] + _CENTRAL * width[column] * np.array([1, -1])
        return Split(column, (float(np.clip(x[column], low, high)),) * 2, culprit, errors[culprit])

    def _worth(self, x: Floats, duals: Floats | None) -> Floats:
        """For each product: how much more or less its source is worth than the mean of its draw."""
        relaxation, pools = self.relaxation, self.relaxation.problem.pools
        worth = np.zeros(len(relaxation.part))
        if duals is not None:
            of_paths = relaxation.path_values(duals)
            means = np.bincount(pools.path_draw, of_paths * x[relaxation.shares][pools.path_share])
            worth[: len(of_paths)] = abs(of_paths - means[pools.path_draw])
        return worth + _UNPRICED * (worth.mean() or 1.0)

    def _pseudocosts(self) -> Floats:
        """The geometric mean of both sides. Shares and decisions have errors in different units."""
        costs = np.zeros(self._gains.shape)
        for columns in (self.relaxation.shares, self._whole):
            gains, counts = self._gains[:, columns], self._counts[:, columns]
            mean = (gains.sum() + NOISE) / counts.sum() if counts.any() else 1 / NOISE
            costs[:, columns] = (gains + _PRIOR * mean) / (counts + _PRIOR) + _PRIOR * mean
        return np.sqrt(costs[0] * costs[1])
