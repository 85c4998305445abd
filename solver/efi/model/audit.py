"""How far a point x and duals y are from an optimum, in measures that no large number can shrink.

Each column and each row is a line, with a level (x, or A x), two bounds, and a price (cost - A'y, or y).

    primal = max  violation * leverage / (1 + |bound|)
    dual   = max  |price| / (1 + |cost|)                   over the lines that are off the price's bound
    gap    = sum  |price| * |level - the price's bound|  / (1 + |cost'x|)

The sum is cost'x less the dual objective, with no term allowed to cancel another, so it bounds the error in
the objective. A price may be a little off zero by rounding, or where there is no bound; the line's reach then
stands in for the distance. Sums are taken to 30 digits, with the tails of x and y if they are known.

Leverage is what big M does: a share that is 1e-10 too large ships 100 units if M is 1e12.

No double can meet a row more closely than the rounding of its terms, so that much is forgiven, but only for
terms of a size that the LP calls for. A point that lies far out for no reason gains nothing by it.
"""

import cython
import numpy as np

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.model import sums
from efi.model.arrays import Arrays, Floats
from efi.model.magnitudes import tiny_entries
from efi.model.solution import Tails

if not cython.compiled:
    from efi.kernel.uncompiled import INFINITY, floor

EPSILON = cython.declare(cython.double, tolerances.EPSILON)
LONG_ROUNDING = cython.declare(cython.double, tolerances.LONG_ROUNDING)
ROUNDING = cython.declare(cython.double, tolerances.ROUNDING)
MOST_ROUNDING = cython.declare(cython.double, tolerances.MOST_ROUNDING)
HARMLESS_LEVERAGE = cython.declare(cython.double, tolerances.HARMLESS_LEVERAGE)
FAINTEST_GAIN = cython.declare(cython.double, tolerances.FAINTEST_GAIN)
TINY_ENTRY = cython.declare(cython.double, tolerances.TINY_ENTRY)
WIDE_RANGE = cython.declare(cython.double, tolerances.WIDE_RANGE)
LEVERAGE_LINKS = 3  # the longest chain of rows that leverage is followed through


