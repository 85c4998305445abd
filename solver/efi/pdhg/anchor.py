"""The point from which the steps restart, in double precision, and the LP as seen from there.

    cost - A'y,     lower - x,     upper - x,     row_lower - A x,     row_upper - A x

These are exact before they are rounded for the steps, so each restart refines the point, as in iterative
refinement. Eight bits of each are then enough, which halves the memory that a step reads.

A column on a bound, or a row without a price, rests until the next restart if it is far from moving.
"""

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.kernel.team import Job, Team
from efi.model.arrays import Arrays
from efi.pdhg.slices import Slices
from efi.pdhg.step_lengths import StepLengths

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, LANES, first_of, pair_of, second_of


class Anchor(Job):
    def __init__(self, lp: Arrays, team: Team) -> None:
        self.arena, self.team, self.rows, self.columns = Arena(), team, lp.rows, lp.columns
        self.x, self.reduced_costs = np.clip(0.0, lp.col_lower, lp.col_upper), np.zeros(lp.columns)
        self.y, self.activity = np.zeros(lp.rows), np.zeros(lp.rows)
        arena = self.arena
        self.start, self.row = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row)
        self.value, self.cost = arena.borrow_doubles(lp.value), arena.borrow_doubles(lp.cost)
        self.col_lower = arena.borrow_doubles(lp.col_lower)
        self.col_upper = arena.borrow_doubles(lp.col_upper)
        self.row_lower = arena.borrow_doubles(lp.row_lower)
        self.row_upper = arena.borrow_doubles(lp.row_upper)
        self.level, self.price = arena.borrow_doubles(self.x), arena.borrow_doubles(self.y)
        self.reduced_cost = arena.borrow_doubles(self.reduced_costs)
        self.total = arena.borrow_doubles(self.activity)

    def compute_residuals(self) -> None:
        with cython.nogil:
            self.team.run(self, 2)

    def perform(self, task: cython.int) -> None:
        start, row, value, x, y, total = self.start, self.row, self.value, self.level, self.price, self.total
        if task == 0:
            for j in range(self.columns):
                reduced_cost = self.cost[j]
                for k in range(start[j], start[j + 1]):
                    reduced_cost -= value[k] * y[row[k]]
                self.reduced_cost[j] = reduced_cost
        else:
            for i in range(self.rows):
                total[i] = 0.0
            for j in range(self.columns):
                if x[j] != 0.0:
                    for k in range(start[j], start[j + 1]):
                        total[row[k]] += value[k] * x[j]

    def choose_working(self, columns: StepLengths, rows: StepLengths) -> None:
        j: cython.Py_ssize_t
        i: cython.Py_ssize_t
        with cython.nogil:
            x, lower, upper, reduced_cost = self.level, self.col_lower, self.col_upper, self.reduced_cost
            is_working, drift = columns.is_working, columns.drift
            for j in range(self.columns):
                stays_low: cython.bint = (x[j] <= lower[j]) & (reduced_cost[j] > drift[LANES + j])
                stays_high: cython.bint = (x[j] >= upper[j]) & (-reduced_cost[j] > drift[LANES + j])
                is_working[j] = 1 - (stays_low | stays_high)
            y, lower, upper, total = self.price, self.row_lower, self.row_upper, self.total
            is_working, drift = rows.is_working, rows.drift
            for i in range(self.rows):
                slack = min(total[i] - lower[i], upper[i] - total[i])
                is_working[i] = (y[i] != 0.0) | (slack <= drift[LANES + i])

    def pose_columns(self, slices: Slices, lengths: StepLengths, table: np.ndarray) -> None:
        entry, x = Arena().borrow_ints(table), self.level
        with cython.nogil:
            for slot in range(LANES * slices.count):
                j, cell = slices.line[slot], 2 * slot - slot % LANES
                mask, j = ~(j >> 31), max(j, 0)  # an unused lane gets zeros, without a branch
                entry[cell] = mask & pair_of(lengths.length[LANES + j], self.reduced_cost[j])
                entry[cell + LANES] = mask & pair_of(self.col_lower[j] - x[j], self.col_upper[j] - x[j])

    def pose_rows(self, slices: Slices, lengths: StepLengths, table: np.ndarray) -> None:
        entry, total = Arena().borrow_ints(table), self.total
        with cython.nogil:
            for slot in range(LANES * slices.count):
                i, cell = slices.line[slot], 2 * slot - slot % LANES
                mask, i = ~(i >> 31), max(i, 0)
                entry[cell] = mask & pair_of(lengths.length[LANES + i], -self.price[i])
                entry[cell + LANES] = mask & pair_of(
                    self.row_lower[i] - total[i], self.row_upper[i] - total[i]
                )

    def move_columns(self, slices: Slices, lengths: StepLengths, table: np.ndarray, ends: np.ndarray) -> int:
        """Exactly onto a bound where the steps say so. Return how many have reached or left one."""
        entry, end, move = Arena().borrow_ints(table), Arena().borrow_floats(ends), lengths.move
        x, lower, upper = self.level, self.col_lower, self.col_upper
        changes: cython.int = 0
        entries: cython.int = 0
        with cython.nogil:
            for slot in range(LANES * slices.count):
                j, bounds = slices.line[slot], entry[2 * slot - slot % LANES + LANES]
                if j >= 0:
                    new = lower[j] if end[slot] <= first_of(bounds) else max(x[j] + end[slot], lower[j])
                    new = upper[j] if end[slot] >= second_of(bounds) else min(new, upper[j])
                    changes += (new > lower[j]) != (x[j] > lower[j])
                    changes += (new < upper[j]) != (x[j] < upper[j])
                    entries += ((new > lower[j]) & (new < upper[j])) * (self.start[j + 1] - self.start[j])
                    move[LANES + j], x[j] = end[slot], new
        self.interior_entries = entries
        return changes

    def move_rows(self, slices: Slices, lengths: StepLengths, table: np.ndarray, ends: np.ndarray) -> int:
        """Exactly to no price where the steps say so. Return how many have gained or lost one."""
        entry, end, move = Arena().borrow_ints(table), Arena().borrow_floats(ends), lengths.move
        y = self.price
        changes: cython.int = 0
        with cython.nogil:
            for slot in range(LANES * slices.count):
                i = slices.line[slot]
                if i >= 0:
                    new = y[i] + end[slot]
                    bound = self.row_lower[i] if new > 0.0 else self.row_upper[i]
                    if abs(bound) == INFINITY or end[slot] == second_of(entry[2 * slot - slot % LANES]):
                        new = 0.0
                    changes += (new != 0.0) != (y[i] != 0.0)
                    move[LANES + i], y[i] = end[slot], new
        return changes
