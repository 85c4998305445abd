"""Crossover: from an estimate of the optimum to an optimal basis.

One elimination makes a basis of the estimate (crash.py), and its nearly dependent columns are traded away
(conditioning.py). Pushes bring the remaining values and prices to a vertex, and the simplex method finishes.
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


def cross_over(lp: Arrays, start: Result, control: Control) -> Result:
    try:
        statuses = crash_basis(lp, start.x, start.duals, control)
    except (Halt, KeyboardInterrupt) as halt:
        return start._replace(outcome=control.halted_by(halt))
    engine = Engine(lp, control.options)
    return engine.follow(control, lambda: _push_to_a_vertex(engine, start.x, start.duals), statuses)


def _push_to_a_vertex(engine: Engine, x: Floats, y: Floats) -> int:
    lp = engine.lp
    activity = sums.activities(lp, x)[0]
    violations = activity - np.clip(activity, lp.row_lower, lp.row_upper)
    tolerance = engine.state.primal_tolerance + np.sqrt((violations * violations).sum() / max(lp.rows, 1))
    reduced_costs = np.append(lp.cost - sums.transposed_product(lp, y)[0], y)

    push = Push(*engine.parts)
    engine.monitor.activity = "push"
    outcome = Conditioning(*engine.parts).run()
    if outcome == TROUBLE:  # pushes alone can build the basis too, only more slowly
        engine.start_from(slack_basis(lp))
    if outcome in (PROCEED, TROUBLE):
        outcome = push.push_values(np.append(x, activity), reduced_costs, _push_order(engine, x), tolerance)
    if outcome == PROCEED:
        outcome = engine.run_dual(perturb=True, phase_1=False)
    if outcome == OPTIMAL:
        engine.monitor.activity = "push"
        outcome = push.push_prices()
    return engine.take_turns() if outcome in (PROCEED, TROUBLE) else outcome


def _push_order(engine: Engine, x: Floats) -> Ints:
    """The nonbasic columns between their bounds, the most interior first."""
    lp = engine.lp
    room = np.minimum(x - lp.col_lower, lp.col_upper - x)
    columns = np.flatnonzero((room > 0) & (engine.state.statuses[: lp.columns] != BASIC))
    return columns[np.argsort(-room[columns], kind="stable")].astype(np.int32)
