"""Signs that an estimate is running off along a ray, because the LP has no optimum.

The moves of y then tend to a Farkas ray, or those of x to an improving ray. A rough ray proves nothing, but
it rules out every solution up to some size: its gain over the sum of its faults, each weighed by the size
that the variable concerned has now.
"""

import numpy as np

from efi.model import sums
from efi.model.arrays import Arrays, Floats

CONVINCING = 4.0  # a false alarm costs only time


def suggests_infeasible(lp: Arrays, x: Floats, activity: Floats, y_move: Floats) -> bool:
    weights = np.append(y_move, -sums.transposed_product(lp, y_move)[0])
    bounds = np.where(
        weights > 0, np.append(lp.row_lower, lp.col_lower), np.append(lp.row_upper, lp.col_upper)
    )
    finite, sizes = np.isfinite(bounds), _sizes(np.append(activity, x))
    return (weights * bounds)[finite].sum() > CONVINCING * (np.abs(weights) * sizes)[~finite].sum()


def suggests_unbounded(lp: Arrays, y: Floats, reduced_costs: Floats, x_move: Floats) -> bool:
    rates = np.append(sums.activities(lp, x_move)[0], x_move)
    bounds = np.where(rates > 0, np.append(lp.row_upper, lp.col_upper), np.append(lp.row_lower, lp.col_lower))
    faults = (np.abs(rates) * _sizes(np.append(y, reduced_costs)))[np.isfinite(bounds)]
    return -(lp.cost * x_move).sum() > CONVINCING * faults.sum()


def _sizes(values: Floats) -> Floats:
    return np.abs(values) + np.abs(values).mean()
