"""The LP as presolve has left it so far, with what is known about it and the tape of steps taken."""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.watch import Watch
from efi.transforms.presolve.activity_bounds import ActivityBounds
from efi.transforms.presolve.lines import Lines
from efi.transforms.presolve.matrix import Matrix
from efi.transforms.presolve.tape import Tape

if not cython.compiled:
    from efi.transforms.presolve.activity_bounds import slot
    from efi.transforms.presolve.lines import INF

ROUNDING = cython.declare(cython.double, tolerances.PRESOLVE_ROUNDING)
NEGLIGIBLE = cython.declare(cython.double, tolerances.PRESOLVE_NEGLIGIBLE)
WATCH_WEIGHT = cython.declare(cython.double, 10.0)  # an entry read here is slower than one in an inversion


class WorkingLP:
    def __init__(self, rows: cython.int, columns: cython.int, reductions: cython.int) -> None:
        self.arena = arena = Arena()
        self.matrix = Matrix(rows, columns)
        self.rows = self.matrix.rows
        self.columns = self.matrix.columns
        self.cost = arena.doubles(columns)
        self.integer = arena.flags(columns)
        self.offset = 0.0
        self.tape = Tape()
        self.activity = ActivityBounds(self.rows, columns)  # up to date for a row with no changes
        self.activity.lower = self.columns.lower
        self.activity.upper = self.columns.upper
        self.moved = arena.flags(columns)  # its rows have yet to hear of new bounds
        self.promising = arena.flags(columns)  # worth a new test for substitution
        self.maybe_implied = arena.flags(slot(columns, -1))  # a row has been seen to imply this bound
        self.loose = arena.flags(slot(columns, -1))  # no feasible point reaches this bound
        self.reductions = reductions
        self.hopeless = False  # infeasible or unbounded
        self.work_limit = self.watched_work = 0
        self.watch = Watch()

    def uses(self, reduction: cython.int) -> cython.bint:
        return self.reductions & reduction != 0

    def can_go_on(self) -> cython.bint:
        self.watch.count(WATCH_WEIGHT * (self.matrix.work - self.watched_work))
        self.watched_work = self.matrix.work
        return not self.hopeless and self.matrix.work <= self.work_limit

    def size(self) -> cython.int:
        return self.rows.remaining + self.columns.remaining

    def check_violation(self, violation: cython.double, size: cython.double) -> cython.void:
        if violation > NEGLIGIBLE + ROUNDING * abs(size):
            self.hopeless = True

    def measure_row(self, i: cython.int) -> cython.void:
        self.activity.measure(i)
        self.rows.changes[i] = 0
        self.matrix.work += self.rows.count[i]

    def never_stops(self, j: cython.int, side: cython.int) -> cython.bint:
        """Is column j without a bound on this side, or as good as?"""
        bounds = self.columns.upper if side > 0 else self.columns.lower
        return abs(bounds[j]) == INF or self.loose[slot(j, side)]

    def set_bounds(
        self, lines: Lines, line: cython.int, lower: cython.double, upper: cython.double
    ) -> cython.void:
        opens: cython.bint = lower == -INF < lines.lower[line] or upper == INF > lines.upper[line]
        lines.lower[line], lines.upper[line] = lower, upper
        lines.touch(line)
        if lines is self.columns:
            self.moved[line] = True
            self.loose[slot(line, -1)] = self.loose[slot(line, 1)] = False
        elif opens:  # its columns have lost a lock
            lines.urgent.push(line)
            for k in range(lines.start[line], lines.start[line] + lines.count[line]):
                self.columns.touch(lines.index[k])
            self.matrix.work += lines.count[line]

    def drop_bound(self, lines: Lines, line: cython.int, side: cython.int) -> cython.void:
        """Drop a bound that the rest of the LP implies. Postsolve has nothing to undo."""
        if side > 0:
            self.set_bounds(lines, line, lines.lower[line], INF)
        else:
            self.set_bounds(lines, line, -INF, lines.upper[line])

    def announce_bounds(self, j: cython.int) -> cython.void:
        """Put off until column j is examined, as the bounds of a long column may move many times."""
        if self.moved[j]:
            self.moved[j] = False
            for k in range(self.columns.start[j], self.columns.start[j] + self.columns.count[j]):
                self.rows.touch(self.columns.index[k])
