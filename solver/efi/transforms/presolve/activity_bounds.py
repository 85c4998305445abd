"""The least and greatest values of each line's sum a'v over a box lower <= v <= upper.

They imply bounds on its variables: if a'v <= limit and a_j > 0, then

    v_j <= (limit - least value of the other terms) / a_j.

Infinite terms are counted apart, so that a sum with just one still bounds the variable of that term.
"""

import cython

from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.transforms.presolve.lines import Lines

if not cython.compiled:
    from efi.transforms.presolve.lines import INF, allowance, net, sign

CANCELLATION = cython.declare(cython.double, tolerances.PRESOLVE_CANCELLATION)


def slot(line: cython.Py_ssize_t, side: cython.int) -> cython.Py_ssize_t:
    """The place of one side in an array that has two places for each line."""
    return 2 * line + (side > 0)


class ActivityBounds:
    """The owner points `lower` and `upper` at the box, and measures a line again after any change."""

    def __init__(self, lines: Lines, variables: cython.int) -> None:
        self.arena = arena = Arena()
        self.lines = lines
        self.lower: cython.p_double
        self.upper: cython.p_double
        self.total = arena.doubles(slot(lines.size, -1))
        self.magnitude = arena.doubles(slot(lines.size, -1))
        self.infinite = arena.ints(slot(lines.size, -1))
        self.found = arena.ints(variables)

    def measure(self, line: cython.int) -> cython.void:
        index, value, lower, upper, infinity = self.lines.index, self.lines.value, self.lower, self.upper, INF
        least = greatest = 0.0
        least_size: cython.double = 0.0
        greatest_size: cython.double = 0.0
        below = above = 0
        for k in range(self.lines.start[line], self.lines.start[line] + self.lines.count[line]):
            at_lower, at_upper = value[k] * lower[index[k]], value[k] * upper[index[k]]
            low, high = min(at_lower, at_upper), max(at_lower, at_upper)
            if low > -infinity:
                least += low
                least_size += abs(low)
            else:
                below += 1
            if high < infinity:
                greatest += high
                greatest_size += abs(high)
            else:
                above += 1
            if below > 1 and above > 1:  # nothing can follow from this line
                break
        s = slot(line, -1)
        self.total[s], self.magnitude[s], self.infinite[s] = least, least_size, below
        self.total[s + 1], self.magnitude[s + 1], self.infinite[s + 1] = greatest, greatest_size, above

    def extreme(self, line: cython.int, side: cython.int) -> cython.double:
        s = slot(line, side)
        return side * INF if self.infinite[s] else self.total[s]

    def size(self, line: cython.int, side: cython.int) -> cython.double:
        """The sum of the absolute terms of an extreme, which sets its rounding error."""
        return self.magnitude[slot(line, side)]

    def find_bounded(self, line: cython.int, side: cython.int, limit: cython.double) -> cython.int:
        """List in `found` the entries whose variables this limit stops at their own bounds or sooner."""
        s = slot(line, -side)
        if abs(limit) == INF or self.infinite[s] > 1:
            return 0
        index, value, lower, upper = self.lines.index, self.lines.value, self.lower, self.upper
        first, last = self.lines.start[line], self.lines.start[line] + self.lines.count[line]
        if self.infinite[s]:
            for k in range(first, last):
                if abs(lower[index[k]] if side * value[k] > 0 else upper[index[k]]) == INF:
                    self.found[0] = k
                    return 1
        spare = side * (limit - self.total[s]) - allowance(self.magnitude[s] + abs(limit))
        found, count = self.found, 0
        for k in range(first, last):
            if abs(value[k]) * (upper[index[k]] - lower[index[k]]) >= spare:
                found[count] = k
                count += 1
        return count

    def implied_bound(
        self, line: cython.int, side: cython.int, limit: cython.double, j: cython.int, a: cython.double
    ) -> cython.double:
        """What a limit on this side of the sum implies for v_j, on the side `side * sign(a)`."""
        toward = side * sign(a)
        s = slot(line, -side)
        term = a * (self.lower[j] if toward > 0 else self.upper[j])
        if abs(term) == INF:
            others = self.total[s]
            known: cython.bint = self.infinite[s] == 1
        else:
            others = self.total[s] - term
            known = self.infinite[s] == 0 and abs(term) <= CANCELLATION * (abs(a) + abs(others))
        return net(limit, -others) / a if known else toward * INF
