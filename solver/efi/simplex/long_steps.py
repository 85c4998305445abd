"""A last look before "optimal", for a gain that is faint only because the step along it is long.

A reduced cost within its tolerance loses little if the variable can move by about one unit. Among nearly
dependent columns it may move by millions. With a = B^-1 a_j, variable j is worth a pivot after all if

    gain[j] * min (room[i] / |a[i]|)  >  PROOF * (1 + sum |cost x|)

Every room counts as at least one unit, so that a degenerate vertex does not hide the length of the edge.
"""

from __future__ import annotations

import cython

from efi import tolerances
from efi.inverse.vector import Vector
from efi.simplex.state import State

if not cython.compiled:
    from efi.uncompiled import INFINITY

PROOF = cython.declare(cython.double, tolerances.PROOF)
FRESH_PIVOT = cython.declare(cython.double, tolerances.FRESH_PIVOT)
FAINTEST_GAIN = cython.declare(cython.double, tolerances.FAINTEST_GAIN)
CLEAR_WEIGHT = cython.declare(cython.double, tolerances.CLEAR_WEIGHT)
MOST_LOOKS = cython.declare(cython.int, 20)  # each costs a solve


def find_long_step(state: State) -> int:
    """The variable to bring in, or -1. The state must be restored and optimal."""
    faint: list[tuple[float, int]] = []
    size: cython.double = 1.0
    for j in range(state.variables):
        size += abs(state.cost[j] * state.x[j])
        if state.gain(j) > FAINTEST_GAIN * (1.0 + abs(state.cost[j])):
            faint.append((state.gain(j), j))
    for _, entering in sorted(faint, reverse=True)[:MOST_LOOKS]:
        if _whole_gain(state, entering, state.scratch) > PROOF * size:
            return entering
    return -1


def _whole_gain(state: State, j: cython.int, column: Vector) -> cython.double:
    """Zero if the gain may be rounding error. An endless one must come from rates that are clearly real."""
    state.load_column(j, column)
    direction = 1.0 if state.reduced_cost[j] < 0.0 else -1.0
    step: cython.double = state.upper[j] - state.lower[j]
    fastest: cython.double = 1.0
    for k in range(column.count):
        i = column.index[k]
        fall, value = direction * column.value[i], state.basic_value[i]
        room: cython.double = value - state.basic_lower[i] if fall > 0.0 else state.basic_upper[i] - value
        if abs(fall) > FRESH_PIVOT:
            step, fastest = min(step, max(room, 1.0) / abs(fall)), max(fastest, abs(fall))

    least_rate, doubt = (CLEAR_WEIGHT * fastest, PROOF) if step == INFINITY else (0.0, FAINTEST_GAIN)
    gain: cython.double = -direction * state.cost[j]
    terms: cython.double = abs(gain)
    for k in range(column.count):
        i = column.index[k]
        if abs(column.value[i]) > least_rate:
            saving = direction * column.value[i] * state.cost[state.basic[i]]
            gain, terms = gain + saving, terms + abs(saving)
    return gain * step if gain > doubt * terms else 0.0
