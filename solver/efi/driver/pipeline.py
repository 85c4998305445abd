"""One solve, from the LP to a certified answer."""

import numpy as np

from efi.crossover.method import cross_over
from efi.driver.certification import certify
from efi.driver.kept_simplex import KeptSimplex
from efi.driver.rays import find_ray
from efi.driver.rounds import Rounds
from efi.driver.selection import first_method, warm_start_limit
from efi.model.arrays import Arrays
from efi.model.control import Control, Halt
from efi.model.outcomes import DIVERGING, ESTIMATED, INFEASIBLE, PROCEED, TROUBLE, UNBOUNDED, WORK_LIMIT
from efi.model.result import Result, unsolved
from efi.pdhg.method import pdhg
from efi.simplex.simplex import scaled_simplex
from efi.transforms.presolve import Presolve
from efi.transforms.scaling import Scaling


def run_pipeline(
    lp: Arrays, start: Result, control: Control, kept: KeptSimplex | None = None, has_blocks: bool = False
) -> Result:
    """A certified verdict, one of the user's limits, or TROUBLE."""
    # Validate. The numbers are sound by now, but no method can take bounds that cross.
    if lp.first_crossed_line() is not None:
        return unsolved(lp)._replace(outcome=INFEASIBLE, ray=np.zeros(lp.rows))
    options, kept = control.options, kept or KeptSimplex(outlives_lp=False)
    rounds = Rounds(lp, start, control)  # one, unless far bounds or tiny entries matter
    try:
        control.check()
        for posed, result, wide in rounds:
            if result.basis is not None:
                result = kept.solve(posed, result, control.limited(warm_start_limit(posed, options)))
            if result.outcome == WORK_LIMIT:
                control.log("The basis is far from optimal: starting afresh")
            if result.outcome in (PROCEED, WORK_LIMIT):
                # Transform.
                presolve, scaling = Presolve(control), Scaling(options.scaling)
                small = scaling.apply(presolve.apply(posed))
                inside = scaling.inside(presolve.inside(control))
                # Choose a method: pivots while they are cheap, or else PDHG.
                method, work_limit = first_method(small, options, has_blocks)
                result = method(small, unsolved(small), inside.limited(work_limit))
                if result.outcome == WORK_LIMIT:
                    result = pdhg(small, result, inside)
                # Cross over.
                if result.outcome == ESTIMATED:
                    result = cross_over(small, result, inside)
                # Undo. A ray has to come from the LP itself.
                result = presolve.undo(scaling.undo(result))
                del presolve, scaling, small  # what follows needs the memory
                if result.outcome == DIVERGING:
                    result = find_ray(posed, control, run_pipeline)._replace(sizes=result.sizes)
                if result.ray is None and result.outcome in (INFEASIBLE, UNBOUNDED, TROUBLE):
                    result = scaled_simplex(posed, result, control)._replace(sizes=result.sizes)
            # Certify.
            rounds.record(certify(posed, result, control, wide, kept.settle))
    except (Halt, KeyboardInterrupt) as halt:
        rounds.cut_short(control.halted_by(halt))
    return rounds.best()
