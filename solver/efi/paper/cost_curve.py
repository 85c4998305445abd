"""The paper's theory of when to reinvert.

If a reinversion and the I iterations after it cost t(I) = alpha + beta I + gamma I^2, then N iterations
with n inversions cost least at equal intervals:

    T(n) = alpha n + beta N + gamma N^2 / n,      least at I = sqrt(alpha / gamma),
    where T = (beta + 2 sqrt(alpha gamma)) N
"""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Literal, get_args

import numpy as np

from efi.kernel.errors import InputError
from efi.model.arrays import Floats, Ints
from efi.model.solution import Solution, Trace

Measure = Literal["seconds", "work"]


@dataclass(frozen=True)
class CostCurve:
    """t(I), in seconds or in counted work. A fitted curve also says how well it fits."""

    alpha: float
    beta: float
    gamma: float
    r_squared: float | None = None  # the share of t's variance that it explains, scaled to each cycle's level
    drift: float | None = None  # the relative standard deviation of those levels; the paper assumes none
    gamma_error: float | None = None  # the standard error of gamma

    def __post_init__(self) -> None:
        for name in ("alpha", "beta", "gamma"):
            value = getattr(self, name)
            if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
                raise InputError(f"{name} must be a finite number from 0, not {value!r}")

    @classmethod
    def fit(cls, run: Solution | Trace, measure: Measure = "seconds") -> "CostCurve":
        """Fit a solve that had the option trace=True, by its "seconds" or its "work".

        Iteration I of a cycle costs beta + gamma (2 I - 1). All three figures grow over a run as the basis
        fills, so each cycle gets a line of its own, and cycles are averaged by their numbers of iterations.
        """
        age, cost = _events(run, measure)
        cycle, iterating = np.cumsum(age == 0), age > 0
        x, y, group = 2.0 * age[iterating] - 1, cost[iterating], cycle[iterating]
        dx, dy = _less_group_means(x, group), _less_group_means(y, group)
        spread, length = np.bincount(group, dx * dx), np.bincount(group, minlength=cycle.max(initial=0) + 1)
        if not spread.any() or iterating.all():
            raise InputError(
                "cannot fit a cost curve: the run needs a reinversion and two iterations in a row"
            )
        share = np.divide(1, spread, out=np.zeros(len(spread)), where=spread > 0)[group]
        residuals = dy - np.bincount(group, share * dx * dy)[group] * dx
        weights = length[group] * share * dx / np.count_nonzero(share)  # gamma is a linear function of y
        gamma = min(max(float((weights * y).sum()), 0.0), float(y.mean() / x.mean()))  # beta >= 0 as well
        beta = max(float(y.mean() - gamma * x.mean()), 0.0)
        alpha = float(np.average(cost[~iterating], weights=length[:-1] + length[1:]))
        error = math.sqrt(((weights * residuals) ** 2).sum())
        return cls(alpha, beta, gamma, *_quality(cls(alpha, beta, gamma), age, cost), error)

    def __call__(self, iterations: Any) -> Any:
        return self.alpha + self.beta * iterations + self.gamma * iterations**2

    @property
    def interval(self) -> float:
        """The best interval; infinite if updates cost nothing."""
        return math.sqrt(self.alpha / self.gamma) if self.gamma else math.inf

    @property
    def whole_interval(self) -> int | None:
        """The best whole interval, for the option `reinversion`; None if there is no reason to reinvert."""
        if self.interval == math.inf:
            return None
        return min(_neighbours(self.interval), key=lambda interval: self(interval) / interval)

    @property
    def per_iteration(self) -> float:
        """The cost of an iteration at the best interval, with its share of the reinversions."""
        return self.beta + 2 * math.sqrt(self.alpha * self.gamma)

    def total(self, iterations: int, inversions: int) -> float:
        """T(n)."""
        require_whole("iterations", iterations, 0)
        require_whole("inversions", inversions, 1)
        return inversions * self(iterations / inversions)

    def inversions(self, iterations: int) -> int:
        """The best whole number of inversions, the first included."""
        require_whole("iterations", iterations, 0)
        return min(_neighbours(iterations / max(self.interval, 1)), key=lambda n: self.total(iterations, n))

    def points(self, iterations: int) -> list[int]:
        """Where those cycles end, evenly spread, for the option `reinversion`."""
        cycles = self.inversions(iterations)
        return [k * iterations // cycles for k in range(1, cycles + 1)]


def require_whole(name: str, value: Any, least: int) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number from {least}, not {value!r}")


def _neighbours(number: float) -> tuple[int, int]:
    return max(math.floor(number), 1), max(math.ceil(number), 1)


def _events(run: Solution | Trace, measure: str) -> tuple[Ints, Floats]:
    trace = run.statistics.trace if isinstance(run, Solution) else run
    if not isinstance(trace, Trace):
        raise InputError("a cost curve is fitted to a solution with a trace: solve with trace=True")
    if measure not in get_args(Measure):
        raise InputError(f"measure must be one of {', '.join(get_args(Measure))}, not {measure!r}")
    return trace.age, getattr(trace, measure)


def _quality(curve: CostCurve, age: Ints, cost: Floats) -> tuple[float, float]:
    """r_squared and drift. A cycle's level is the multiple of the curve that fits it best."""
    cycle, elapsed = np.cumsum(age == 0), np.cumsum(cost)
    elapsed -= np.append(-curve.alpha, (elapsed - cost)[age == 0])[cycle]  # the first inversion is not traced
    fitted = curve(age.astype(float))
    if not (elapsed.var() and np.bincount(cycle, fitted)[cycle].all()):
        return math.nan, math.nan  # a clock too coarse to see anything
    level = np.bincount(cycle, fitted * elapsed)[cycle] / np.bincount(cycle, fitted * fitted)[cycle]
    return float(1 - ((elapsed - level * fitted) ** 2).mean() / elapsed.var()), float(
        level.std() / level.mean()
    )


def _less_group_means(values: np.ndarray, group: np.ndarray) -> Floats:
    return values - np.bincount(group, values)[group] / np.bincount(group)[group]
