"""The way from an LP to a proved vertex: presolve, a starting basis, the simplex method, postsolve."""

import numpy as np

from efi.crossover.method import solve_afresh
from efi.crossover.selection import warm_start_limit
from efi.driver import auxiliary
from efi.driver.certification import certify, checked
from efi.driver.recovery import solve_once
from efi.kernel.tolerances import DUAL_FEASIBILITY, OPTIMALITY, PRIMAL_FEASIBILITY
from efi.model import certificates
from efi.model.arrays import Arrays
from efi.model.basis import Basis
from efi.model.blocks import Blocks, restricted
from efi.model.control import OutOfTime, Run
from efi.model.result import STOPS, Vertex
from efi.model.solution import Status
from efi.model.tiny_entries import without_tiny_entries
from efi.pdhg.divergence import Diverging
from efi.simplex.rays import farkas_ray, improving_ray
from efi.transforms.far_bounds import with_bounds_in_the_way, without_far_bounds
from efi.transforms.presolve import presolve
from efi.transforms.scaling import Scaled, scale

FAR_ROUNDS = 4  # after which all far bounds come back


def find_vertex(lp: Arrays, basis: Basis | None, blocks: Blocks | None, run: Run) -> Vertex:
    """A proved verdict, or a stop, or numerical_trouble."""
    vertex = _solve_near_first(lp, basis, blocks, run)
    cleaned = (
        None if vertex.status in STOPS else without_tiny_entries(lp, vertex.status, vertex.x, vertex.duals)
    )
    if cleaned is None:
        return vertex
    run.log("The answer may rest on numbers that are rounding residue: solving without them")
    try:
        other = _solve_near_first(cleaned, None, blocks, run)
    except OutOfTime:
        other = vertex._replace(status=Status.time_limit)
    if other.status in STOPS:
        return other if run.interrupted or vertex.status == Status.numerical_trouble else vertex
    proved = checked(lp, other, run)
    return proved if proved and not _is_clearly_better(lp, vertex, proved) else vertex


def _is_clearly_better(lp: Arrays, answer: Vertex, other: Vertex) -> bool:
    """Whether both are optimal, and the first costs less by more than a small share of its terms."""
    if answer.audit is None or other.audit is None:
        return False
    return other.audit.objective - answer.audit.objective > OPTIMALITY * np.abs(lp.cost * answer.x).sum()


def _solve_near_first(lp: Arrays, basis: Basis | None, blocks: Blocks | None, run: Run) -> Vertex:
    freed, wide = without_far_bounds(lp, basis), certificates.is_wide(lp)
    for _ in range(FAR_ROUNDS):
        if freed is lp:
            break
        vertex = _solve_from(freed, basis, blocks, run, wide)
        if vertex.status in (*STOPS, Status.infeasible):
            return vertex
        tighter = with_bounds_in_the_way(lp, freed, vertex)
        if tighter is freed and (proved := checked(lp, vertex, run)):
            return proved
        run.log("Far bounds matter: putting them back")
        freed, basis = lp if tighter is freed else tighter, vertex.basis
    return _solve_from(lp, basis, blocks, run, wide)


def _solve_from(lp: Arrays, basis: Basis | None, blocks: Blocks | None, run: Run, wide: bool) -> Vertex:
    run.size = lp.rows, lp.columns
    if basis is not None:
        allow = warm_start_limit(lp) if run.options.method == "auto" else None
        claim = solve_once(lp, basis, run, run.options.method, allow)
        if claim.status != Status.iteration_limit or run.iterations_left <= 0:
            return certify(lp, claim, run, wide)
        run.log("The basis is far from optimal: starting afresh")
    try:
        claim = _solve_presolved(lp, blocks, run)
    except Diverging:
        run.log("There seems to be no optimum: looking for a ray")
        run.may_diverge = False
        claim = _seek_ray(lp, run)
    if claim.ray is None and claim.status not in (*STOPS, Status.optimal):  # it must come from the LP itself
        claim = solve_once(lp, claim.basis, run, "auto")
    return certify(lp, claim, run, wide)


def _solve_presolved(lp: Arrays, blocks: Blocks | None, run: Run) -> Vertex:
    if not run.options.presolve or (reduced := presolve(lp, look=run.check_time)) is None:
        return _solve_afresh(lp, blocks, run)
    small, offset = reduced.arrays, run.offset
    run.size = small.rows, small.columns
    run.log(f"presolved: {small.rows:,} rows, {small.columns:,} columns, {len(small.value):,} nonzeros")
    run.offset += run.sense * reduced.offset
    try:
        found = _solve_afresh(
            small, blocks and restricted(blocks, reduced.kept_rows, reduced.kept_columns), run
        )
    finally:
        run.offset = offset
    x, duals, *statuses = reduced.postsolve(
        found.x, found.duals, found.basis.col_status, found.basis.row_status
    )
    return Vertex(found.status, Basis(*statuses), x, duals)


def _solve_afresh(lp: Arrays, blocks: Blocks | None, run: Run) -> Vertex:
    if run.options.method != "auto":
        return solve_once(lp, None, run, run.options.method)
    return solve_afresh(scale(lp, run.options.scaling), blocks, run)


def _seek_ray(lp: Arrays, run: Run) -> Vertex:
    """Settle feasibility first, then boundedness. After a false alarm the primal method finds the optimum."""
    scaled, size = scale(lp, run.options.scaling), run.size
    with run.auxiliary("least violation"):
        vertex = _feasible_vertex(lp, scaled, run)
    if vertex.status == Status.optimal:
        with run.auxiliary("best direction"):
            direction = _solve_presolved(auxiliary.cone(scaled.lp), None, run).x
        vertex = vertex._replace(status=Status.unbounded, ray=improving_ray(scaled, direction))
        if not ((scaled.lp.cost * direction).sum() < -DUAL_FEASIBILITY and checked(lp, vertex, run)):
            vertex = solve_once(lp, vertex.basis, run, "primal")
    run.size = size
    return vertex


def _feasible_vertex(lp: Arrays, scaled: Scaled, run: Run) -> Vertex:
    """The claim for the LP without its costs."""
    elastic = auxiliary.elastic(scaled.lp)
    basis = _solve_presolved(elastic, None, run).basis
    least = solve_once(auxiliary.without_trace(elastic, lp), basis, run, "auto")
    basis, (x, stretch) = auxiliary.without_elastic_columns(least.basis, lp), np.split(least.x, [lp.columns])
    vertex = Vertex(
        Status.infeasible, basis, x * scaled.col_scale, least.duals, farkas_ray(scaled, least.duals)
    )
    if stretch.max(initial=0) > PRIMAL_FEASIBILITY and checked(lp, vertex, run):
        return vertex
    return solve_once(lp._replace(cost=np.zeros(lp.columns)), basis, run, "primal")