class Audit:
    """Lines are the columns and then the rows. The two units stand for the 1 beside a bound and a cost.

    `primal` and `dual` are the largest of `level_errors` and `price_errors`.
    """

    def __init__(
        self, lp: Arrays, x: Floats, duals: Floats, tails: Tails | None, level_unit: float, price_unit: float
    ) -> None:
        self.arena = arena = Arena()
        self.rows, self.columns = lp.rows, lp.columns
        self.level_unit, self.price_unit = level_unit, price_unit
        tailless = Tails(np.zeros(lp.columns), np.zeros(lp.rows), widened=False)
        x_tail, dual_tail, self.widened, faultless = tails or tailless
        self.noise = FAINTEST_GAIN if faultless else 0.0
        self.activity, activity_tail, activity_size = sums.long_activities(lp, x, x_tail)
        self.reduced_costs, _, price_size = sums.long_reduced_costs(lp, lp.cost, duals, dual_tail)
        self.objective, self.objective_tail, _ = sums.long_dot(lp.cost, x, x_tail)

        self.start, self.row = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row)
        self.value, self.cost = arena.borrow_doubles(lp.value), arena.borrow_doubles(lp.cost)
        self.level, self.tail = self._by_line(x, self.activity), self._by_line(x_tail, activity_tail)
        self.lower = self._by_line(lp.col_lower, lp.row_lower)
        self.upper = self._by_line(lp.col_upper, lp.row_upper)
        self.price = self._by_line(self.reduced_costs, duals)
        self.size = self._by_line(np.abs(x), activity_size)
        self.price_size = self._by_line(price_size, np.abs(duals))
        lines: cython.int = self.columns + self.rows
        self.largest, self.least = arena.doubles(lines), arena.doubles(lines)
        self.typical, self.leverage = arena.doubles(lines), arena.doubles(lines)
        self.weight, self.passed = arena.doubles(lines), arena.flags(lines)
        self.level_errors, self.price_errors = np.zeros(lines), np.zeros(lines)
        self.primal = self.dual = self.gap = 0.0

        drift = arena.doubles(lines)
        if tails:  # the user gets x without them, so what they add to a row or the objective is an error
            drift = self._by_line(np.zeros(lp.columns), sums.activities(lp, x_tail)[0])
            self.gap = abs(sums.dot(lp.cost, x_tail))
        least = self._weigh_lines()
        residue = tiny_entries(lp) if least < TINY_ENTRY else None
        self._find_typical_entries(arena.borrow_doubles(lp.value if residue is None else lp.value * ~residue))
        may_harm: cython.bint = self._find_leverage() > HARMLESS_LEVERAGE * min(least, 1.0)
        for _ in range(LEVERAGE_LINKS if may_harm else 0):
            if not self._spread_leverage():
                break
        self.called_for = self._size_called_for()
        level_error = arena.borrow_doubles(self.level_errors)
        self._add_lines(drift, level_error, arena.borrow_doubles(self.price_errors))
        self.gap /= self.level_unit * self.price_unit + abs(self.objective)
        self.arena = None  # type: ignore[assignment]  # an audit outlives the need for its tables

    def _by_line(self, of_columns: Floats, of_rows: Floats) -> cython.p_double:
        return self.arena.borrow_doubles(np.concatenate((of_columns, of_rows)))

    def _add_lines(
        self, drift: cython.p_double, level_error: cython.p_double, price_error: cython.p_double
    ) -> None:
        for line in range(self.columns + self.rows):
            if self.size[line] + self.price_size[line] + abs(self.tail[line] + self.price[line]) < INFINITY:
                level_error[line] = self._add_level(line, drift[line])
                price_error[line] = self._add_price(line)
            else:
                level_error[line] = price_error[line] = INFINITY
            self.primal, self.dual = max(self.primal, level_error[line]), max(self.dual, price_error[line])

    def _weigh_lines(self) -> cython.double:
        """The weight that makes each price relative, and each row's extreme entries. Return the least."""
        start, row, value, first = self.start, self.row, self.value, self.columns
        largest, least, weight = self.largest, self.least, self.weight
        for i in range(first, first + self.rows):
            least[i] = INFINITY
        for j in range(self.columns):
            weight[j] = share = 1.0 / (self.price_unit + abs(self.cost[j]))
            for k in range(start[j], start[j + 1]):
                i, entry = first + row[k], abs(value[k])
                largest[i], least[i] = max(largest[i], entry), min(least[i], entry)
                weight[i] = max(weight[i], entry * share)
        least_of_all: cython.double = INFINITY
        for i in range(first, first + self.rows):
            least_of_all, weight[i] = min(least_of_all, least[i]), weight[i] or 1.0 / self.price_unit
        return least_of_all

    def _find_typical_entries(self, value: cython.p_double) -> None:
        """Of each row: the mean of those of its entries that are not zero in `value`, weighted by x."""
        start, row, x, first = self.start, self.row, self.size, self.columns
        typical, amount = self.typical, self.arena.doubles(self.rows)
        for j in range(self.columns):
            for k in range(start[j], start[j + 1] if x[j] else 0):
                typical[first + row[k]] += abs(value[k]) * x[j]
                amount[row[k]] += x[j] * (value[k] != 0.0)
        for i in range(first, first + self.rows):
            typical[i] = typical[i] / amount[i - first] if typical[i] > 0.0 else self.largest[i]

    def _find_leverage(self) -> cython.double:
        """A unit of a column is worth entry / typical units of the others in a row. Return the most."""
        start, row, value, typical, first = self.start, self.row, self.value, self.typical, self.columns
        most: cython.double = 1.0
        for j in range(self.columns):
            worth: cython.double = 1.0
            for k in range(start[j], start[j + 1] if self.size[j] else 0):
                worth = max(worth, abs(value[k]) / typical[first + row[k]])
            self.leverage[j], most = worth, max(most, worth)
        return most

    def _reach(self, line: cython.int) -> cython.double:
        """How far a line can be expected to move."""
        if line >= self.columns:
            return max(self.level_unit * self.typical[line], self.size[line])
        room: cython.double = INFINITY
        for k in range(self.start[line], self.start[line + 1]):
            room = min(room, self.size[self.columns + self.row[k]] / abs(self.value[k]))
        return max(self.level_unit, self.size[line], room if room < INFINITY else 0.0)

    def _spread_leverage(self) -> cython.bint:
        """From columns to their rows, and a harmful one on through tight rows. Return whether it went on."""
        start, row, value, first = self.start, self.row, self.value, self.columns
        leverage, typical = self.leverage, self.typical
        for j in range(self.columns):
            for k in range(start[j], start[j + 1]):
                i = first + row[k]
                entry: cython.double = max(abs(value[k]), typical[i])
                if leverage[j] > leverage[i] * entry:
                    leverage[i] = leverage[j] / entry
        passes_on: cython.bint = False
        for i in range(first, first + self.rows):
            slack: cython.double = min(self.level[i] - self.lower[i], self.upper[i] - self.level[i])
            self.passed[i] = (
                leverage[i] * typical[i] > HARMLESS_LEVERAGE and slack <= MOST_ROUNDING * self.size[i]
            )
            passes_on |= self.passed[i]
        for j in range(self.columns if passes_on else 0):
            for k in range(start[j], start[j + 1]):
                i = first + row[k]
                if self.passed[i]:
                    leverage[j] = max(leverage[j], leverage[i] * min(abs(value[k]), typical[i]))
        return passes_on

    def _size_called_for(self) -> cython.double:
        """The largest of the objective, the bounds that keep a line from zero, and those with a price."""
        size: cython.double = max(self.level_unit, abs(self.objective) / self.price_unit)
        for line in range(self.columns + self.rows):
            size = max(size, self.lower[line], -self.upper[line])
            if (abs(self.price[line]) - ROUNDING * self.price_size[line]) * self.weight[line] > FAINTEST_GAIN:
                size = max(size, abs(self.level[line]))
        return size

    def _rounding(self, line: cython.int) -> cython.double:
        most = MOST_ROUNDING * self.called_for * max(self.largest[line], 1.0)
        return min(ROUNDING * self.size[line], most)

    def _free_run(self, j: cython.int) -> cython.double:
        """How far the column alone can follow its price before a row stops it. Zero if none ever does."""
        run: cython.double = INFINITY
        for k in range(self.start[j], self.start[j + 1]):
            i = self.columns + self.row[k]
            rises: cython.bint = (self.value[k] > 0.0) == (self.price[j] < 0.0)
            room = self.upper[i] - self.level[i] if rises else self.level[i] - self.lower[i]
            run = min(run, room / abs(self.value[k]))
        return run if run < INFINITY else 0.0

    def _add_level(self, line: cython.int, drift: cython.double) -> cython.double:
        """Add to the gap, and return the error of the level."""
        level, tail, lower, upper = self.level[line], self.tail[line], self.lower[line], self.upper[line]
        below, above = (lower - level) - tail, (level - upper) + tail
        rounded = max(below + drift, above - drift)
        if max(below, above, rounded) <= 0.0:
            return 0.0
        bound: cython.double = lower if below > above else upper
        # A bound that is itself rounded may have been moved by its last place, whatever the leverage.
        noise = 2 * EPSILON if self.widened and bound != floor(bound) else LONG_ROUNDING
        violation = max(below, above) - noise * self.size[line]
        if violation > 0.0 and line < self.columns:  # what it could cost to put the column back
            self.gap += violation * self.price_size[line]
        felt = max(violation * max(self.leverage[line] / HARMLESS_LEVERAGE, 1.0), rounded)
        error = max(felt - self._rounding(line), 0.0) / (self.level_unit + abs(bound))
        # Huge entries must not hide the part that the ordinary ones play in the same row.
        ordinary: cython.double = max(self.least[line], 1.0)
        if self.largest[line] >= WIDE_RANGE * ordinary and not self.widened:
            return max(error, violation / (HARMLESS_LEVERAGE * ordinary * self.level_unit))
        return error

    def _add_price(self, line: cython.int) -> cython.double:
        """Add to the gap, and return the error of the price."""
        price: cython.double = abs(self.price[line])
        if price <= LONG_ROUNDING * self.price_size[line]:
            return 0.0
        level, tail, lower, upper = self.level[line], self.tail[line], self.lower[line], self.upper[line]
        slack = (level - lower) + tail if self.price[line] > 0.0 else (upper - level) - tail
        if self.widened:  # the bounds are where the point has put them
            slack = max(slack, 0.0)
        distance: cython.double = abs(slack) - LONG_ROUNDING * self.size[line]
        if distance <= 0.0:
            return 0.0
        wrong = (price - ROUNDING * self.price_size[line]) * self.weight[line]
        if wrong <= self.noise:
            distance = distance if distance <= self.size[line] else min(distance, self._reach(line))
        elif distance == INFINITY:
            distance = max(self._reach(line), self._free_run(line) if line < self.columns else 0.0)
        self.gap += price * distance
        return max(min(wrong, (slack - self._rounding(line)) / (self.level_unit + abs(level))), 0.0)
