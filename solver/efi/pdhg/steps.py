"""Steps of the primal-dual hybrid gradient method (Chambolle and Pock, 2011), which need no inverse.

x and y are moves from where the steps began, and tau and sigma the step lengths:

    x+ = the point within the bounds nearest to  x - tau (cost - A'y)
    y+ = the point within  y - sigma (A (2 x+ - x) - [row_lower, row_upper])  nearest to a price of zero

An optimum is a fixed point. Step k goes to the mirror image of z = (x, y) in z+, drawn back towards the
beginning, which damps their circling (Halpern's iteration, as in Lu and Yang, 2024):

    z = (1 - 0.3 / (k + 11)) (2 z+ - z)

Halpern's own pull, 1 / (k + 2), would halve the speed of whatever has far to go.

A move needs only its first few digits, so all of this is in single precision. Each half of a step is one
pass, in which a slice's product goes straight into its update. Sums are taken in one order, whatever the
width of the lanes and the number of threads.
"""

from collections.abc import Callable

import cython
import numpy as np

from efi.kernel.arena import Arena, aligned_floats
from efi.kernel.team import Job, Team
from efi.pdhg.slices import Slices

if not cython.compiled:
    from efi.kernel.uncompiled import (
        LANES,
        PIECES_AHEAD,
        WIDTH,
        Lanes,
        firsts,
        gather,
        greater,
        lesser,
        load,
        prefetch,
        seconds,
        spread,
        store,
    )

PULL = cython.declare(cython.double, 0.3)
LEAD = cython.declare(cython.double, 10.0)
CACHED_PIECES = cython.declare(cython.int, 60_000)  # with fewer, reading ahead costs more than it saves
PRODUCT = cython.declare(cython.int, 0)
PRIMAL = cython.declare(cython.int, 1)
DUAL = cython.declare(cython.int, 2)


