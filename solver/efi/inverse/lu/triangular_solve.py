"""Hyper-sparse triangular solves, whose cost follows the nonzeros that they touch.

    for each step s with x[s] != 0, in order:    x[s] *= scale[s];    x -= x[s] * line s

The factors are numbered by steps, so the next step to take is the next nonzero of x. One bit marks
each nonzero, and one instruction finds the next among 64. That replaces the depth-first search of
Gilbert and Peierls, and passes over whatever cancels. Once marking has cost as much as looking at
every place would, the rest of the solve does that; and it does so early where the last solves were dense.
"""

import cython

from efi.inverse.lu.triangular_factor import TriangularFactor
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.sparse_store import SparseStore
from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.kernel.uncompiled import bits_above, bits_below, highest_bit, kept_if, lowest_bit, set_bit

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
MARKING_BUDGET = cython.declare(cython.int, 1)  # of an ascent: entries touched, for each place
STEP_WORK = cython.declare(cython.int, 6)  # a step costs as much as so many entries
FLAT_ENTRY_WORK = cython.declare(cython.double, 0.6)  # an entry in a loop that has no branches
# The share of a dense descent's work that marks may take first, if such solves are usually dense.
HASTE = cython.declare(cython.double, 0.1)
LATEST_SHARE = cython.declare(cython.double, 0.1)  # of the last solve, in what is usual


