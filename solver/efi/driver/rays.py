"""Finding the ray of an LP on which PDHG diverges.

The prices that run off fastest mostly belong to one small conflict, so the dual method first tries those rows
alone. Failing that, there are two auxiliary LPs that always have an optimum:

    least violation:  the elastic form, with a trace of the cost
    best direction:   minimise cost'd,  over the directions d that leave no bound behind,  with -1 <= d <= 1

Without that trace, the duals of the first are a Farkas ray if its optimum is positive. A negative optimum of
the second is an improving ray.
"""

import numpy as np

from efi.driver.certification import checked
from efi.kernel.tolerances import DUAL_FEASIBILITY, PRIMAL_FEASIBILITY
from efi.model.arrays import Arrays, Floats
from efi.model.basis import BASIC, Basis
from efi.model.certificates import farkas_ray, improving_ray
from efi.model.control import Control
from efi.model.outcomes import INFEASIBLE, OPTIMAL, UNBOUNDED, USER_LIMITS, WORK_LIMIT
from efi.model.result import Method, Result, unsolved
from efi.simplex.simplex import scaled_simplex
from efi.transforms.elastic import Elastic
from efi.transforms.scaling import Scaling

LIMITS = (*USER_LIMITS, WORK_LIMIT)
SUSPECT_SHARES = (0.1, 0.01, 0.001)  # of the greatest weight
COST_TRACE = 1e-4  # breaks the ties, without which there would be an optimum for every feasible corner


def find_ray(lp: Arrays, diverged: Result, control: Control, solve: Method) -> Result | None:
    """None after a false alarm."""
    control.log("There seems to be no optimum: looking for a ray")
    scaling = Scaling(control.options.scaling)
    scaled = scaling.apply(lp)
    if claim := _among_suspects(lp, np.abs(diverged.duals / scaling.row_scale), control):
        return claim
    point = _feasible_vertex(lp, scaling, scaled, control._replace(purpose="least violation"), solve)
    if point.outcome != OPTIMAL:
        return point
    cone = _cone(scaled)
    best = solve(cone, unsolved(cone), control._replace(purpose="best direction"))
    if best.outcome in LIMITS:
        return point._replace(outcome=best.outcome)
    if best.outcome == OPTIMAL and (scaled.cost * best.x).sum() >= -DUAL_FEASIBILITY:
        return None
    claim = point._replace(outcome=UNBOUNDED, ray=improving_ray(scaled, best.x) * scaling.col_scale)
    if checked(lp, claim, control.options):
        return claim
    return scaled_simplex(lp, point, control, "primal")


def _among_suspects(lp: Arrays, weights: Floats, control: Control) -> Result | None:
    """A proof of infeasibility from the heaviest rows, for at most twice the work done so far."""
    control = control._replace(purpose="least violation").allowing(2 * control.totals.work)
    for share in SUSPECT_SHARES if weights.max(initial=0) > np.abs(lp.cost).max(initial=0) else ():
        rows = np.flatnonzero(weights >= share * weights.max())
        part = lp.with_rows(lp.as_matrix()[rows], lp.row_lower[rows], lp.row_upper[rows])
        result = scaled_simplex(part._replace(cost=np.zeros(lp.columns)), unsolved(part), control, "dual")
        if result.outcome == INFEASIBLE and result.basis:
            ray, statuses = np.zeros(lp.rows), np.full(lp.rows, BASIC, np.int8)
            ray[rows], statuses[rows] = result.ray, result.basis.row_status
            claim = result._replace(basis=Basis(result.basis.col_status, statuses), duals=0 * ray, ray=ray)
            return checked(lp, claim, control.options)
        if result.outcome != OPTIMAL:
            break
    return None


def _feasible_vertex(lp: Arrays, scaling: Scaling, scaled: Arrays, control: Control, solve: Method) -> Result:
    """The claim for the LP without its costs."""
    pull = np.isfinite(scaled.col_lower) * 1.0 - np.isfinite(scaled.col_upper)  # to a column's only bound
    is_boxed = np.isfinite(scaled.col_upper - scaled.col_lower)
    trace = np.where(is_boxed, scaled.cost, pull * np.abs(scaled.cost))
    weights = np.full((lp.columns + lp.rows, 2), np.inf)
    weights[lp.columns :] = (np.abs(trace).sum() / max(np.count_nonzero(trace), 1) or 1.0) / COST_TRACE
    elastic = Elastic(weights)
    traced = elastic.apply(scaled._replace(cost=trace))
    plain = traced._replace(cost=np.append(np.zeros(lp.columns), traced.cost[lp.columns :]))
    least = solve(traced, unsolved(traced), control)
    if least.outcome not in LIMITS:
        least = scaled_simplex(plain, least, control)
    if least.outcome in LIMITS:
        return scaling.undo(elastic.undo(least))
    ray = farkas_ray(scaled, least.duals)
    claim = scaling.undo(elastic.undo(least)._replace(outcome=INFEASIBLE, ray=ray))
    if least.x[lp.columns :].max(initial=0) > PRIMAL_FEASIBILITY and checked(lp, claim, control.options):
        return claim
    return scaled_simplex(lp._replace(cost=np.zeros(lp.columns)), claim, control, "primal")


def _cone(lp: Arrays) -> Arrays:
    return lp._replace(
        col_lower=np.where(np.isfinite(lp.col_lower), 0.0, -1.0),
        col_upper=np.where(np.isfinite(lp.col_upper), 0.0, 1.0),
        row_lower=np.where(np.isfinite(lp.row_lower), 0.0, -np.inf),
        row_upper=np.where(np.isfinite(lp.row_upper), 0.0, np.inf),
    )
