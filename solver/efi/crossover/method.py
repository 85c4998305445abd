"""Crossover: from an estimate of the optimum to an optimal basis.

One elimination makes a basis of the estimate (crash.py), and its nearly dependent columns are traded away
(conditioning.py). Pushes bring the remaining values and prices to a vertex that is optimal for a nearby LP.
The dual method then brings back the true bounds, and the primal method the true costs.
"""

import numpy as np

from efi.crossover.conditioning import Conditioning
from efi.crossover.crash import crash_basis
from efi.crossover.push import Push
from efi.model import sums
from efi.model.arrays import Arrays, Floats, Ints
from efi.model.basis import BASIC
from efi.model.control import Control, Halt
from efi.model.outcomes import OPTIMAL, PROCEED, TROUBLE
from efi.model.result import Result
from efi.simplex.engine import Engine
from efi.simplex.starting_basis import slack_basis

SIFTED_SHARE = 0.15  # of the priced nonbasic variables, which the primal method keeps in sight
SAMPLE = 1000


def cross_over(lp: Arrays, start: Result, control: Control) -> Result:
    try:
        statuses = crash_basis(lp, start.x, start.duals, control)
    except (Halt, KeyboardInterrupt) as halt:
        return start._replace(outcome=control.halted_by(halt))
    engine = Engine(lp, control.options)
    return engine.follow(control, lambda: _clean_up(engine, _push(engine, start.x, start.duals)), statuses)


def _push(engine: Engine, x: Floats, y: Floats) -> int:
    """The estimate's own errors serve as tolerances, which leaves a choice of good pivots."""
    lp, engine.monitor.activity = engine.lp, "push"
    activity, reduced_costs = sums.activities(lp, x)[0], lp.cost - sums.transposed_product(lp, y)[0]
    room = np.minimum(x - lp.col_lower, lp.col_upper - x)
    push, outcome = Push(*engine.parts), Conditioning(*engine.parts).run()
    if outcome == TROUBLE:  # pushes alone can build the basis too, only more slowly
        engine.start_from(slack_basis(lp))
    if outcome in (PROCEED, TROUBLE):
        error = _root_mean_square(activity - np.clip(activity, lp.row_lower, lp.row_upper))
        order = _push_order(np.where(engine.state.statuses[: lp.columns] == BASIC, 0.0, room))
        outcome = push.push_values(np.append(x, activity), np.append(reduced_costs, y), order, error)
    return outcome or push.push_prices(_root_mean_square(reduced_costs[room > 0]))


def _clean_up(engine: Engine, outcome: int) -> int:
    engine.reinversion.trusts_updates = outcome == PROCEED  # an inversion costs as much as these few pivots
    if outcome == PROCEED:
        outcome = engine.run_dual(perturb=False, phase_1=False)
    if outcome == OPTIMAL:
        engine.state.restore()
        outcome = (
            engine.run_primal(_horizon(engine)) if any(engine.state.count_infeasibilities()) else outcome
        )
    engine.reinversion.trusts_updates &= outcome == OPTIMAL
    return engine.take_turns() if outcome in (OPTIMAL, TROUBLE) else outcome


def _horizon(engine: Engine) -> float:
    """For sifting, where the nonbasic columns, and not the inverse, are what makes a pivot dear."""
    state = engine.state
    sizes = np.abs(state.reduced_costs[:: 1 + state.variables // SAMPLE])
    sizes = np.sort(sizes[sizes > state.dual_tolerance])
    pays = len(sizes) and len(engine.lp.value) - state.basis_nonzeros() > state.inverse.nonzeros
    return sizes[int(SIFTED_SHARE * len(sizes))] if pays else np.inf


def _push_order(room: Floats) -> Ints:
    """The most interior first."""
    columns = np.flatnonzero(room > 0)
    return columns[np.argsort(-room[columns], kind="stable")].astype(np.int32)


def _root_mean_square(errors: Floats) -> float:
    return np.sqrt((errors * errors).sum() / max(len(errors), 1))
