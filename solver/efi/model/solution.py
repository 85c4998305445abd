"""What a solve returns.

In both senses a dual, or shadow price, is d(objective)/d(active bound),
and reduced_costs = cost - matrix' duals.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from math import inf, nan
from typing import NamedTuple

from efi.model.arrays import Floats, Ints
from efi.model.basis import Basis


class Status(StrEnum):
    optimal = "optimal"
    infeasible = "infeasible"
    unbounded = "unbounded"
    time_limit = "time_limit"
    iteration_limit = "iteration_limit"
    interrupted = "interrupted"
    numerical_trouble = "numerical_trouble"
    node_limit = "node_limit"
    locally_optimal = "locally_optimal"  # never of an LP: for those who solve a nonlinear model by LPs


@dataclass(frozen=True)
class Residuals:
    """The errors of a point and its duals, on the LP as it was given."""

    primal: float  # the worst violation, relative to 1 + |its bound|
    dual: float  # the worst price whose bound is slack or absent, relative to 1 + |its cost|
    gap: float  # how far the objective can be from the optimum, relative to 1 + |the objective|


class Tails(NamedTuple):
    """What rounding to doubles has dropped from a refined x, and from the duals of the minimisation."""

    x: Floats
    duals: Floats  # of an infeasible LP: its Farkas ray
    widened: bool  # no point meets the bounds exactly, so the answer is for bounds moved within the tolerance
    faultless: bool = False  # no violation or gain can be seen, so any faint price is rounding of the data


@dataclass(frozen=True, eq=False)
class Trace:
    """One entry for each event, in order. Age 0 is a reinversion; age I is the I-th iteration after it."""

    age: Ints
    seconds: Floats
    work: Floats


@dataclass(frozen=True)
class Statistics:
    """The paper's figures for one solve. Work counts array entries touched, so it repeats exactly."""

    seconds: float = 0.0  # all solver work
    simplex_seconds: float = 0.0  # iterations and reinversions alone
    seconds_per_iteration: float = 0.0
    work: float = 0.0
    reinversions: int = 0
    matrix_nonzeros: int = 0
    presolved_rows: int = 0  # the size of the LP that the simplex method saw
    presolved_columns: int = 0
    basis_nonzeros: int = 0  # of that LP's last inverted basis
    inverse_nonzeros: int = 0
    trace: Trace | None = None  # with the option trace=True


@dataclass(frozen=True)
class Progress:
    """What a callback is told during a solve. In branch and cut the phase is "search"."""

    phase: str
    iterations: int
    seconds: float
    objective: float  # NaN while the method works on an auxiliary LP; in a search, of the best point or NaN
    infeasibility: float
    bound: float = nan  # these three are for a search alone
    gap: float = nan
    nodes: int = 0


def relative_gap(objective: float, bound: float) -> float:
    distance = abs(objective - bound)
    return distance / abs(objective) if objective else distance * inf if distance else 0.0


@dataclass(frozen=True, eq=False)
class Solution:
    """The outcome of a solve, with its proof.

    optimal:     objective, x, row_activity, duals, reduced_costs and residuals.
    infeasible:  farkas_ray, row multipliers y for which the least value of y'r over the row bounds exceeds
                 the greatest value of y'(matrix x) over the column bounds. Where a row's or a column's
                 own bounds cross, they are the proof and the ray is zero.
    unbounded:   a feasible x, and a ray along which it stays feasible and the objective improves.
    otherwise:   objective, x and row_activity if a feasible point was at hand.

    A mixed-integer program has `bound`, which no feasible point betters, and `gap`, which is
    |objective - bound| / |objective|. It is optimal once the gap is within the options. Whatever ended the
    search, the duals, reduced costs, residuals and basis are those of `lp.fixed(x)`. It has a Farkas ray only
    if its relaxation is infeasible. For an optimal LP the bound is the objective, and the gap is zero.

    What does not apply is None. The basis is the last one reached, and can start another solve.
    """

    status: Status
    objective: float | None = None
    x: Floats | None = field(default=None, repr=False)
    row_activity: Floats | None = field(default=None, repr=False)
    duals: Floats | None = field(default=None, repr=False)
    reduced_costs: Floats | None = field(default=None, repr=False)
    iterations: int = 0
    basis: Basis | None = field(default=None, repr=False)
    residuals: Residuals | None = field(default=None, repr=False)
    farkas_ray: Floats | None = field(default=None, repr=False)
    ray: Floats | None = field(default=None, repr=False)
    statistics: Statistics = field(default=Statistics(), repr=False)
    message: str = ""
    _tails: Tails | None = field(default=None, repr=False)  # part of the proof, for efi.verify
    bound: float | None = field(default=None, repr=False)
    gap: float | None = field(default=None, repr=False)
    nodes: int = field(default=0, repr=False)
    _searched: bool = field(default=False, repr=False)  # by branch and cut, so the prices are of lp.fixed(x)
