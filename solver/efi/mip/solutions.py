"""Solving a mixed-integer program as the user gave it: formulate it, search, and price the best point."""

from dataclasses import replace

import numpy as np

from efi.driver.solutions import solve_lp, statistics_of
from efi.mip.formulation import Formulation
from efi.mip.solve import Answer, branch_and_cut
from efi.model.arrays import Arrays, Floats
from efi.model.basis import Basis
from efi.model.blocks import NO_BLOCK, Blocks
from efi.model.certificates import audit
from efi.model.control import Control
from efi.model.outcomes import INFEASIBLE, NODE_LIMIT, STATUS, UNBOUNDED
from efi.model.program import LinearProgram, checked_arrays
from efi.model.result import Sizes
from efi.model.solution import Solution, Status, relative_gap

MOST_PRICINGS = 20
PRICED = "prices are those of the LP with the integers fixed"
ONLY_FRACTIONAL = "the relaxation is feasible, but no point meets the discrete conditions"
OVERGROWN = "the tree has outgrown its memory: give the integer columns bounds"


def solve_mip(
    lp: LinearProgram, relaxation: Arrays, start: Floats | None, blocks: Blocks | None, control: Control
) -> Solution:
    formulation = Formulation(lp, relaxation)
    switches = formulation.columns - relaxation.columns
    stages = None if blocks is None else np.pad(blocks.columns, (0, switches), constant_values=NO_BLOCK)
    answer = branch_and_cut(
        formulation.mip, control, None if start is None else formulation.extended(start), stages
    )
    if answer.outcome == INFEASIBLE:
        found = _infeasible(lp, control)
    else:
        found = _best_point(lp, relaxation, answer, control)
    if control.heard_ctrl_c:  # even if there is an answer, or a loop of solves would not hear of it
        found = replace(found, status=Status.interrupted)
    if answer.outcome == NODE_LIMIT and answer.nodes != control.options.node_limit:
        found = replace(found, message=OVERGROWN)
    statistics = statistics_of(relaxation, Sizes(relaxation.rows, relaxation.columns), control)
    return replace(
        found, iterations=control.totals.iterations, nodes=answer.nodes, statistics=statistics, _searched=True
    )


def _infeasible(lp: LinearProgram, control: Control) -> Solution:
    """With the relaxation's proof, if it has one."""
    relaxed = _solve_afterwards(lp.relaxed().replace(cost=0), None, control)
    if relaxed.status == Status.infeasible:
        return relaxed
    return Solution(Status.infeasible, message=ONLY_FRACTIONAL if relaxed.status == Status.optimal else "")


def _best_point(lp: LinearProgram, relaxation: Arrays, answer: Answer, control: Control) -> Solution:
    status, sense = STATUS[answer.outcome], control.scale
    bound = sense * answer.bound + lp.offset if np.isfinite(answer.bound) else None
    if answer.x is None:
        return Solution(status, bound=bound)
    x = answer.x[: relaxation.columns] + 0.0
    errors = audit(relaxation, x)
    if answer.outcome == UNBOUNDED and answer.ray is not None:
        return Solution(status, x=x, row_activity=errors.activity, ray=answer.ray[: relaxation.columns])
    found = _priced(lp, x, control) or Solution(
        status, sense * errors.objective + lp.offset, x, errors.activity
    )
    assert found.objective is not None
    if bound is not None and (answer.bound >= errors.objective or sense * (bound - found.objective) > 0):
        bound = found.objective
    return replace(
        found, status=status, bound=bound, gap=None if bound is None else relative_gap(found.objective, bound)
    )


def _priced(lp: LinearProgram, x: Floats, control: Control) -> Solution | None:
    """The optimum of lp.fixed(x). That may leave an SOS at another place, whose LP is then solved in turn."""
    fixed, basis = lp.fixed(x), None
    for _ in range(MOST_PRICINGS):
        found = _solve_afterwards(fixed, basis, control)
        if found.status != Status.optimal or found.x is None:
            return None
        x = np.where(fixed.col_lower == fixed.col_upper, fixed.col_lower, found.x)
        last, fixed, basis = fixed, lp.fixed(x), found.basis
        if np.array_equal(last.col_lower, fixed.col_lower) and np.array_equal(
            last.col_upper, fixed.col_upper
        ):
            break
    return replace(found, x=x, message=PRICED)


def _solve_afterwards(lp: LinearProgram, basis: Basis | None, control: Control) -> Solution:
    """No limit cuts this short, and nor does the Ctrl-C that ended the search. Another one does."""
    options = replace(control.options, time_limit=None, iteration_limit=None, log=False, callback=None)
    own = Control.start(options)._replace(scale=control.scale, offset=control.offset)
    solution = solve_lp(lp, checked_arrays(lp), basis, own)
    if solution.status == Status.interrupted:
        control.halted_by(KeyboardInterrupt())
    return solution