class TriangularSolve:
    """A solve is load, ascend, descend. Steps from `size` up to `length` belong to updates."""

    def __init__(self, size: cython.int, extra: cython.int) -> None:
        self.arena = Arena()
        self.size = self.length = size
        self.x = self.arena.doubles(size + extra)
        self.marks = self.arena.bits(size + extra)
        self.trail = self.arena.ints(size + extra)  # the steps that a descent has taken by marks
        self.work = self.late_work = 0

    def load(self, vector: Vector, step_of: cython.p_int) -> None:
        """Move the vector's entries into x, leaving it empty."""
        x, marks, index, value = self.x, self.marks, vector.index, vector.value
        for k in range(vector.count):
            i = index[k]
            x[step_of[i]], value[i] = value[i], 0.0
            set_bit(marks, step_of[i])
        self.work = 2 * vector.count + self.length // 32
        self.late_work = vector.count = 0
        self.dense = False

    def ascend(
        self, lines: SparseStore, wanted: cython.p_ulonglong, scale: cython.p_double, scaled: cython.bint
    ) -> None:
        """Take the wanted steps from first to last; the others must change nothing."""
        x, marks = self.x, self.marks
        start, end, index, value = lines.start, lines.end, lines.index, lines.value
        work, budget = self.work, MARKING_BUDGET * self.length
        dense: cython.bint = False
        for word in range((self.length + 63) >> 6):
            pending = wanted[word] if dense else marks[word] & wanted[word]
            while pending:
                bit = lowest_bit(pending)
                step = 64 * word + bit
                pending = bits_above(pending, bit)
                factor = x[step] * scale[step] if scaled else x[step]
                if abs(factor) <= NEGLIGIBLE:
                    x[step] = 0.0
                    continue
                x[step] = factor
                first, last = start[step], end[step]
                work += last - first + STEP_WORK
                if dense:
                    for k in range(first, last):
                        x[index[k]] -= factor * value[k]
                else:
                    for k in range(first, last):
                        x[index[k]] -= factor * value[k]
                        set_bit(marks, index[k])
                    dense = work > budget
                    pending = bits_above(wanted[word] if dense else marks[word] & wanted[word], bit)
        self.work, self.dense = work, dense

    def descend(
        self,
        factor: TriangularFactor,
        scale: cython.p_double,
        name: cython.p_int,
        step_of: cython.p_int,
        result: Vector,
    ) -> None:
        """Take the steps from last to first, and move scale[s] x[s] to result[name[s]].

        `step_of` is the inverse of `name`. A step whose name is negative has no place in the result.
        """
        budget = FLAT_ENTRY_WORK * factor.lines.used + self.size
        if result.usual_count * (STEP_WORK + factor.lines.used / (1.0 + self.length)) > budget:
            budget *= HASTE
        steps = self.length
        if not self.dense:
            steps = self._descend_by_marks(factor.lines, scale, name, result, budget)
        if steps:
            self._descend_densely(factor, steps)
            self._gather(scale, step_of, result)
        else:
            x, trail = self.x, self.trail
            for k in range(self.taken):
                x[trail[k]] = 0.0
        result.usual_count += LATEST_SHARE * (result.count - result.usual_count)

    def _descend_by_marks(
        self,
        lines: SparseStore,
        scale: cython.p_double,
        name: cython.p_int,
        result: Vector,
        budget: cython.double,
    ) -> cython.int:
        """Return the number of steps left when the budget ran out."""
        x, marks, trail = self.x, self.marks, self.trail
        start, end, index, value = lines.start, lines.end, lines.index, lines.value
        result_index, result_value = result.index, result.value
        work: cython.longlong = 0
        late_work: cython.longlong = 0
        limit = cython.cast(cython.longlong, budget)
        count: cython.int = 0
        taken: cython.int = 0
        left: cython.int = 0
        word = (self.length - 1) >> 6
        while word >= 0:
            if not marks[word]:
                word -= 1
                continue
            bit = highest_bit(marks[word])
            step = 64 * word + bit
            if work > limit:
                left = step + 1
                break
            marks[word] = bits_below(marks[word], bit)
            factor = x[step]
            trail[taken] = step
            taken += 1
            if abs(factor * scale[step]) > NEGLIGIBLE:
                if name[step] >= 0:
                    result_index[count], result_value[name[step]] = name[step], factor * scale[step]
                    count += 1
                first, last = start[step], end[step]
                for k in range(first, last):
                    x[index[k]] -= factor * value[k]
                    set_bit(marks, index[k])
                work += last - first + STEP_WORK
                late_work += last - first + STEP_WORK if step >= self.size else 0
        result.count, self.taken = count, taken
        self.work += work
        self.late_work = late_work
        return left

    def _descend_densely(self, factor: TriangularFactor, steps: cython.int) -> None:
        late_work = factor.take_long_steps(self.x, steps, self.size)
        self.late_work += late_work
        self.work += late_work + factor.take_long_steps(self.x, min(steps, self.size), factor.short_steps)
        entries = factor.take_short_steps(self.x, min(steps, factor.short_steps))
        self.work += cython.cast(cython.longlong, FLAT_ENTRY_WORK * entries) + self.size

    def _gather(self, scale: cython.p_double, step_of: cython.p_int, result: Vector) -> None:
        """In the result's own order, so that whoever reads it goes through memory in order too."""
        x, marks, index, value = self.x, self.marks, result.index, result.value
        count: cython.Py_ssize_t = 0
        negligible: cython.double = NEGLIGIBLE
        i: cython.Py_ssize_t
        for i in range(self.size):
            entry = x[step_of[i]] * scale[step_of[i]]
            counts: cython.bint = abs(entry) > negligible
            index[count], value[i] = i, kept_if(counts, entry)
            count += counts
        result.count = count
        for step in range(self.length):
            x[step] = 0.0
        for word in range((self.length + 63) >> 6):
            marks[word] = 0

    def pack(self, scale: cython.p_double, index: cython.p_int, value: cython.p_double) -> cython.int:
        """List the nonzeros of x between the two sweeps, leaving out steps whose scale is zero."""
        x = self.x
        count: cython.int = 0
        if self.dense:
            for step in range(self.length):
                index[count], value[count] = step, x[step]
                count += (abs(x[step]) > NEGLIGIBLE) & (scale[step] != 0.0)
            return count
        for word in range((self.length + 63) >> 6):
            pending = self.marks[word]
            while pending:
                step = 64 * word + lowest_bit(pending)
                pending &= pending - 1
                index[count], value[count] = step, x[step]
                count += (abs(x[step]) > NEGLIGIBLE) & (scale[step] != 0.0)
        return count
