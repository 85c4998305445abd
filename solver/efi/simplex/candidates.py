"""The greatest of many merits, when an iteration changes few of them.

Invariant: every merit above the cutoff is on the shortlist. So while the shortlist holds any merit at
or above the cutoff, its best is the best of all. A list of about sqrt(n) entries balances reading it
at each iteration against rebuilding it when it runs out.
"""

import cython

from efi.kernel.arena import Arena

if not cython.compiled:
    from efi.kernel.uncompiled import sqrt

SAMPLE_RANK = cython.declare(cython.int, 6)


class Candidates:
    """The owner writes `merit`, zero for no candidate, and then calls review or rebuild."""

    def __init__(self, size: cython.int) -> None:
        self.arena = Arena()
        self.size = size
        self.merit = self.arena.doubles(size)
        self.shortlist = self.arena.ints(size + 1)
        self.listed = self.arena.flags(size)
        self.top = self.arena.doubles(SAMPLE_RANK)
        self.target = self.limit = 32 + cython.cast(cython.int, sqrt(size))
        self.count, self.cutoff = 0, 0.0

    def review(self, index: cython.p_int, count: cython.int) -> None:
        merit, listed, shortlist, cutoff = self.merit, self.listed, self.shortlist, self.cutoff
        length: cython.int = self.count
        for k in range(count):
            i = index[k]
            joins: cython.int = (merit[i] > cutoff) & (listed[i] == 0)
            shortlist[length] = i
            listed[i] |= joins
            length += joins
        self.count = length

    def review_one(self, i: cython.int) -> None:
        if self.merit[i] > self.cutoff and not self.listed[i]:
            self.shortlist[self.count], self.listed[i] = i, True
            self.count += 1

    def best(self) -> cython.int:
        """-1 if no merit is positive."""
        if self.count > self.limit:
            self.rebuild()
        choice = self._scan()
        if choice < 0 and self.cutoff > 0.0:
            self.rebuild()
            choice = self._scan()
        return choice

    def rebuild(self) -> None:
        merit, listed, shortlist = self.merit, self.listed, self.shortlist
        positive: cython.int = 0
        for i in range(self.size):
            shortlist[positive], listed[i] = i, False
            positive += merit[i] > 0.0
        cutoff = self.cutoff = self._sample_cutoff(positive) if positive > 2 * self.target else 0.0
        count: cython.int = 0
        ties: cython.int = self.target
        for k in range(positive):
            i = shortlist[k]
            if merit[i] > cutoff or (merit[i] == cutoff and ties > 0):
                ties -= merit[i] == cutoff
                shortlist[count], listed[i] = i, True
                count += 1
        self.count, self.limit = count, 2 * count + 3 * self.target

    def _scan(self) -> cython.int:
        """Find the best on the shortlist, and drop those that have fallen below the cutoff."""
        merit, listed, shortlist, cutoff = self.merit, self.listed, self.shortlist, self.cutoff
        choice: cython.int = -1
        count: cython.int = 0
        greatest = 0.0
        for k in range(self.count):
            i = shortlist[k]
            stays: cython.int = (merit[i] >= cutoff) & (merit[i] > 0.0)
            shortlist[count], listed[i] = i, stays
            count += stays
            if merit[i] > greatest:
                choice, greatest = i, merit[i]
        self.count = count
        return choice if greatest >= cutoff else -1

    def _sample_cutoff(self, positive: cython.int) -> cython.double:
        """A merit that about `target` others exceed."""
        top = self.top
        for k in range(SAMPLE_RANK):
            top[k] = 0.0
        k = 0
        while k < positive:
            merit = self.merit[self.shortlist[k]]
            rank = SAMPLE_RANK - 1
            if merit > top[rank]:
                while rank and top[rank - 1] < merit:
                    top[rank] = top[rank - 1]
                    rank -= 1
                top[rank] = merit
            k += self.target // SAMPLE_RANK
        return top[SAMPLE_RANK - 1]