class Pass(Job):
    """Multiplies the slices by the vector `across`, and writes the product or the mirror image in `own`.

    A half step reads two lots of pairs for each slice in `entry`: tau and cost, or sigma and the y at which
    a price is zero; then the bounds. Its z is `share` times the last mirror image.
    """

    def __init__(self, slices: Slices, kind: cython.int, team: Team) -> None:
        self.arena, self.slices, self.kind, self.team = Arena(), slices, kind, team
        self.pattern, self.value = slices.pattern_values, slices.value
        self.own = self.across = self.end = self.arena.floats(0)
        self.entry, self.share, self.is_last = self.arena.ints(0), 0.0, False

    def perform(self, task: cython.int) -> None:
        piece, starts, gathers = self.slices.piece, self.slices.piece_start, self.slices.gather_start
        home, pattern, across, own, entry = self.slices.home, self.pattern, self.across, self.own, self.entry
        is_product: cython.bint = self.kind == PRODUCT
        is_primal: cython.bint = self.kind == PRIMAL
        reads_ahead: cython.bint = self.slices.pieces > CACHED_PIECES
        share: Lanes = spread(self.share)
        loose = cython.declare(cython.float[16])
        s: cython.Py_ssize_t
        for s in range(self.slices.task_start[task], self.slices.task_start[task + 1]):
            has_loose: cython.bint = gathers[s] < gathers[s + 1]
            if has_loose:
                _loose_sums(self.slices, s, self.value, across, loose)
            for register in range(LANES // WIDTH):
                lane: cython.Py_ssize_t = WIDTH * register
                total: Lanes = spread(0.0)
                for k in range(cython.cast(cython.Py_ssize_t, starts[s]), starts[s + 1]):
                    if reads_ahead and not register:  # the processor cannot guess where pieces lie
                        prefetch(across, piece[2 * (k + PIECES_AHEAD)] + LANES - 1)
                        prefetch(pattern, piece[2 * (k + PIECES_AHEAD) + 1])
                    total = total + load(pattern, piece[2 * k + 1] + lane) * load(across, piece[2 * k] + lane)
                if has_loose:
                    total = total + load(loose, lane)
                if is_product:
                    store(own, home[s] + lane, total)
                    continue
                cell = 2 * LANES * s + lane
                z: Lanes = share * load(own, home[s] + lane)
                length: Lanes = firsts(entry, cell)
                lower: Lanes = firsts(entry, cell + LANES)
                upper: Lanes = seconds(entry, cell + LANES)
                ahead: Lanes
                if is_primal:
                    ahead = lesser(greater(z - length * (seconds(entry, cell) - share * total), lower), upper)
                else:
                    ahead = greater(seconds(entry, cell), z + length * (lower - total))
                    ahead = lesser(ahead, z + length * (upper - total))
                store(own, home[s] + lane, ahead + (ahead - z))
                if self.is_last:
                    store(self.end, LANES * s + lane, ahead)


class Product(Pass):
    """With a function of each entry, such as its size. The lines must all be in their own places."""

    def __init__(self, slices: Slices, function: Callable[[np.ndarray], np.ndarray], team: Team) -> None:
        Pass.__init__(self, slices, PRODUCT, team)
        self.pattern = self.arena.borrow_floats(function(slices.patterns))
        self.value = self.arena.borrow_floats(function(slices.values[: LANES * slices.gathers]))

    def __call__(self, vector: np.ndarray, result: np.ndarray) -> None:
        given = Arena()
        self.across, self.own = given.borrow_floats(vector), given.borrow_floats(result)
        with cython.nogil:
            self.team.run(self, self.slices.tasks)


class HalfStep(Pass):
    """The last step leaves z+ in `reached`, slice by slice."""

    def __init__(self, slices: Slices, kind: cython.int, team: Team) -> None:
        Pass.__init__(self, slices, kind, team)
        slots = LANES * (slices.runs.chunks + 1)
        self.mirror, self.reached = aligned_floats(slices.length), aligned_floats(slots)
        self.table = aligned_floats(2 * slots).view(np.int32)
        self.own, self.end = self.arena.borrow_floats(self.mirror), self.arena.borrow_floats(self.reached)
        self.entry = self.arena.borrow_ints(self.table)

    def restart(self) -> None:
        self.value, self.mirror[: self.slices.used] = self.slices.value, 0.0


class HalpernSteps:
    def __init__(self, columns: Slices, rows: Slices, team: Team) -> None:
        self.primal, self.dual, self.team = HalfStep(columns, PRIMAL, team), HalfStep(rows, DUAL, team), team
        self.primal.across, self.dual.across, self.age = self.dual.own, self.primal.own, 0

    def restart(self) -> None:
        """Call when the slices and the tables are ready."""
        self.primal.restart()
        self.dual.restart()
        self.age = 0

    def take(self, count: cython.int) -> None:
        with cython.nogil:
            for step in range(count):
                self.primal.is_last = self.dual.is_last = step == count - 1
                self.primal.share = self.dual.share = 1.0 - PULL / (self.age + LEAD)
                self.team.run(self.primal, self.primal.slices.tasks)
                self.team.run(self.dual, self.dual.slices.tasks)
                self.age += 1


def _loose_sums(
    slices: Slices, number: cython.int, value: cython.p_float, vector: cython.p_float, total: cython.p_float
) -> None:
    index, tail = slices.index, slices.tail
    first_tail, last_tail = slices.tail_start[number], slices.tail_start[number + 1]
    end = tail[3 * first_tail + 1] if first_tail < last_tail else slices.gather_start[number + 1]
    _gather_sums(index, value, slices.gather_start[number], end, vector, total)
    part = cython.declare(cython.float[16])
    for t in range(first_tail, last_tail):
        _gather_sums(index, value, tail[3 * t + 1], tail[3 * t + 2], vector, part)
        for lane in range(4):
            part[lane] = (part[lane] + part[lane + 4]) + (part[lane + 8] + part[lane + 12])
        total[tail[3 * t]] += (part[0] + part[1]) + (part[2] + part[3])


def _gather_sums(
    index: cython.p_int,
    value: cython.p_float,
    first: cython.Py_ssize_t,
    last: cython.Py_ssize_t,
    vector: cython.p_float,
    total: cython.p_float,
) -> None:
    for register in range(LANES // WIDTH):
        lane = WIDTH * register
        sums: Lanes = spread(0.0)
        for k in range(first, last):
            sums = sums + load(value, LANES * k + lane) * gather(vector, index, LANES * k + lane)
        store(total, lane, sums)
