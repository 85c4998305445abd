"""The paper's dynamic program: when to reinvert, for any cost curve t and uncertain iterations N.

A cycle that starts after i iterations and is planned to end after j is expected to cost

    a(i, j) = t(0) P(N > i) + sum for I = 1 ... j - i of (t(I) - t(I - 1)) P(N >= i + I)

and the least expected cost from i on is E(i) = min over j > i of a(i, j) + E(j).
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from efi.kernel.errors import InputError
from efi.model.arrays import Floats
from efi.model.validation import as_floats, refuse_any
from efi.paper.cost_curve import require_whole

MOST_ITERATIONS = 10**6
MOST_CYCLES = 10**10  # pairs (i, j) to look at


class ReinversionPlan(NamedTuple):
    points: list[int]  # where the cycles end, for the option `reinversion`; the last is the largest N
    expected_cost: float


def plan_reinversions(
    cost: Callable[[int], float] | Sequence[float],
    iterations: Mapping[int, float] | Sequence[int],
    *,
    longest: int | None = None,
) -> ReinversionPlan:
    """The reinversions of least expected cost.

    cost:        t(I), as a function such as a `CostCurve`, or as the list t(0), t(1), ...
    iterations:  a weight for each possible N, or a list of equally likely N, such as those of past solves.
    longest:     the longest cycle to consider. The time taken grows with this times the largest N.
    """
    reached = _chances_of_reaching(iterations)
    last = len(reached) - 1
    if longest is not None:
        require_whole("longest", longest, 1)
    curve = _curve(cost, min(longest or last, last))
    if last * (len(curve) - 1) > MOST_CYCLES:
        raise InputError(
            f"there are too many plans for {last:,} iterations: set longest={MOST_CYCLES // last}"
        )
    increments = np.diff(curve)
    expected, end_of_cycle = np.zeros(last + 1), np.zeros(last, int)
    for i in range(last - 1, -1, -1):
        ends = slice(i + 1, min(i + len(curve), last + 1))
        totals = np.cumsum(increments[: last - i] * reached[ends]) + expected[ends]
        best = int(totals.argmin())
        expected[i], end_of_cycle[i] = curve[0] * reached[i + 1] + totals[best], i + 1 + best
    points = [int(end_of_cycle[0])]
    while points[-1] < last:
        points.append(int(end_of_cycle[points[-1]]))
    return ReinversionPlan(points, float(expected[0]))


def _chances_of_reaching(iterations: Mapping[int, float] | Sequence[int]) -> Floats:
    """P(N >= k) for k from 0 to the largest N."""
    if not isinstance(iterations, Mapping | Sequence | np.ndarray) or not len(iterations):
        raise InputError("iterations must be a list of numbers of iterations, or give a weight to each")
    counts = list(iterations)
    for count in counts:
        require_whole("a number of iterations", count, 1)
    if max(counts) > MOST_ITERATIONS:
        raise InputError(f"a plan covers at most {MOST_ITERATIONS:,} iterations, not {max(counts):,}")
    given = list(iterations.values()) if isinstance(iterations, Mapping) else [1.0] * len(counts)
    weights = as_floats(given, "the weights of iterations")
    if weights.ndim != 1 or not (np.isfinite(weights).all() and weights.min() >= 0 and weights.any()):
        raise InputError("the weights of iterations must be finite numbers from 0, and not all zero")
    tail = np.trim_zeros(np.bincount(counts, weights / weights.max()), "b")[::-1].cumsum()[::-1]
    return tail / tail[0]


def _curve(cost: Callable[[int], float] | Sequence[float], longest: int) -> Floats:
    curve = as_floats([cost(age) for age in range(longest + 1)] if callable(cost) else cost, "cost")
    if curve.ndim != 1 or len(curve) < 2:
        raise InputError("cost must be a function of I, or a list with at least t(0) and t(1)")
    refuse_any(~np.isfinite(curve), lambda age: f"cost is {curve[age]} after {age} iterations")
    return curve[: longest + 1]
