"""A matrix as diagonal runs, which is what copies of one block make of it (Markowitz, 1955, postscript).

    a run:  entries (i + k, j + k)  for k = 0, 1, 2, ...

Lines, which are columns or rows, are taken in chunks of 16. The part of a run within a chunk is a piece, and
its product needs one index for 16 entries:

    total[0:16] += pattern[0:16] * vector[source : source + 16]

The pattern holds the values, with zeros where the run has ended. Copies share their patterns, so the matrix
takes half a byte for each entry, and a gap left by presolve or a change of scale costs at most one more
piece. Entries that lie on no run are loose, and are kept line by line.
"""

from typing import NamedTuple

import cython
import numpy as np
from scipy import sparse

from efi.kernel.arena import Arena, aligned_floats
from efi.model.arrays import Arrays, Flags

if not cython.compiled:
    from efi.kernel.uncompiled import LANES

SHORTEST_RUN = cython.declare(cython.int, 6)
WHOLE_SHARE = 0.4  # of a chunk's entries that must lie on runs, for its lines to stay together
RECENT_PATTERNS = cython.declare(cython.int, 4093)


class _Lines(NamedTuple):
    matrix: sparse.csc_array | sparse.csr_array
    on_run: Flags  # by entry
    is_whole: Flags  # by chunk


def find_runs(lp: Arrays) -> tuple["Runs", "Runs"]:
    """By columns and by rows."""
    by_rows = lp._replace(value=lp.value.astype(np.float32)).as_matrix().tocsr()
    columns, rows = _mark_runs(by_rows.tocsc()), _mark_runs(by_rows)
    return Runs(columns, rows), Runs(rows, columns)


class Runs:
    """Chunk c has the pieces from piece_start[c], and line j the loose entries from start[j].

    A vector has line j at LANES + j, after a chunk of zeros, since a piece may begin before the first line.
    """

    def __init__(self, own: _Lines, across: _Lines) -> None:
        self.arena, given = Arena(), Arena()
        self.lines, self.chunks = len(own.matrix.indptr) - 1, len(own.is_whole)
        start, index = given.borrow_ints(own.matrix.indptr), given.borrow_ints(own.matrix.indices)
        value, on_run = given.borrow_floats(own.matrix.data), given.borrow_flags(own.on_run)
        self.is_whole = self.arena.borrow_flags(own.is_whole)
        is_whole_across = given.borrow_flags(across.is_whole)
        most: cython.int = np.count_nonzero(own.on_run)
        self.piece_start, self.start = self.arena.ints(self.chunks + 1), self.arena.ints(self.lines + 1)
        self.source, self.mask = self.arena.ints(most), self.arena.ints(most)
        self.index, self.value = self.arena.ints(own.matrix.nnz), self.arena.floats(own.matrix.nnz)
        piece_from = given.ints(LANES * (len(across.is_whole) + 1))  # 1 + the last piece with each source
        piece_of = given.ints(own.matrix.nnz)
        self.pieces = self.loose_entries = 0
        with cython.nogil:
            for j in range(self.lines):
                chunk, lane = j // LANES, j % LANES
                for k in range(start[j], start[j + 1]):
                    if on_run[k] and self.is_whole[chunk] and is_whole_across[index[k] // LANES]:
                        source = LANES + index[k] - lane
                        if piece_from[source] <= self.piece_start[chunk]:
                            self.source[self.pieces] = source
                            piece_from[source] = self.pieces = self.pieces + 1
                        piece_of[k] = piece_from[source]
                        self.mask[piece_of[k] - 1] |= 1 << lane
                    else:
                        self.index[self.loose_entries], self.value[self.loose_entries] = index[k], value[k]
                        self.loose_entries += 1
                self.piece_start[chunk + 1], self.start[j + 1] = self.pieces, self.loose_entries

        values, recent = given.floats(LANES * self.pieces), given.ints(RECENT_PATTERNS)
        self.pattern, table = self.arena.ints(self.pieces), np.zeros(LANES * (self.pieces + 1), np.float32)
        self.pattern_values = given.borrow_floats(table)
        with cython.nogil:
            for j in range(self.lines):
                for k in range(start[j], start[j + 1]):
                    if piece_of[k]:
                        values[LANES * (piece_of[k] - 1) + j % LANES] = value[k]
            self.patterns = 1
            for piece in range(self.pieces):
                self.pattern[piece] = self._share_pattern(values, LANES * piece, recent)
        self.pattern_table = aligned_floats(LANES * self.patterns)
        self.pattern_table[:] = table[: LANES * self.patterns]

    def _share_pattern(self, values: cython.p_float, at: cython.int, recent: cython.p_int) -> cython.int:
        """Where the table has these values. One that has been forgotten is merely stored twice."""
        table = self.pattern_values
        signature: cython.double = 0.0
        for lane in range(LANES):
            signature += (lane + 0.618) * (lane + 1.414) * values[at + lane]
        slot = cython.cast(cython.longlong, min(1e15, abs(signature) * 1e7)) % RECENT_PATTERNS
        is_known: cython.bint = True
        for lane in range(LANES):
            is_known &= table[recent[slot] + lane] == values[at + lane]
        if not is_known:
            recent[slot] = LANES * self.patterns
            self.patterns += 1
            for lane in range(LANES):
                table[recent[slot] + lane] = values[at + lane]
        return recent[slot]


def _mark_runs(matrix: sparse.csc_array | sparse.csr_array) -> _Lines:
    """Each line's entries must be in order, so that one merge finds those that continue the line before."""
    arena, lines = Arena(), len(matrix.indptr) - 1
    start, index = arena.borrow_ints(matrix.indptr), arena.borrow_ints(matrix.indices)
    on_run, counts = np.zeros(matrix.nnz, np.int8), np.zeros(lines // LANES + 1, np.int32)
    length, count, before = arena.borrow_flags(on_run), arena.borrow_ints(counts), arena.ints(matrix.nnz)
    last: cython.int = lines
    with cython.nogil:
        for j in range(1, last):
            other = start[j - 1]
            for k in range(start[j], start[j + 1]):
                while other < start[j] and index[other] < index[k] - 1:
                    other += 1
                if other < start[j] and index[other] == index[k] - 1:
                    before[k], length[k] = other + 1, min(length[other] + 1, SHORTEST_RUN)
        for j in range(last - 1, -1, -1):
            for k in range(start[j], start[j + 1]):
                if before[k]:
                    length[before[k] - 1] = length[k]
                length[k] = length[k] + 1 >= SHORTEST_RUN
                count[j // LANES] += length[k]
    entries = np.diff(matrix.indptr[::LANES], append=matrix.nnz)
    return _Lines(matrix, on_run, (counts > WHOLE_SHARE * entries).astype(np.int8))
