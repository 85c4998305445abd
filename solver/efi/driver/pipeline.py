"""One solve, from the LP to a certified answer."""

import numpy as np

from efi.driver.certification import certify
from efi.driver.cold_start import solve_afresh
from efi.driver.kept_simplex import KeptSimplex
from efi.driver.rounds import Rounds
from efi.model.arrays import Arrays
from efi.model.control import Control, Halt, WorkLimit
from efi.model.outcomes import INFEASIBLE, PROCEED, TROUBLE, UNBOUNDED, WORK_LIMIT
from efi.model.result import Result, unsolved
from efi.simplex.simplex import scaled_simplex

PASSES_FROM_A_BASIS, WORK_FROM_A_BASIS = 1500.0, 3e7


def run_pipeline(lp: Arrays, start: Result, control: Control, kept: KeptSimplex | None = None) -> Result:
    """A certified verdict, one of the user's limits, or TROUBLE."""
    # Validate. The numbers are sound by now, but no method can take bounds that cross.
    if lp.first_crossed_line() is not None:
        return unsolved(lp)._replace(outcome=INFEASIBLE, ray=np.zeros(lp.rows))
    kept = kept or KeptSimplex(outlives_lp=False)
    rounds = Rounds(lp, start, control)  # one, unless far bounds or tiny entries matter
    try:
        control.check()
        for posed, result, wide in rounds:
            if result.basis is not None:
                result = kept.solve(posed, result, control.limited(_warm_start_limit(posed, control)))
            if result.outcome == WORK_LIMIT:
                control.log("The basis is far from optimal: starting afresh")
            if result.outcome in (PROCEED, WORK_LIMIT):
                result = solve_afresh(posed, control)
                # A ray has to come from the LP itself.
                if result.ray is None and result.outcome in (INFEASIBLE, UNBOUNDED, TROUBLE):
                    result = scaled_simplex(posed, result, control)._replace(sizes=result.sizes)
            rounds.record(certify(posed, result, control, wide, kept.settle))
    except (Halt, KeyboardInterrupt) as halt:
        rounds.cut_short(control.halted_by(halt))
    return rounds.best()


def _warm_start_limit(lp: Arrays, control: Control) -> WorkLimit | None:
    """About what a whole fresh start costs. Infeasibilities say little here: one pivot may mend many."""
    limit = PASSES_FROM_A_BASIS * lp.pass_work + WORK_FROM_A_BASIS
    return (lambda _: limit) if control.options.simplex_method == "auto" else None
