"""From a verdict on the scaled LP to one that is proved on the LP as given.

If the proof fails, the methods go on from the same basis with tighter tolerances, by the other method,
and without scaling. When none of that helps, the status is numerical_trouble.

An LP may miss feasibility by too much for the methods, whose tolerance is absolute, and by too little for
a proof, whose tolerance is relative. Widening every bound by a small share of itself settles that: either
a point is found that passes the proof, or a ray whose margin is at least that share.
"""

from typing import NamedTuple

import numpy as np

from efi import proofs, tolerances
from efi.arrays import Arrays
from efi.basis import Basis
from efi.simplex.engine import Allowance, Engine, Vertex
from efi.simplex.run import Run
from efi.simplex.scaling import scale
from efi.simplex.starting_basis import completed, slack_basis
from efi.solution import Status

STOPS = (Status.time_limit, Status.iteration_limit, Status.interrupted)


class Attempt(NamedTuple):
    method: str
    scaled: bool
    tightening: float  # of the feasibility tolerances
    afresh: bool = False
    widening: float = 0.0
    allow: Allowance | None = None


RETRIES = (
    Attempt("auto", True, 1e-2),
    Attempt("auto", True, 1.0, widening=tolerances.SLIGHT_WIDENING),
    Attempt("primal", True, 1e-3),
    Attempt("auto", False, 1e-1),
    Attempt("auto", True, 1.0, widening=tolerances.MOST_WIDENING),
    Attempt("primal", False, 1e-2),
    Attempt("primal", True, 1e-1, afresh=True),
    Attempt("dual", False, 1e-1, afresh=True),
)


def solve_with_proof(
    lp: Arrays, basis: Basis, run: Run, method: str, allow: Allowance | None = None
) -> Vertex:
    for attempt in (Attempt(method, True, 1.0, allow=allow), *RETRIES):
        vertex = _try(lp, None if attempt.afresh else basis, run, attempt)
        if vertex.status == Status.unbounded and not proofs.is_feasible(lp, vertex.x):
            # The ray does not depend on the point, which may have leant on perturbed bounds.
            anywhere = solve_with_proof(lp._replace(cost=np.zeros(lp.columns)), vertex.basis, run, "dual")
            vertex = vertex._replace(x=anywhere.x) if anywhere.status == Status.optimal else anywhere
        if is_final(lp, vertex):
            return vertex
        run.log(f"Not proved ({vertex.status}): going on with more care")
        basis = vertex.basis
    return vertex._replace(status=Status.numerical_trouble, ray=None)


def solve_once(lp: Arrays, basis: Basis | None, run: Run, method: str) -> Vertex:
    """Without a proof, for an LP that is only a step on the way."""
    return _try(lp, basis, run, Attempt(method, True, 1.0))


def is_final(lp: Arrays, vertex: Vertex) -> bool:
    """Whether the verdict is proved, or the user's limit has been reached."""
    if vertex.status in STOPS:
        return True
    if vertex.status == Status.optimal:
        return proofs.proves_optimal(proofs.residuals(lp, vertex.x, vertex.duals))
    if vertex.ray is None:
        return False
    if vertex.status == Status.infeasible:
        return proofs.proves_infeasible(lp, vertex.ray)
    return proofs.proves_unbounded(lp, vertex.x, vertex.ray)


def _try(lp: Arrays, basis: Basis | None, run: Run, attempt: Attempt) -> Vertex:
    posed = _widened(lp, attempt.widening) if attempt.widening else lp
    engine = Engine(scale(posed, attempt.scaled and run.options.scaling), run)
    engine.state.primal_tolerance = attempt.tightening * tolerances.PRIMAL_FEASIBILITY
    engine.state.dual_tolerance = attempt.tightening * tolerances.DUAL_FEASIBILITY
    statuses = slack_basis(lp) if basis is None else completed(basis)
    vertex = engine.solve(statuses, attempt.method, attempt.allow)
    return vertex._replace(x=np.clip(vertex.x, lp.col_lower, lp.col_upper)) if attempt.widening else vertex


def _widened(lp: Arrays, share: float) -> Arrays:
    return lp._replace(
        col_lower=lp.col_lower - share * abs(lp.col_lower),
        col_upper=lp.col_upper + share * abs(lp.col_upper),
        row_lower=lp.row_lower - share * abs(lp.row_lower),
        row_upper=lp.row_upper + share * abs(lp.row_upper),
    )
