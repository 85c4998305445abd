"""How large each draw and each tank can be. The tighter these are, the closer McCormick's planes."""

import numpy as np
from scipy import sparse

import efi
from efi import Status
from plantmodel.arrays import Floats
from plantmodel.builder.ceilings.network import Balances
from plantmodel.builder.ceilings.propagation import propagated_ceilings
from plantmodel.builder.pools.network import entries
from plantmodel.solving.pooling.effort import Effort
from plantmodel.solving.pooling.problem import Problem
from plantmodel.solving.pooling.relaxation import Relaxation

_WORK = 5e8  # for the LPs, after which the other tanks keep what propagation gave them
_MARGIN = 1e-9  # the share by which an optimum may be out
_USELESS = 1e6  # times the largest flow of the relaxation


def first_box(relaxation: Relaxation, effort: Effort, largest_flow: float) -> Floats:
    problem, pools = relaxation.problem, relaxation.problem.pools
    none, no_item = np.zeros(0, int), np.zeros(problem.rows, int)
    # With every row counted as mixed no flow is cut back, and the ceilings hold for every plan.
    all_mixed = Balances(np.zeros(problem.rows), no_item, no_item, np.ones(problem.rows, bool))
    ceiling = propagated_ceilings(problem.lp.relaxed(), all_mixed, none, none)
    volume = _most_inflows(problem, ceiling, effort) + pools.by_tank(pools.opening)

    box, draws = relaxation.box.copy(), pools.draw_column
    within_tank = volume[pools.draw_tank] / pools.draw_rate
    flows = np.concatenate([draws, relaxation.volumes, relaxation.rests])
    most = np.concatenate([np.minimum(ceiling[draws], within_tank), volume, volume[relaxation.tank_of_rest]])
    is_useful = most < _USELESS * largest_flow
    box[1, flows[is_useful]] = np.clip(most, box[0, flows], box[1, flows])[is_useful]
    return box


def _most_inflows(problem: Problem, ceiling: Floats, effort: Effort) -> Floats:
    """Of each tank. An LP also sees a limit on their sum, which propagation does not."""
    pools, lp, solver, until = problem.pools, problem.lp.relaxed(), efi.Solver(), effort.work + _WORK
    one_path_each = np.unique(pools.path_draw, return_index=True)[1]
    drawn = entries(1.0, one_path_each, pools.draw_column, len(pools.path_draw), problem.columns)
    inflows = sparse.csr_array(problem.members @ (problem.fed + pools.passed @ drawn))
    most = inflows @ ceiling
    for tank in np.argsort(-most, kind="stable"):
        if effort.work > until:
            break
        found = effort.solve(lp.replace(cost=inflows[[tank]].toarray()[0], offset=0.0, maximize=True), solver)
        if found.status == Status.optimal and found.objective is not None:
            most[tank] = min(most[tank], max(found.objective, 0.0) * (1 + _MARGIN))
    return most
