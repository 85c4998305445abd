"""A solve with no basis to start from: the dual method while its pivots are cheap, or else a crossover.

Where the inverse is dense, as stocks and shipments make it, a pivot costs as much as several passes over the
matrix. Then an estimate of the optimum replaces most pivots. One elimination makes a basis of it, pushes
bring the remaining values and prices to a vertex, and the simplex method finishes.

With blocks, the columns inside each block are pushed first, then those that join groups, then those that join
stages: in pairs, then fours, and so on. What can be settled within a block then is.
"""

import numpy as np

from efi.crossover.conditioning import Conditioning
from efi.crossover.crash import crash_basis
from efi.crossover.push import Push
from efi.crossover.selection import MethodSelection
from efi.model import sums
from efi.model.arrays import Arrays, Floats, Ints
from efi.model.blocks import NO_BLOCK, Blocks
from efi.model.control import OutOfTime, Run
from efi.model.outcomes import OPTIMAL, PROCEED, TROUBLE, WORK_LIMIT
from efi.model.result import Vertex
from efi.model.solution import Status
from efi.pdhg.restarts import Estimate, estimate_optimum
from efi.simplex.simplex import Engine
from efi.simplex.starting_basis import completed, slack_basis
from efi.transforms.scaling import Scaled


def solve_afresh(scaled: Scaled, blocks: Blocks | None, run: Run) -> Vertex:
    lp, engine = scaled.lp, Engine(scaled, run)
    reached = engine.solve(slack_basis(lp), "dual", MethodSelection(lp, blocks is not None))
    if engine.outcome != WORK_LIMIT:
        return reached
    del engine
    try:
        if (estimate := estimate_optimum(lp, run)) is None:
            return Engine(scaled, run).solve(completed(reached.basis))
        statuses = crash_basis(lp, estimate, run)
    except OutOfTime:
        return reached._replace(status=Status.time_limit)
    except KeyboardInterrupt:
        run.interrupted = True
        return reached._replace(status=Status.interrupted)
    return Engine(scaled, run).follow(statuses, lambda engine: _cross_over(engine, estimate, blocks))


def _cross_over(engine: Engine, estimate: Estimate, blocks: Blocks | None) -> int:
    lp, (x, y) = engine.scaled.lp, estimate
    activity = sums.activities(lp, x)[0]
    violations = activity - np.clip(activity, lp.row_lower, lp.row_upper)
    tolerance = engine.state.primal_tolerance + float(
        np.sqrt((violations * violations).sum() / max(lp.rows, 1))
    )
    reduced_costs = np.append(lp.cost - sums.transposed_product(lp, y)[0], y)

    push = Push(*engine.parts)
    engine.reporter.method = "push"
    outcome = Conditioning(*engine.parts).run()
    if outcome == TROUBLE:  # pushes alone can build the basis too, only more slowly
        engine.start_from(slack_basis(lp))
    if outcome in (PROCEED, TROUBLE):
        order = _push_order(lp, x, blocks)
        outcome = push.push_values(np.append(x, activity), reduced_costs, order, tolerance)
    if outcome == PROCEED:
        outcome = engine.run_dual(perturb=True, phase_1=False)
    if outcome == OPTIMAL:
        engine.reporter.method = "push"
        outcome = push.push_prices()
    return engine.take_turns() if outcome in (PROCEED, TROUBLE) else outcome


def _push_order(lp: Arrays, x: Floats, blocks: Blocks | None) -> Ints:
    """The columns between their bounds, by merge; within a merge by stage, and the most interior first."""
    room = np.minimum(x - lp.col_lower, lp.col_upper - x)
    columns = np.flatnonzero(room > 0)
    keys = [-room]
    if blocks is not None:
        keys.append(blocks.columns)
        if blocks.row_groups is not None:
            keys.append(_merge_level(lp, blocks.row_groups, blocks.col_groups))
        keys.append(_merge_level(lp, blocks.rows, blocks.columns))
    return columns[np.lexsort([key[columns] for key in keys])].astype(np.int32)


def _merge_level(lp: Arrays, row_labels: Ints, column_labels: Ints | None) -> Ints:
    """For each column, the least k for which its label and its rows' all lie in one aligned run of 2^k."""
    labels, owners = row_labels[lp.row], lp.entry_columns()
    owners, labels = owners[labels != NO_BLOCK], labels[labels != NO_BLOCK]
    highest = np.full(lp.columns, NO_BLOCK, np.int32) if column_labels is None else column_labels.copy()
    np.maximum.at(highest, owners, labels)
    differing = np.zeros(lp.columns, np.int32)
    np.maximum.at(differing, owners, labels ^ highest[owners])
    return np.frexp(differing)[1]
