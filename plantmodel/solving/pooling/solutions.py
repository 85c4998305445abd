"""The search's answer as an efi.Solution of the plant's LP, with the prices of its last linearisation."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from efi import LinearProgram, Options, Progress, Solution, Statistics, Status
from plantmodel.arrays import Floats
from plantmodel.builder.pools.network import Pools
from plantmodel.solving.pooling.effort import Limits, Stopped
from plantmodel.solving.pooling.linearisation import Linearisation
from plantmodel.solving.pooling.problem import Point, Problem, Unbounded
from plantmodel.solving.pooling.search import Search
from plantmodel.solving.searches import relative_gap
from plantmodel.solving.side_solves import solve_or_stop

_NEAR = 1e-4  # of a tank's volume: room enough for the errors to be basic, and so to have no price
_LOG_SECONDS = 1.0


def solve_pooled(lp: LinearProgram, pools: Pools, options: Options, start: Floats | None = None) -> Solution:
    """`start` has the flows of an earlier plan, with NaN for a new column."""
    lp = lp.relaxed() if options.relax_integrality else lp
    problem, limits = Problem(lp, pools), Limits(options)
    search = Search(problem, limits, _reporter(options))
    try:
        status = search.run(start)
    except Stopped as stopped:
        status = stopped.status
    except KeyboardInterrupt:
        status = Status.interrupted
    except Unbounded as found:
        return _with_effort(Solution(Status.unbounded, x=found.x, ray=found.ray), search)
    plan, solution = search.best, Solution(status)
    if plan:
        if status != Status.interrupted:
            status = Status.optimal if search.is_proved else Status.locally_optimal
        solution = Solution(status, problem.sense * plan.cost + 0.0, plan.x, problem.activity(plan))
        with suppress(KeyboardInterrupt):  # the plan is worth more than its prices
            solution = _with_prices(solution, search.tangent, plan)
    if status != Status.infeasible and math.isfinite(bound := min(search.bound, search.cost)):
        gap = relative_gap(plan.cost, bound) if plan else None
        solution = replace(solution, bound=problem.sense * bound + 0.0, gap=gap)
    return _with_effort(solution, search)


def priced_pools(lp: LinearProgram, pools: Pools, plan: Solution) -> Solution:
    """The plan with the prices that it has under these bounds."""
    assert plan.x is not None
    problem = Problem(lp, pools)
    return _with_prices(plan, Linearisation(problem), problem.point(plan.x))


def _with_prices(solution: Solution, tangent: Linearisation, plan: Point) -> Solution:
    """At a local optimum the tangent's duals are the Lagrange multipliers."""
    problem = tangent.problem
    errors = _NEAR * plan.volume[problem.pools.tank]
    lp = tangent.at(plan.shares, tangent.proportions(plan), errors)
    if lp.is_discrete:
        lp = lp.fixed(np.append(plan.x, np.zeros(len(lp.cost) - problem.columns)))
    last = solve_or_stop(lp, basis=plan.basis)
    if last.duals is None or last.reduced_costs is None:
        return solution
    return replace(
        solution,
        duals=problem.sense * last.duals[: problem.rows] + 0.0,
        reduced_costs=problem.sense * last.reduced_costs[: problem.columns] + 0.0,
    )


def _with_effort(solution: Solution, search: Search) -> Solution:
    statistics = Statistics(seconds=search.limits.seconds, matrix_nonzeros=search.problem.lp.matrix.nnz)
    return replace(solution, iterations=search.iterations, nodes=search.nodes, statistics=statistics)


def _reporter(options: Options) -> Callable[[Search], None]:
    """Tells the user's callback all, and the log of each better plan and now and then of the bound."""
    log = options.log if callable(options.log) else print
    last_cost, last_seconds = math.inf, 0.0

    def report(search: Search) -> None:
        nonlocal last_cost, last_seconds
        sense, seconds, bound = search.problem.sense, search.limits.seconds, min(search.bound, search.cost)
        objective = sense * search.cost if search.best else math.nan
        gap = relative_gap(search.cost, bound) if search.best else math.nan
        if options.log and (search.cost < last_cost or seconds > last_seconds + _LOG_SECONDS):
            last_cost, last_seconds = search.cost, seconds
            found = f"best plan {objective:.9g}, gap {gap:.2%}" if search.best else "no plan yet"
            effort = f"{search.descents:,} starts and {search.nodes:,} nodes"
            log(f"pools: {seconds:.1f} s, {effort}: {found}, bound {sense * bound:.9g}")
        progress = Progress(
            "search", search.iterations, seconds, objective, 0.0, sense * bound, gap, search.nodes
        )
        if options.callback and options.callback(progress):
            raise Stopped(Status.interrupted)

    return report
