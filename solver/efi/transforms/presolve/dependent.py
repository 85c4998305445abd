"""Dependent equations, found by Gaussian elimination on a copy: a row that ends as 0 = 0 is redundant.

An equation with a column to itself is in no dependency, so such equations are peeled off first and only
the core is copied. The elimination takes short columns first and stops when its work runs out. A dependent
equation that is missed does little harm: its slack stays in the basis.
"""

import cython

from efi.kernel import tolerances
from efi.transforms.presolve.lines import Lines
from efi.transforms.presolve.matrix import Matrix
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.rows import drop_row

PIVOT = cython.declare(cython.double, tolerances.PRESOLVE_PIVOT)
NEGLIGIBLE = cython.declare(cython.double, tolerances.PRESOLVE_NEGLIGIBLE)
# The simplex method takes about an iteration for each row, so the search may cost in proportion. It is not
# worth starting on a few long rows.
MANY_ROWS = cython.declare(cython.int, 500)
FEW_ENTRIES = cython.declare(cython.int, 2000)
BASE_PASSES = cython.declare(cython.double, 20.0)
PASSES_PER_EQUATION = cython.declare(cython.double, 0.1)
MAX_GROWTH = cython.declare(cython.int, 4)  # of the copy, by fill


def remove_dependent_equations(lp: WorkingLP, copy: Matrix) -> cython.int:
    """The copy comes empty, with the shape of the LP."""
    if lp.rows.remaining < MANY_ROWS and lp.matrix.nonzeros > FEW_ENTRIES:
        return 0
    equations = _find_core(lp, copy.rows, copy.columns)
    if equations == 0:
        return 0
    copy.rows.lay_out()
    copy.columns.lay_out()
    for i in range(lp.rows.size):
        copy.rows.alive[i] = copy.rows.room[i] > 0
        copy.rows.lower[i] = copy.rows.upper[i] = lp.rows.lower[i]
        for k in range(lp.rows.start[i], lp.rows.start[i] + copy.rows.room[i]):
            copy.insert(i, lp.rows.index[k], lp.rows.value[k])

    work_limit = (BASE_PASSES + PASSES_PER_EQUATION * equations) * copy.nonzeros
    entry_limit = MAX_GROWTH * copy.nonzeros
    longest = 2
    while 0 < copy.nonzeros <= entry_limit and copy.work <= work_limit:
        for j in range(copy.columns.size):
            if 0 < copy.columns.count[j] <= longest:
                copy.columns.urgent.push(j)
        while copy.columns.urgent.length and copy.nonzeros <= entry_limit and copy.work <= work_limit:
            j = copy.columns.urgent.pop()
            if 0 < copy.columns.count[j] <= longest:
                work = copy.work
                _eliminate_column(copy, j)
                lp.watch.count(copy.work - work)
        longest += longest // 2

    for i in range(lp.rows.size):
        if copy.rows.alive[i] and copy.rows.count[i] == 0 and abs(copy.rows.lower[i]) <= NEGLIGIBLE:
            drop_row(lp, i)
    return 0


def _find_core(lp: WorkingLP, rows: Lines, columns: Lines) -> cython.int:
    """Set the room of each line of the copy to its length in the core, and count the core's rows."""
    core = 0
    for i in range(lp.rows.size):
        if lp.rows.is_fixed(i) and lp.rows.count[i]:
            core += 1
            rows.room[i] = lp.rows.count[i]
            for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
                columns.room[lp.rows.index[k]] += 1
    for j in range(columns.size):
        if columns.room[j] == 1:
            columns.urgent.push(j)
    while columns.urgent.length:
        j = columns.urgent.pop()
        if columns.room[j] == 0:
            continue
        p = lp.columns.start[j]
        while rows.room[lp.columns.index[p]] == 0:
            p += 1
        i = lp.columns.index[p]
        core -= 1
        rows.room[i] = 0
        for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
            columns.room[lp.rows.index[k]] -= 1
            if columns.room[lp.rows.index[k]] == 1:
                columns.urgent.push(lp.rows.index[k])
    return core


def _eliminate_column(copy: Matrix, j: cython.int) -> cython.int:
    """Pivot in the shortest row that passes the threshold. That row is independent, and leaves."""
    least_pivot = PIVOT * copy.columns.largest(j)
    best, pivot = copy.columns.index[copy.columns.start[j]], 0.0
    for k in range(copy.columns.start[j], copy.columns.start[j] + copy.columns.count[j]):
        i, a = copy.columns.index[k], copy.columns.value[k]
        if abs(a) >= least_pivot and (pivot == 0 or copy.rows.count[i] < copy.rows.count[best]):
            best, pivot = i, a
    copy.eliminate(best, j, pivot)
    copy.remove_row(best)
    return 0
