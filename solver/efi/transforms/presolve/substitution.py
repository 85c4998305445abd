"""Substituting x_j = (b - the other terms of equation i) / a_ij, for doubletons and slack columns.

Multiples of the equation clear column j from the other rows and from the cost. That leaves x_j a slack,
whose bounds pass to row i. If x_j was free the row is redundant, and if the row was a doubleton it is a
singleton: either way it goes too. Only the price of the equation is left to restore:

    y_i  +=  (c_j - sum of a_rj y_r over the other rows r) / a_ij
"""

import cython

from efi.kernel import tolerances
from efi.transforms.presolve.point import Point
from efi.transforms.presolve.tape import Step
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.integers import stays_whole
    from efi.transforms.presolve.lines import net
    from efi.transforms.presolve.merging import absorb_slack
    from efi.transforms.presolve.singleton_rows import remove_singleton_row
    from efi.transforms.presolve.tape import ELIMINATION

PIVOT = cython.declare(cython.double, tolerances.PRESOLVE_PIVOT)
CANCELLATION = cython.declare(cython.double, tolerances.PRESOLVE_CANCELLATION)


def substitute(lp: WorkingLP, i: cython.int, j: cython.int, pivot: cython.double) -> cython.int:
    lp.tape.begin(ELIMINATION, lp.rows.first_variable + i)
    lp.tape.put(pivot)
    lp.tape.put(lp.rows.lower[i])
    lp.tape.put(lp.cost[j])
    lp.tape.put_line(lp.columns, lp.rows, j)

    price = lp.cost[j] / pivot
    lp.offset += price * lp.rows.lower[i]
    for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
        column = lp.rows.index[k]
        lp.cost[column] = net(lp.cost[column], -price * lp.rows.value[k])
        lp.columns.touch(column)
    lp.matrix.eliminate(i, j, pivot)
    return absorb_slack(lp, j)


def restore_elimination(point: Point, step: Step) -> cython.void:
    equation = step.variable
    pivot = step.take()
    level = step.take() / pivot
    unpaid = step.take()
    while step.has_more():
        row = step.take_int()
        a = step.take()
        if row != equation:
            unpaid -= a * point.dual[row]
            point.value[row] += a * level
    point.dual[equation] += unpaid / pivot
    point.rest_by_dual(equation)


def is_stable(lp: WorkingLP, i: cython.int, j: cython.int, pivot: cython.double) -> cython.bint:
    """The changes are a_rj a_ik / a_ij, so a pivot that is large in its row or its column bounds them."""
    lp.matrix.work += lp.rows.count[i] + lp.columns.count[j]
    return abs(pivot) >= PIVOT * lp.rows.largest(i) or abs(pivot) >= PIVOT * lp.columns.largest(j)


def keeps_costs(lp: WorkingLP, i: cython.int, j: cython.int, pivot: cython.double) -> cython.bint:
    """The cost of x_j passes to the other columns of the row, and a penalty would swamp their own."""
    swamped: cython.double = abs(lp.cost[j] / pivot) / CANCELLATION
    for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i] if swamped else 0):
        if 0.0 < abs(lp.cost[lp.rows.index[k]]) < swamped * abs(lp.rows.value[k]):
            return False
    return True


def remove_doubleton_equation(lp: WorkingLP, i: cython.int) -> cython.int:
    """Substitute the shorter column if its pivot will do, so that no entry is moved many times."""
    shorter, longer = lp.rows.start[i], lp.rows.start[i] + 1
    if lp.columns.count[lp.rows.index[shorter]] > lp.columns.count[lp.rows.index[longer]]:
        shorter, longer = longer, shorter
    k = shorter if abs(lp.rows.value[shorter]) >= PIVOT * abs(lp.rows.value[longer]) else longer
    if not stays_whole(lp, i, lp.rows.index[k], lp.rows.value[k]):
        k = shorter + longer - k
        if not (
            is_stable(lp, i, lp.rows.index[k], lp.rows.value[k])
            and stays_whole(lp, i, lp.rows.index[k], lp.rows.value[k])
        ):
            return 0
    if not keeps_costs(lp, i, lp.rows.index[k], lp.rows.value[k]):
        return 0
    substitute(lp, i, lp.rows.index[k], lp.rows.value[k])
    return remove_singleton_row(lp, i)


def remove_slack_columns(lp: WorkingLP) -> cython.int:
    """Turn each equation that has a singleton column into an inequality."""
    for i in range(lp.rows.size):
        if not (lp.rows.alive[i] and lp.rows.is_fixed(i)):
            continue
        least_pivot = PIVOT * lp.rows.largest(i)
        best = -1
        for k in range(lp.rows.start[i], lp.rows.start[i] + lp.rows.count[i]):
            j = lp.rows.index[k]
            if lp.columns.count[j] != 1 or not stays_whole(lp, i, j, lp.rows.value[k]):
                continue
            if lp.cost[j] == 0:
                best = k
                break
            if abs(lp.rows.value[k]) >= least_pivot:
                best, least_pivot = k, abs(lp.rows.value[k])
        if best >= 0 and keeps_costs(lp, i, lp.rows.index[best], lp.rows.value[best]):
            substitute(lp, i, lp.rows.index[best], lp.rows.value[best])
    return 0
