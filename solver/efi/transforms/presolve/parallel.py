"""Parallel rows and columns, found by hashing a number that does not change when a line is scaled.

A row that is a multiple of another gives it its bounds. If column j is `ratio` times column k, then

    z_j = ratio * z_k + gap,   where gap = c_j - ratio * c_k.

With no gap the two merge. Otherwise a missing bound on x_k sets the sign of z_k, and this may set the
sign of z_j and so fix x_j.
"""

import cython

from efi.kernel.arena import Arena
from efi.transforms.presolve.lines import Lines
from efi.transforms.presolve.working_lp import WorkingLP

if not cython.compiled:
    from efi.transforms.presolve.columns import fix_column
    from efi.transforms.presolve.integers import is_whole
    from efi.transforms.presolve.lines import net, sign
    from efi.transforms.presolve.merging import merge_column
    from efi.transforms.presolve.singleton_rows import move_bounds

KEYS = cython.declare(cython.double, 2.0**29)
# A line meets only the latest lines of its bucket, so a crowd of parallel columns is not met pair by pair.
MAX_COMPARISONS = cython.declare(cython.int, 8)


class ParallelSearch:
    def __init__(self, lp: WorkingLP) -> None:
        self.arena = arena = Arena()
        self.lp = lp
        size = max(lp.rows.size, lp.columns.size)
        self.scattered = arena.doubles(size)
        self.key = arena.ints(size)
        self.latest = arena.ints(size)  # the last line put in each bucket
        self.earlier = arena.ints(size)  # the line put in the same bucket before this one
        self.weight = arena.doubles(size + 1)
        state: cython.longlong = 1
        for k in range(size + 1):  # Lehmer's generator
            state = state * 48271 % 2147483647
            self.weight[k] = 1.0 + state / 2147483647.0

    def reduce(self, lines: Lines) -> cython.int:
        buckets = lines.remaining
        for bucket in range(buckets):
            self.latest[bucket] = -1
        for line in range(lines.size):
            if lines.count[line] == 0:
                continue
            self.key[line] = self._key(lines, line)
            bucket = self.key[line] % buckets
            other = self.latest[bucket]
            for _ in range(MAX_COMPARISONS):
                if other < 0 or not lines.alive[line]:
                    break
                ratio = self._ratio(lines, line, other) if self.key[other] == self.key[line] else 0.0
                if ratio != 0 and lines is self.lp.rows:
                    move_bounds(self.lp, line, lines, other, ratio)
                elif ratio != 0:
                    _reduce_columns(self.lp, line, other, ratio)
                other = self.earlier[other]
            if lines.alive[line]:
                self.earlier[line] = self.latest[bucket]
                self.latest[bucket] = line
        self.lp.matrix.work += self.lp.matrix.nonzeros
        return 0

    def _key(self, lines: Lines, line: cython.int) -> cython.int:
        index, value, weight = lines.index, lines.value, self.weight
        signed_sum = 0.0
        absolute_sum: cython.double = 0.0
        for k in range(lines.start[line], lines.start[line] + lines.count[line]):
            signed_sum += weight[index[k]] * value[k]
            absolute_sum += weight[index[k] + 1] * abs(value[k])
        shape: cython.double = abs(signed_sum) / absolute_sum
        return cython.cast(cython.int, KEYS * shape) if shape <= 2 else 0

    def _ratio(self, lines: Lines, line: cython.int, other: cython.int) -> cython.double:
        """The multiple that a line is of the other, or zero."""
        count, first, other_first = lines.count[line], lines.start[line], lines.start[other]
        if lines.count[other] != count:
            return 0.0
        index, value, scattered = lines.index, lines.value, self.scattered
        for k in range(other_first, other_first + count):
            scattered[index[k]] = value[k]
        ratio = value[first] / scattered[index[first]] if scattered[index[first]] != 0 else 0.0
        for k in range(first, first + count):
            if net(value[k], -ratio * scattered[index[k]]) != 0:
                ratio = 0.0
                break
        for k in range(other_first, other_first + count):
            scattered[index[k]] = 0.0
        return ratio


def _reduce_columns(lp: WorkingLP, j: cython.int, other: cython.int, ratio: cython.double) -> cython.int:
    is_continuous: cython.bint = not (lp.integer[j] or lp.integer[other])
    if (
        is_continuous
        and net(lp.cost[j], -ratio * lp.cost[other]) == 0
        and _can_merge(lp.columns, j, other, ratio)
    ):
        return merge_column(lp, j, lp.columns, other, ratio)
    for side in range(-1, 2, 2):
        if _is_dominated(lp, j, other, ratio, side):
            return fix_column(lp, j, side)
        if _is_dominated(lp, other, j, 1 / ratio, side):
            return fix_column(lp, other, side)
    return 0


def _can_merge(columns: Lines, j: cython.int, other: cython.int, ratio: cython.double) -> cython.bint:
    """A free sum may end nonbasic at zero. Its parts must then have places to rest that add up to zero."""
    resting = 0.0
    for side in range(-1, 2, 2):
        if not columns.is_open(other, side) and not columns.is_open(j, side * sign(ratio)):
            return True
        if not columns.is_open(other, side):
            resting += columns.bound(other, side)
        if not columns.is_open(j, side):
            resting += ratio * columns.bound(j, side)
    one_sided: cython.bint = columns.is_open(j, -1) or columns.is_open(j, 1)
    return resting == 0 and one_sided and (columns.is_open(other, -1) or columns.is_open(other, 1))


def _is_dominated(
    lp: WorkingLP, j: cython.int, other: cython.int, ratio: cython.double, side: cython.int
) -> cython.bint:
    """Can x_j go to this bound at no cost, with the other column making up for it?"""
    if lp.integer[other] and not (lp.integer[j] and is_whole(ratio)):
        return False
    gap = net(lp.cost[j], -ratio * lp.cost[other])
    return side * gap <= 0 and not lp.columns.is_open(j, side) and lp.never_stops(other, -side * sign(ratio))
