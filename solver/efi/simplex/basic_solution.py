"""The refined solution of a basis, and its faults: violated bounds, and variables that would gain.

A fault counts as soon as it can be told from zero, with two exceptions. Data such as 0.1 + 0.2 - 0.3 are
meant to cancel, so a fault within the rounding of the data is none, unless large numbers could make it
matter. And among ordinary numbers, gains within the tolerance are passed over if their edges are short.
"""

import numpy as np

from efi.kernel.tolerances import DATA_ROUNDING, FAINTEST_GAIN, SPARE_DIGITS
from efi.model import sums
from efi.model.arrays import Flags, Floats
from efi.model.basis import AT_LOWER, AT_UPPER, BASIC
from efi.model.magnitudes import is_wide, span, unit_of
from efi.model.options import Options
from efi.model.outcomes import Outcome
from efi.model.result import Result, Sizes
from efi.model.solution import Tails
from efi.simplex.refinement import Refined, Refinement, rounded_sizes
from efi.simplex.simplex import Simplex

MOST_EDGES = 20  # each costs a solve


class BasicSolution:
    """Of the basis that the simplex has inverted, by variable and scaled."""

    def __init__(self, simplex: Simplex, options: Options) -> None:
        scaling, engine, status = simplex.scaling, simplex.engine, simplex.engine.state.statuses
        self.lp, self.options, self.units = simplex.lp, options, scaling.units
        self.price_units = 1 / (self.units * scaling.cost_scale)
        self.cost, self.lower, self.upper = cost, lower, upper = engine.state.given.copy()
        self.refinement, self.basic = Refinement(engine.lp, engine.state), status == BASIC
        resting = np.where(status == AT_LOWER, lower, np.where(status == AT_UPPER, upper, 0.0))
        self.x, self.prices = x, prices = self.refinement.values(resting), self.refinement.prices(cost)
        x.snap(0.0, x.error)
        prices.snap(0.0, prices.error)
        self.basis = engine.basis(prices.value)
        self.cost_unit = scaling.cost_scale * unit_of((self.lp.cost,))
        # What the objective may lose. Each single fault may take a small share of that.
        self.allowed = options.optimality_tolerance * (self.cost_unit + abs(sums.dot(cost, x.value)))
        self._find_violations()
        self._find_gains(status)

    def feels_rounding(self) -> bool:
        """Whether the rounding of the data could change the objective by more than is allowed."""
        terms = sums.activities(self.refinement.lp, self.x.value[: self.lp.columns])[1]
        return DATA_ROUNDING * sums.dot(np.abs(self.prices.value[self.lp.columns :]), terms) > self.allowed

    def _find_violations(self) -> None:
        x, lower, upper, tolerance = self.x, self.lower, self.upper, self.options.feasibility_tolerance
        leverage = span((self.lp.value,))
        # Once a penalty shows in the duals, rounding has its price, and all of it must be paid.
        dearest = np.abs(self.prices.value / self.units)[self.lp.columns :].max(initial=self.cost_unit)
        harmless = min(tolerance, SPARE_DIGITS * self.allowed / dearest) / leverage / self.units
        x.sensitivity[:] += rounded_sizes(np.select([x.value <= lower, x.value >= upper], [lower, upper]))
        rounding = np.maximum(x.error, np.minimum(DATA_ROUNDING * x.sensitivity, harmless))
        x.snap(lower, np.where(x.value <= lower, rounding, x.error))
        x.snap(upper, np.where(x.value >= upper, rounding, x.error))
        self.to_lower, self.to_upper = (lower - x.value) - x.tail, (upper - x.value) - x.tail
        hidden = leverage * (x.error * self.units)[(self.to_lower == 0) | (self.to_upper == 0)].max(initial=0)
        self.is_precise = hidden <= SPARE_DIGITS * tolerance
        self.is_precise &= hidden * np.abs(self.cost / self.units).max(initial=0) <= self.allowed
        self.violation = np.maximum(self.to_lower, -self.to_upper).max(initial=0)

    def _find_gains(self, status: Flags) -> None:
        prices, sizes, movable = self.prices, np.abs(self.prices.value), self.lower < self.upper
        cost_sizes = self.cost_unit * self.units + np.abs(self.cost)
        faint = np.minimum(FAINTEST_GAIN * cost_sizes, SPARE_DIGITS * self.allowed * self.units)
        self.priced = ~(sizes <= np.minimum(DATA_ROUNDING * prices.sensitivity, faint))
        self.attracted = movable & np.where(prices.value > 0, status != AT_LOWER, status != AT_UPPER)
        self.has_precise_prices = (prices.error <= faint)[(sizes == 0) & movable].all()
        prices.snap(0.0, np.where(self.attracted & ~self.priced, np.inf, 0.0))
        gaining = np.flatnonzero(self.attracted & self.priced)
        self.gain = sizes[gaining].max(initial=0)
        is_slight = self.gain and (sizes <= self.options.optimality_tolerance * cost_sizes)[gaining].all()
        if is_slight and not self.violation and not is_wide(self.lp):
            self.gain = 0.0 if self._gain_along_edges(gaining) <= self.allowed else self.gain

    def _gain_along_edges(self, variables: np.ndarray) -> float:
        """Every room counts as at least one unit, so that a degenerate vertex does not hide a long edge."""
        steepest = variables[np.argsort(-np.abs(self.prices.value[variables]))[:MOST_EDGES]]
        total, moves = 0.0, np.zeros(len(self.cost))
        for j in steepest:
            moves[j] = -np.sign(self.prices.value[j])
            rates, moves[j] = self.refinement.rough_values(moves), 0.0
            room = np.where(rates > 0, self.to_upper, -self.to_lower).clip(min=1.0)
            total += abs(self.prices.value[j]) * (room / np.abs(rates)).min()
        return total * len(variables) / len(steepest)

    @property
    def is_faultless(self) -> bool:
        return not (self.violation or self.gain)

    def optimum(self) -> Result:
        """Any faults may well be within the tolerances: that is for the proof to say."""
        settled = self.is_faultless and self.is_precise and self.has_precise_prices
        return self._result(Outcome.OPTIMAL, self.prices, None, settled)

    def farkas_weights(self, rough: Floats) -> Refined:
        """The weights of a rough ray on the basic variables are alike or zero, and fix all the others."""
        pulls = self.basic * np.append(sums.transposed_product(self.refinement.lp, rough)[0], -rough)
        pulls = np.rint(pulls / (np.abs(pulls).max(initial=0) or 1.0))
        weights = self.refinement.prices(pulls)
        weights.snap(0.0, weights.error)
        np.copyto(weights.value, -pulls, where=self.basic)
        return weights

    def miss(self, weights: Floats) -> float:
        """Positive if the weights prove the LP infeasible."""
        return sums.dot(weights, np.where(weights > 0, self.to_lower, self.to_upper))

    def infeasible(self, weights: Refined) -> Result:
        settled = self.miss(weights.value) > 0 and weights.is_precise()
        result = self._result(Outcome.INFEASIBLE, weights, None, settled)
        return result._replace(ray=result.duals)

    def edge_rates(self, rough: Floats) -> Refined:
        rates = self.refinement.values(rough)
        rates.snap(0.0, rates.error)
        return rates

    def unbounded(self, rates: Refined) -> Result:
        endless = np.isinf(np.where(rates.value > 0, self.upper, self.lower))[rates.value != 0].all()
        gains = (self.attracted & self.priced)[rates.value != 0].any()
        settled = endless and gains and rates.is_precise() and self.is_precise
        ray = (rates.value * self.units)[: self.lp.columns]
        return self._result(Outcome.UNBOUNDED, self.prices, ray, settled)

    def _result(self, outcome: Outcome, prices: Refined, ray: Floats | None, settled: bool) -> Result:
        n = self.lp.columns
        x, x_tail = (part[:n] * self.units[:n] for part in (self.x.value, self.x.tail))
        duals, dual_tail = (part[n:] * self.price_units[n:] for part in (prices.value, prices.tail))
        tails = Tails(x_tail, dual_tail, False, self.is_faultless)
        return Result(outcome, self.basis, x, duals, Sizes(len(duals), n), ray, tails, bool(settled))
