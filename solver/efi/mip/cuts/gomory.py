"""Gomory's mixed-integer cuts: the rounding of a row of the tableau whose basic variable is fractional.

    row = y'[A  -I],     y = B^-T e_p

The row is summed from the LP's own data, so an error in y makes the cut weaker, but never false.
"""

import cython

from efi.kernel.arena import Arena
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.knapsack import Knapsack
from efi.mip.relaxation import Relaxation

if not cython.compiled:
    from efi.kernel.sorting import sort_by
    from efi.kernel.uncompiled import floor
    from efi.mip.cuts.covers import propose_cover
    from efi.mip.cuts.rounding import propose_rounding

LEAST_FRACTION = cython.declare(cython.double, 0.01)
SMALL_MULTIPLIER = cython.declare(cython.double, 1e-10)  # of the largest
WIDEST_MULTIPLIERS = cython.declare(cython.double, 1e5)
LONGEST = cython.declare(cython.int, 3)  # a row, against the longest cut


def separate_gomory(lp: Relaxation, knapsack: Knapsack, row: Vector, work: cython.double) -> None:
    arena, last = Arena(), lp.clock.work + work
    key, position = arena.doubles(lp.state.rows), arena.ints(lp.state.rows)
    count: cython.int = 0
    with cython.nogil:
        for p in range(lp.state.rows):
            j = lp.state.basic[p]
            fraction = lp.value[j] - floor(lp.value[j])
            if knapsack.vertex.whole[j] and LEAST_FRACTION < fraction < 1.0 - LEAST_FRACTION:
                norm = lp.state.weight[p] if lp.state.has_weights else 1.0
                key[count] = -fraction * (1.0 - fraction) / (norm * lp.unit[j] * lp.unit[j])
                position[count] = p
                count += 1
        sort_by(key, position, count)
        for k in range(count):
            if lp.clock.work < last and _tableau_row(lp, position[k], knapsack, row):
                for sign in range(-1, 2, 2):
                    if not separate_row(knapsack, row, sign, True) and sign > 0:
                        separate_row(knapsack, row, sign, False)


def separate_row(
    knapsack: Knapsack, row: Vector, sign: cython.double, uses_switches: cython.bint
) -> cython.bint:
    if not knapsack.pose(row, sign, uses_switches):
        return False
    propose_rounding(knapsack)
    propose_cover(knapsack)
    return knapsack.submit()


def _tableau_row(lp: Relaxation, position: cython.int, knapsack: Knapsack, row: Vector) -> cython.bint:
    """In the LP's own units. False if it is too long, or its numbers too far apart."""
    before = lp.state.total_work()
    lp.state.scratch.set_unit(position)
    lp.state.inverse.btran(lp.state.scratch)
    lp.clock.count(lp.state.total_work() - before)
    index, y, count = lp.state.scratch.index, lp.state.scratch.value, lp.state.scratch.count
    if count > knapsack.pool.longest:
        return False
    largest: cython.double = 0.0
    for k in range(count):
        largest = max(largest, abs(y[index[k]]))
    row.clear()
    for k in range(count):
        i = index[k]
        if abs(y[i]) > SMALL_MULTIPLIER * largest:
            if abs(y[i]) * WIDEST_MULTIPLIERS < largest:
                return False
            weight = y[i] * lp.unit[lp.state.basic[position]] / lp.unit[lp.columns + i]
            knapsack.vertex.add_row(row, i, weight)
    return row.count <= LONGEST * knapsack.pool.longest + 2 * count
