"""The order of the reductions.

Those that look at one row or column run from queues, until nothing changes. Those that sweep the whole
matrix run in rounds, for as long as a round pays. All stop at a limit on work that is linear in the size
of the LP.
"""

import cython

from efi.transforms.presolve.lines import Queue
from efi.transforms.presolve.matrix import Matrix
from efi.transforms.presolve.parallel import ParallelSearch
from efi.transforms.presolve.propagation import Propagation
from efi.transforms.presolve.reductions import Reduction
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.columns import EITHER_SIDE, fix_column
    from efi.transforms.presolve.dependent import remove_dependent_equations
    from efi.transforms.presolve.dominated_columns import reduce_by_locks
    from efi.transforms.presolve.forcing_rows import reduce_by_activity
    from efi.transforms.presolve.free_columns import note_implied_bounds, substitute_free_columns
    from efi.transforms.presolve.implied import reduce_by_implied_bounds, reduce_by_implied_prices
    from efi.transforms.presolve.merging import absorb_slack
    from efi.transforms.presolve.rows import drop_row
    from efi.transforms.presolve.singleton_rows import remove_singleton_row
    from efi.transforms.presolve.substitution import remove_doubleton_equation, remove_slack_columns

SINGLETON_ROWS = cython.declare(cython.int, Reduction.SINGLETON_ROWS)
FIXED_COLUMNS = cython.declare(cython.int, Reduction.FIXED_COLUMNS)
SLACK_COLUMNS = cython.declare(cython.int, Reduction.SLACK_COLUMNS)
DOUBLETON_EQUATIONS = cython.declare(cython.int, Reduction.DOUBLETON_EQUATIONS)
PARALLEL_ROWS = cython.declare(cython.int, Reduction.PARALLEL_ROWS)
PARALLEL_COLUMNS = cython.declare(cython.int, Reduction.PARALLEL_COLUMNS)
IMPLIED_BOUNDS = cython.declare(cython.int, Reduction.IMPLIED_BOUNDS)
IMPLIED_PRICES = cython.declare(cython.int, Reduction.IMPLIED_PRICES)
DEPENDENT_EQUATIONS = cython.declare(cython.int, Reduction.DEPENDENT_EQUATIONS)

WORK_PER_ENTRY = cython.declare(cython.int, 200)
# Another round follows one that removed this share of the rows and columns, if a like share of the
# iterations, about one for each row, is worth the cost of a round.
ROUND_IN_ITERATIONS = cython.declare(cython.int, 200)
PAYING_SHARE = cython.declare(cython.double, 0.03)


def reduce(lp: WorkingLP) -> None:
    parallel = ParallelSearch(lp)
    primal, dual = Propagation(lp.rows, lp.columns), Propagation(lp.columns, lp.rows)
    lp.work_limit = WORK_PER_ENTRY * (lp.matrix.nonzeros + lp.size())
    with cython.nogil:
        _run_rounds(lp, parallel, primal, dual)
    del parallel, primal, dual
    if lp.uses(DEPENDENT_EQUATIONS) and lp.can_go_on():
        copy = Matrix(lp.rows.size, lp.columns.size)
        with cython.nogil:
            remove_dependent_equations(lp, copy)
            _settle(lp)


def _run_rounds(
    lp: WorkingLP, parallel: ParallelSearch, primal: Propagation, dual: Propagation
) -> cython.int:
    for i in range(lp.rows.size):
        lp.rows.urgent.push(i)
    for j in range(lp.columns.size):
        lp.columns.changes[j] = 1
        lp.columns.urgent.push(j)
    _substitute(lp)
    while lp.can_go_on() and lp.size():
        before: cython.double = lp.size()
        if lp.uses(PARALLEL_ROWS):
            parallel.reduce(lp.rows)
        if lp.uses(PARALLEL_COLUMNS) and lp.can_go_on():
            parallel.reduce(lp.columns)
        _settle(lp)
        if lp.uses(IMPLIED_BOUNDS):
            reduce_by_implied_bounds(lp, primal)
        if lp.uses(IMPLIED_PRICES) and lp.can_go_on():
            reduce_by_implied_prices(lp, dual)
        _substitute(lp)
        share = 1 - lp.size() / before
        # Late, because an equation that has given up its slack can no longer substitute a free column.
        if lp.uses(SLACK_COLUMNS):
            remove_slack_columns(lp)
            _substitute(lp)
        if share < PAYING_SHARE or share * lp.rows.remaining < ROUND_IN_ITERATIONS:
            break
    return 0


def _substitute(lp: WorkingLP) -> cython.int:
    _settle(lp)
    while lp.can_go_on():
        recorded = lp.tape.length
        substitute_free_columns(lp)
        _settle(lp)
        if lp.tape.length == recorded:
            break
    return 0


def _settle(lp: WorkingLP) -> cython.int:
    """Examine the lines that have changed, in batches, so that each is read once for many changes."""
    while lp.can_go_on():
        if lp.rows.urgent.length or lp.columns.urgent.length:
            _examine_batch(lp, lp.columns.urgent, lp.rows.urgent)
        elif lp.rows.deferred.length or lp.columns.deferred.length:
            _examine_batch(lp, lp.columns.deferred, lp.rows.deferred)
        else:
            break
    return 0


def _examine_batch(lp: WorkingLP, columns: Queue, rows: Queue) -> cython.int:
    for _ in range(columns.length):
        j = columns.pop()
        if lp.columns.alive[j] and lp.columns.changes[j] and lp.can_go_on():
            _examine_column(lp, j)
    for _ in range(rows.length):
        i = rows.pop()
        # A sweep may have measured a short row, which leaves it without changes but still unexamined.
        if lp.rows.alive[i] and (lp.rows.changes[i] or rows is lp.rows.urgent) and lp.can_go_on():
            _examine_row(lp, i)
    return 0


def _examine_row(lp: WorkingLP, i: cython.int) -> cython.int:
    if lp.rows.is_open(i, -1) and lp.rows.is_open(i, 1):
        return drop_row(lp, i)
    if lp.rows.count[i] == 1 and lp.uses(SINGLETON_ROWS):
        return remove_singleton_row(lp, i)
    reduce_by_activity(lp, i)
    if lp.rows.count[i] == 2 and lp.rows.is_fixed(i) and lp.uses(DOUBLETON_EQUATIONS):
        return remove_doubleton_equation(lp, i)
    note_implied_bounds(lp, i)
    return 0


def _examine_column(lp: WorkingLP, j: cython.int) -> cython.int:
    lp.columns.changes[j] = 0
    lp.promising[j] = True
    lp.matrix.work += lp.columns.count[j]
    if lp.columns.is_fixed(j) and lp.uses(FIXED_COLUMNS):
        return fix_column(lp, j, EITHER_SIDE)
    lp.announce_bounds(j)
    reduce_by_locks(lp, j)
    if lp.columns.count[j] == 1 and lp.cost[j] == 0 and lp.uses(SLACK_COLUMNS) and not lp.integer[j]:
        if not lp.rows.is_fixed(lp.columns.index[lp.columns.start[j]]):
            absorb_slack(lp, j)
    return 0
