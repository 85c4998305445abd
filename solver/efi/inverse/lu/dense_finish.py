"""The last steps of an elimination, once the live matrix is too full for sparse bookkeeping to pay.

Column by column: apply all earlier steps to it, then pivot on its largest live entry.
A column with no usable entry depends on the others, and is left without a step.
"""

import cython

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.factors import LUFactors
from efi.kernel import tolerances
from efi.kernel.arena import Arena
from efi.kernel.watch import Watch

NEGLIGIBLE = cython.declare(cython.double, tolerances.NEGLIGIBLE)
SINGULAR_PIVOT = cython.declare(cython.double, tolerances.SINGULAR_PIVOT)


class DenseFinish:
    """block[j * order + i] is the entry of row rows[i] and column columns[j]."""

    def __init__(self, size: cython.int) -> None:
        self.arena = Arena()
        self.capacity = 0
        self.block = self.arena.doubles(0)
        self.rows, self.columns = self.arena.ints(size), self.arena.ints(size)
        self.place = self.arena.ints(size)

    def eliminate(self, active: ActiveMatrix, lu: LUFactors, watch: Watch) -> cython.int:
        self._gather(active, lu)
        n = self.order
        rank: cython.int = 0
        for j in range(n):
            if rank < j:  # close the gap that dependent columns left
                self.columns[rank] = self.columns[j]
                for i in range(n):
                    self.block[rank * n + i] = self.block[j * n + i]
            work = self._apply_steps(rank, rank)
            lu.work += work
            watch.count(work)
            rank += self._pivot(rank)
        for k in range(rank):
            self._record(k, rank, lu)
        lu.work += 4.0 * n * n
        return 0

    def _gather(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        n = self.order = active.remaining
        needed = cython.cast(cython.Py_ssize_t, n) * n
        if needed > self.capacity:
            self.block = self.arena.resize_doubles(self.block, needed)
            self.capacity = needed
        block = self.block
        for cell in range(needed):
            block[cell] = 0.0
        count = 0
        for row in range(active.size):
            if lu.step_of_row[row] < 0:
                self.rows[count], self.place[row] = row, count
                count += 1
        count = 0
        for length in range(n + 1):  # short columns first, which keeps some zeros
            column = active.columns_by_count.next[active.size + length]
            while column < active.size:
                self.columns[count] = column
                for k in range(active.columns.start[column], active.columns.end[column]):
                    block[count * n + self.place[active.columns.index[k]]] = active.columns.value[k]
                count += 1
                column = active.columns_by_count.next[column]
        return 0

    def _apply_steps(self, j: cython.int, steps: cython.int) -> cython.double:
        """Four steps at a time, so that the column is read and written a quarter as often."""
        a = self.block
        n: cython.Py_ssize_t = self.order
        target = j * n
        work = 0.0
        k = 0
        while k + 4 <= steps:
            c0, c1, c2, c3 = k * n, (k + 1) * n, (k + 2) * n, (k + 3) * n
            u0 = a[target + k]
            u1 = a[target + k + 1] - u0 * a[c0 + k + 1]
            u2 = a[target + k + 2] - u0 * a[c0 + k + 2] - u1 * a[c1 + k + 2]
            u3 = a[target + k + 3] - u0 * a[c0 + k + 3] - u1 * a[c1 + k + 3] - u2 * a[c2 + k + 3]
            a[target + k + 1], a[target + k + 2], a[target + k + 3] = u1, u2, u3
            k += 4
            if u0 != 0.0 or u1 != 0.0 or u2 != 0.0 or u3 != 0.0:
                for i in range(k, n):
                    a[target + i] -= (u0 * a[c0 + i] + u1 * a[c1 + i]) + (u2 * a[c2 + i] + u3 * a[c3 + i])
                work += n - k
        while k < steps:
            u0 = a[target + k]
            for i in range(k + 1, n):
                a[target + i] -= u0 * a[k * n + i]
            k += 1
        return work

    def _pivot(self, j: cython.int) -> cython.bint:
        a, n = self.block, self.order
        best = j
        for i in range(j + 1, n):
            if abs(a[j * n + i]) > abs(a[j * n + best]):
                best = i
        pivot = a[j * n + best]
        if not abs(pivot) >= SINGULAR_PIVOT:
            return False
        if best != j:
            self.rows[j], self.rows[best] = self.rows[best], self.rows[j]
            for c in range(n):
                a[c * n + j], a[c * n + best] = a[c * n + best], a[c * n + j]
        for i in range(j + 1, n):
            a[j * n + i] /= pivot
        return True

    def _record(self, k: cython.int, rank: cython.int, lu: LUFactors) -> cython.int:
        end: cython.int
        a, n = self.block, self.order
        step = lu.add_step(self.rows[k], self.columns[k], a[k * n + k], n - k, n - k)
        index, value, end = lu.lower.index, lu.lower.value, lu.lower.start[step]
        for i in range(k + 1, n):
            index[end], value[end] = self.rows[i], a[k * n + i]
            end += abs(a[k * n + i]) >= NEGLIGIBLE
        lu.lower.close(step, end)
        index, value, end = lu.upper.index, lu.upper.value, lu.upper.start[step]
        for j in range(k + 1, rank):
            index[end], value[end] = self.columns[j], a[j * n + k]
            end += abs(a[j * n + k]) >= NEGLIGIBLE
        lu.upper.close(step, end)
        return 0
