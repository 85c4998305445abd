"""Pivots on faults that are too small for the simplex method to see, by magnifying them.

With refined values x* and reduced costs d* of a basis, the LP is the same as

    minimise  q d*'z    subject to    [A  -I] z = 0,    p (lower - x*) <= z <= p (upper - x*)

for any p, q > 0 (Gleixner, Steffy and Wolter, Iterative refinement for linear programming, 2016). The matrix
and so the inverse stay, while penalties and huge values have cancelled out. A round magnifies the worst
violation to one and runs the dual method, or the worst gain and runs the primal method. What is then huge
cannot come into play, and is left out of that round.
"""

import numpy as np
from numpy.typing import ArrayLike

from efi.kernel.tolerances import DATA_ROUNDING, FAR_BOUND
from efi.model import sums
from efi.model.arrays import Floats
from efi.model.basis import AT_LOWER, AT_UPPER, BASIC
from efi.model.control import Control
from efi.model.outcomes import INFEASIBLE, ITERATION_LIMIT, OPTIMAL, TROUBLE, UNBOUNDED, VERDICTS, WORK_LIMIT
from efi.model.result import Result
from efi.simplex.basic_solution import BasicSolution
from efi.simplex.refinement import Refined
from efi.simplex.simplex import Simplex

ENDINGS = (*VERDICTS, TROUBLE)  # of a round that met no limit
MOST_ROUNDS = 30
OUT_OF_PLAY = 1e9  # times the worst fault
SIDE_ZOOM = 1e3  # of the bounds in a primal round and the costs in a dual one, which keeps new faults small


def settle(simplex: Simplex, claim: Result, control: Control) -> Result:
    """Go on from the simplex's basis until its refined solution has no fault, or no round helps."""
    rounds = Magnification(simplex, control)
    stopped = simplex.follow(control, lambda: rounds.run(claim))
    if rounds.widened:
        simplex.rescale()  # which takes back the bounds that were moved
    return stopped if stopped.outcome == WORK_LIMIT else rounds.answer or stopped


