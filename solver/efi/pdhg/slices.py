"""The working lines of a matrix, 16 to a slice, laid out for products by vector instructions.

    total[0:16] = sum of pattern * vector[source : source + 16]      over its pieces of runs (runs.py)
                + sum of value[0:16] * vector[index[0:16]]           over its gathers, one entry of each line

A whole chunk is a slice as it stands, if any of its lines works. The other lines are sorted by length and
packed, as in SELL-C (Kreutzer et al., 2014). What a line has beyond its neighbours' length is its tail, which
is gathered 16 entries at a time. No two slices add to one total, so threads can share them.
"""

from __future__ import annotations

import cython

from efi.kernel.arena import Arena, aligned_floats
from efi.model.arrays import Flags
from efi.pdhg.runs import Runs

if not cython.compiled:
    from efi.kernel.uncompiled import LANES, PIECES_AHEAD

LONGEST_SORTED = cython.declare(cython.int, 255)
LINES_WORTH_A_GATHER = cython.declare(cython.int, 3)
# In the simplex method's unit of work, which is about one entry of a sparse loop.
SLICE_WORK = cython.declare(cython.double, 4.0)
PIECE_WORK = cython.declare(cython.double, 0.7)
GATHER_WORK = cython.declare(cython.double, 4.0)
TASK_WORK = cython.declare(cython.double, 2000.0)


