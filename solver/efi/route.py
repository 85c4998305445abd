"""The way from an LP to a proved vertex: presolve, a starting basis, the simplex method, postsolve."""

import numpy as np

from efi.arrays import Arrays
from efi.basis import Basis
from efi.blocks import Blocks, restricted
from efi.far_bounds import without_far_bounds
from efi.presolve import presolve
from efi.residue import is_clearly_better, without_residue
from efi.simplex.attempts import STOPS, is_final, solve_once, solve_with_proof
from efi.simplex.engine import Vertex
from efi.simplex.rays import farkas_ray, improving_ray
from efi.simplex.run import Run
from efi.simplex.scaling import Scaled, scale
from efi.solution import Status
from efi.start import auxiliary
from efi.start.crossover import solve_afresh
from efi.start.divergence import Diverging
from efi.start.patience import patience_with_a_basis
from efi.tolerances import DUAL_FEASIBILITY, PRIMAL_FEASIBILITY


def find_vertex(lp: Arrays, basis: Basis | None, blocks: Blocks | None, run: Run) -> Vertex:
    vertex = _solve_near_first(lp, basis, blocks, run)
    if vertex.status in (*STOPS, Status.unbounded) or (cleaned := without_residue(lp, vertex)) is None:
        return vertex
    run.log("The answer may rest on entries that are rounding residue: solving without them")
    other = _solve_near_first(cleaned, None, blocks, run)
    return other if is_final(lp, other) and not is_clearly_better(lp, vertex, other) else vertex


def _solve_near_first(lp: Arrays, basis: Basis | None, blocks: Blocks | None, run: Run) -> Vertex:
    if (freed := without_far_bounds(lp, basis)) is not lp:
        vertex = _solve_from(freed, basis, blocks, run)
        if is_final(lp, vertex):
            return vertex
        run.log("The far bounds matter: putting them back")
        basis = vertex.basis
    return _solve_from(lp, basis, blocks, run)


def _solve_from(lp: Arrays, basis: Basis | None, blocks: Blocks | None, run: Run) -> Vertex:
    run.size = lp.rows, lp.columns
    if basis is not None:
        allow = patience_with_a_basis(lp) if run.options.method == "auto" else None
        vertex = solve_with_proof(lp, basis, run, run.options.method, allow)
        if vertex.status != Status.iteration_limit or run.iterations_left <= 0:
            return vertex
        run.log("The basis is far from optimal: starting afresh")
    try:
        vertex = _solve_presolved(lp, blocks, run)
    except Diverging:
        run.log("There seems to be no optimum: looking for a ray")
        run.may_diverge = False
        return _seek_ray(lp, run)
    # A ray, or the last digits of an optimum, may have to come from the LP itself.
    return vertex if is_final(lp, vertex) else solve_with_proof(lp, vertex.basis, run, "auto")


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
    vertex = _feasible_vertex(lp, scaled, run)
    if vertex.status == Status.optimal:
        direction = _solve_presolved(auxiliary.cone(scaled.lp), None, run).x
        vertex = vertex._replace(status=Status.unbounded, ray=improving_ray(scaled, direction))
        if not ((scaled.lp.cost * direction).sum() < -DUAL_FEASIBILITY and is_final(lp, vertex)):
            vertex = solve_with_proof(lp, vertex.basis, run, "primal")
    run.size = size
    return vertex


def _feasible_vertex(lp: Arrays, scaled: Scaled, run: Run) -> Vertex:
    """The verdict on the LP without its costs."""
    elastic = auxiliary.elastic(scaled.lp)
    basis = _solve_presolved(elastic, None, run).basis
    least = solve_once(auxiliary.without_trace(elastic, lp), basis, run, "auto")
    basis, (x, stretch) = auxiliary.without_elastic_columns(least.basis, lp), np.split(least.x, [lp.columns])
    vertex = Vertex(
        Status.infeasible, basis, x * scaled.col_scale, least.duals, farkas_ray(scaled, least.duals)
    )
    if stretch.max(initial=0) > PRIMAL_FEASIBILITY and is_final(lp, vertex):
        return vertex
    return solve_with_proof(lp._replace(cost=np.zeros(lp.columns)), basis, run, "primal")