class Magnification:
    def __init__(self, simplex: Simplex, control: Control) -> None:
        self.simplex, self.control, self.lp = simplex, control, simplex.lp
        self.engine, self.state = simplex.engine, simplex.engine.state
        self.answer: Result | None = None
        self.widened = False

    def run(self, claim: Result) -> int:
        """Leave the answer, if there is one, and return the outcome of the last round."""
        self.engine.reinversion.trusts_updates = False
        outcome: int = TROUBLE  # stands for any outcome that leaves no ray
        if claim.outcome == INFEASIBLE and claim.ray is not None:
            outcome = INFEASIBLE
            self.state.rays[: self.lp.rows] = claim.ray / self.simplex.scaling.row_scale
        outcome, self.answer = self._remove_faults(outcome)
        if self.answer and self.answer.faultless and (pull := self._pull_inward()) is not None:
            outcome = self._primal_round(pull)
            outcome, other = self._remove_faults(TROUBLE if outcome in ENDINGS else outcome)
            if other and other.faultless:
                self.answer = min(self.answer, other, key=lambda vertex: np.abs(vertex.x).sum())
        return outcome

    def _remove_faults(self, outcome: int) -> tuple[int, Result | None]:
        seen: set[tuple[bytes, int]] = set()
        while outcome in ENDINGS:
            self.engine.reinversion.catch_up()
            self.point = point = BasicSolution(self.simplex, self.control.options)
            if not np.isfinite(point.violation + point.gain):
                return TROUBLE, None
            if outcome == INFEASIBLE and point.violation:
                weights = point.farkas_weights(self.state.rays[: self.lp.rows])
                if self._excuse_redundancy(weights):
                    outcome, seen = TROUBLE, set()
                    continue
                answer, pivot = point.infeasible(weights), _dual_pivot(point, weights.clear())
            elif outcome == UNBOUNDED and not point.violation:
                rates = point.edge_rates(self.state.rays)
                answer, pivot = point.unbounded(rates), _primal_pivot(point, rates.clear())
            else:
                answer, pivot = point.optimum(), None
            basis = self.state.statuses.tobytes(), outcome
            if answer.settled or answer.faultless or basis in seen or len(seen) == MOST_ROUNDS:
                return OPTIMAL, self._as_widened(answer) if self.widened else answer
            seen.add(basis)
            if pivot:
                outcome = self._force(*pivot)
            elif point.violation:
                outcome = self._dual_round()
            else:
                outcome = self._primal_round(point.priced * point.prices.value / point.gain)
        return outcome, None

    def _as_widened(self, answer: Result) -> Result:
        """If the objective depends on how far rounding was excused, the excuse has settled nothing."""
        assert answer.tails is not None
        settled = answer.settled and not self.point.feels_rounding()
        return answer._replace(tails=answer.tails._replace(widened=True), settled=settled)

    def _force(self, entering: int, leaving: int, status: int) -> int:
        """A pivot that is real, but too small for the methods to take."""
        if self.state.iterations >= self.control.iterations_left:
            return ITERATION_LIMIT
        statuses = self.state.statuses.copy()
        statuses[entering], statuses[leaving] = BASIC, status
        self.state.iterations += 1
        self.engine.start_from(statuses)
        return TROUBLE

    def _dual_round(self) -> int:
        point, zoom = self.point, 1 / self.point.violation
        lower, upper = zoom * point.to_lower, zoom * point.to_upper
        lower[lower < -OUT_OF_PLAY], upper[upper > OUT_OF_PLAY] = -np.inf, np.inf
        cost = np.where(point.attracted | (point.lower == point.upper), 0.0, SIDE_ZOOM * point.prices.value)
        return self._round((cost.clip(-OUT_OF_PLAY, OUT_OF_PLAY), lower, upper), zoom, dual=True)

    def _primal_round(self, cost: Floats) -> int:
        posed = cost, SIDE_ZOOM * self.point.to_lower, SIDE_ZOOM * self.point.to_upper
        return self._round(np.where(np.abs(cost) > OUT_OF_PLAY, 0.0, posed), SIDE_ZOOM, dual=False)

    def _round(self, posed: ArrayLike, zoom: float, dual: bool) -> int:
        """Run a method with these costs, lower bounds and upper bounds for z."""
        engine, state, point = self.engine, self.state, self.point
        engine.monitor.true_figures = lambda: (
            sums.dot(point.cost, point.x.value + state.point() / zoom),
            state.infeasibility() / zoom,
        )
        state.given[:] = posed
        try:
            state.restore()
            # Perturbation leaves gains behind, so it is for when costs have been zeroed anyway.
            return engine.run_dual(perturb=point.gain > 0, phase_1=False) if dual else engine.run_primal()
        finally:
            state.given[:] = point.cost, point.lower, point.upper
            state.rest_on_true_bounds()
            engine.monitor.true_figures = None

    def _pull_inward(self) -> Floats | None:
        """Costs that choose an optimal vertex: they draw huge values in, and hold what has a price."""
        point = self.point
        far = np.abs(point.x.value * point.units) >= FAR_BOUND
        far[self.lp.columns :] = False
        if not far.any() or (point.priced | point.basic | (point.lower == point.upper)).all():
            return None
        return np.where(point.priced, np.inf, far * np.sign(point.x.value))

    def _excuse_redundancy(self, weights: Refined) -> bool:
        """Move the bound of a row that is a sum of others but for rounding, in its entries too.

        Taken at its word, it would cut through the feasible points in a direction that is pure noise.
        """
        point, (_, lower, upper) = self.point, self.state.given
        violated = point.basic * weights.value
        rounding = DATA_ROUNDING * sums.dot(np.abs(violated), point.x.sensitivity)
        if point.miss(weights.value) > 0 or not 0 < point.miss(weights.clear()) <= rounding:
            return False
        np.copyto(lower, np.nextafter(lower - 2 * point.to_lower.clip(min=0), -np.inf), where=violated > 0)
        np.copyto(upper, np.nextafter(upper - 2 * point.to_upper.clip(max=0), np.inf), where=violated < 0)
        self.widened = True
        return True


def _dual_pivot(point: BasicSolution, weights: Floats) -> tuple[int, int, int] | None:
    """The ratio test on a refined row of the tableau: who enters, who leaves, and to which bound."""
    helps = np.flatnonzero(
        ~point.basic & (weights * np.where(weights > 0, point.to_lower, point.to_upper) < 0)
    )
    if not len(helps) or point.miss(weights) > 0 or not (point.basic * weights).any():
        return None
    rooms = np.where(point.attracted, 0.0, np.abs(point.prices.value))[helps]
    rates, leaving = np.abs(weights[helps]), int(np.abs(point.basic * weights).argmax())
    return (
        helps[np.lexsort((-rates, rooms / rates))[0]],
        leaving,
        AT_LOWER if weights[leaving] > 0 else AT_UPPER,
    )


def _primal_pivot(point: BasicSolution, rates: Floats) -> tuple[int, int, int] | None:
    """The same on a refined column."""
    moving = np.flatnonzero(rates)
    steps = np.where(rates > 0, point.to_upper, point.to_lower)[moving] / rates[moving]
    if not np.isfinite(steps).any():
        return None
    leaving = moving[np.lexsort((-np.abs(rates[moving]), steps))[0]]
    return int(np.abs(~point.basic * rates).argmax()), leaving, AT_UPPER if rates[leaving] > 0 else AT_LOWER