class Slices:
    """Slice s holds line[16 s : 16 s + 16], where -1 is none, at vector[home[s] : home[s] + 16]."""

    def __init__(self, runs: Runs) -> None:
        self.arena, self.runs = Arena(), runs
        arena, most = self.arena, runs.chunks + 1
        self.length = LANES * (2 * most + 2)  # of a vector: the lines in their own places, then those packed
        self.line, self.home, self.working = arena.ints(LANES * most), arena.ints(most), arena.ints(most + 2)
        self.place, self.loose_count = arena.ints(LANES * most), arena.ints(LANES * most)
        self.unsorted, self.kept = arena.ints(LANES * most), arena.ints(runs.loose_entries + 1)
        self.order, self.task_start = arena.ints(LONGEST_SORTED + 2), arena.ints(most + 1)
        self.piece_start, self.gather_start = arena.ints(most + 1), arena.ints(most + 1)
        self.tail_start = arena.ints(most + 1)
        self.piece = arena.ints(2 * (runs.pieces + PIECES_AHEAD))  # source and pattern
        self.tail = arena.ints(3 * LANES * most)  # lane, first gather and end
        self.value, self.room = arena.floats(0), 0
        self.patterns, self.values = runs.pattern_table, aligned_floats(0)
        self.pattern_values, self.index = arena.borrow_floats(self.patterns), arena.ints(0)

    def lay_out(self, across: Slices, working: Flags, working_across: Flags, sort: cython.bint) -> None:
        """Both these lines and those across. Without `sort`, every line keeps its own place."""
        given = Arena()
        is_working, is_working_across = given.borrow_flags(working), given.borrow_flags(working_across)
        with cython.nogil:
            self._arrange(is_working, is_working_across, sort)
            across._arrange(is_working_across, is_working, sort)
            self._fill(across)
            across._fill(self)

    def bytes_touched(self) -> int:
        """By a half step, counting each once: its table, its vector, its pieces with their patterns."""
        patterns = len({self.piece[2 * k + 1] for k in range(self.pieces)})
        return 4 * (self.count * (3 * LANES + 3) + 2 * self.pieces + LANES * (patterns + 2 * self.gathers))

    def _arrange(
        self, is_working: cython.p_schar, is_working_across: cython.p_schar, sort: cython.bint
    ) -> None:
        """Give each working line its place in a vector. working[1 + c] has a bit for each line of chunk c."""
        line, place, start, lines = self.line, self.place, self.runs.start, self.runs.lines
        count: cython.int = 0
        packed: cython.int = 0
        for chunk in range(self.runs.chunks):
            first, last = LANES * chunk, min(LANES * chunk + LANES, lines)
            bits: cython.int = 0
            for j in range(first, last):
                bits |= cython.cast(cython.int, is_working[j]) << (j - first)
            self.working[1 + chunk] = bits
            if bits and start[first] < start[last]:
                self._keep_loose(first, last, is_working, is_working_across)
            if sort and not self.runs.is_whole[chunk]:
                for j in range(first, last):
                    self.unsorted[packed] = j
                    packed += cython.cast(cython.int, is_working[j])
            elif bits:
                for lane in range(LANES):
                    line[LANES * count + lane] = (first + lane) | ((bits >> lane & 1) - 1)
                    place[first + lane] = LANES + first + lane
                self.home[count] = LANES + first
                count += 1
        self.count = self.whole = count
        self._pack(packed)

    def _keep_loose(
        self,
        first: cython.int,
        last: cython.int,
        is_working: cython.p_schar,
        is_working_across: cython.p_schar,
    ) -> None:
        """List each line's loose entries in working lines, from kept[start[j]] on."""
        start, index, kept = self.runs.start, self.runs.index, self.kept
        for j in range(first, last):
            end = start[j]
            for k in range(start[j], start[j + cython.cast(cython.int, is_working[j])]):
                kept[end] = k
                end += cython.cast(cython.int, is_working_across[index[k]])
            self.loose_count[j] = end - start[j]

    def _pack(self, packed: cython.int) -> None:
        """By a counting sort."""
        order, loose_count, unsorted = self.order, self.loose_count, self.unsorted
        first, home = LANES * self.count, LANES * (self.runs.chunks + 2)
        for length in range(LONGEST_SORTED + 2):
            order[length] = 0
        for k in range(packed):
            order[1 + min(loose_count[unsorted[k]], LONGEST_SORTED)] += 1
        for length in range(LONGEST_SORTED + 1):
            order[length + 1] += order[length]
        for k in range(packed):
            j = unsorted[k]
            length = min(loose_count[j], LONGEST_SORTED)
            self.line[first + order[length]], self.place[j] = j, home + order[length]
            order[length] += 1
        for k in range((packed + LANES - 1) // LANES):
            self.home[self.count] = home + LANES * k
            self.count += 1
        for slot in range(first + packed, LANES * self.count):
            self.line[slot] = -1
        self.used = home + packed + LANES

    def _fill(self, across: Slices) -> cython.int:
        source, mask, start, works = self.runs.source, self.runs.mask, self.runs.start, across.working
        self.pieces = self.gathers = self.tails = self.tasks = 0
        self.work = 0.0
        for number in range(self.count):
            chunk = self.home[number] // LANES - 1
            has_loose: cython.bint = True
            if number < self.whole:
                has_loose = start[LANES * chunk] < start[min(LANES * chunk + LANES, self.runs.lines)]
                for k in range(self.runs.piece_start[chunk], self.runs.piece_start[chunk + 1]):
                    sources = works[source[k] >> 4] >> (source[k] & 15)
                    sources |= works[(source[k] >> 4) + 1] << (LANES - (source[k] & 15))
                    self.piece[2 * self.pieces] = source[k]
                    self.piece[2 * self.pieces + 1] = self.runs.pattern[k]
                    self.pieces += (mask[k] & sources & self.working[1 + chunk]) != 0
            if has_loose:
                self._add_loose(number, across.place)
            self.piece_start[number + 1], self.gather_start[number + 1] = self.pieces, self.gathers
            self.tail_start[number + 1] = self.tails
            self.work = SLICE_WORK * (number + 1) + PIECE_WORK * self.pieces + GATHER_WORK * self.gathers
            if self.work >= TASK_WORK * (self.tasks + 1) or number + 1 == self.count:
                self.tasks += 1
                self.task_start[self.tasks] = number + 1
        return 0

    def _add_loose(self, number: cython.int, place: cython.p_int) -> cython.int:
        """The slice's own gathers come first. An unused lane reads the zero at the start of the vector."""
        start, index, value = self.runs.start, self.runs.index, self.runs.value
        first, depth = self.gathers, self._depth(LANES * number)
        self._reserve(depth)
        for lane in range(LANES):
            j = self.line[LANES * number + lane]
            if j < 0 or not self.loose_count[j]:
                continue
            tail = self.gathers
            if self.loose_count[j] > depth:
                self._reserve((self.loose_count[j] - depth + LANES - 1) // LANES)
                self.tail[3 * self.tails], self.tail[3 * self.tails + 1] = lane, tail
                self.tail[3 * self.tails + 2] = self.gathers
                self.tails += 1
            for count in range(self.loose_count[j]):
                k = self.kept[start[j] + count]
                cell = LANES * (first + count) + lane if count < depth else LANES * tail + count - depth
                self.index[cell], self.value[cell] = place[index[k]], value[k]
        return 0

    def _depth(self, first: cython.int) -> cython.int:
        """How many gathers the slice's lines share: so many that each serves a few, or any short line."""
        longest: cython.int = 0
        second: cython.int = 0
        third: cython.int = 0
        for lane in range(LANES):
            count = self.loose_count[self.line[first + lane]] if self.line[first + lane] >= 0 else 0
            third, second = max(third, min(count, second)), max(second, min(count, longest))
            longest = max(longest, count)
        return longest if longest <= third + LINES_WORTH_A_GATHER else third

    def _reserve(self, gathers: cython.int) -> cython.int:
        if self.gathers + gathers > self.room:
            with cython.gil:
                self.room = 2 * (self.gathers + gathers) + self.runs.loose_entries // LANES
                self.index = self.arena.resize_ints(self.index, LANES * self.room)
                values = aligned_floats(LANES * self.room)
                values[: len(self.values)] = self.values
                self.values, self.value = values, Arena().borrow_floats(values)
        for cell in range(LANES * self.gathers, LANES * (self.gathers + gathers)):
            self.index[cell], self.value[cell] = 0, 0.0
        self.gathers += gathers
        return 0
