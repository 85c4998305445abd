"""Semicontinuous columns and special ordered sets, written with binary switches.

    semicontinuous    lower z <= x <= upper z
    SOS1              x_k is zero unless z_k = 1,   sum z <= 1
    SOS2              x_k is zero unless z_k = 1,   z_k <= w_(k-1) + w_k,   sum w = 1

Here w_k chooses the pair k, k + 1. Where a bound is too far to serve as the M of a switch, a link does
instead. The switches come after the given columns.
"""

import numpy as np
from scipy import sparse

from efi.kernel.tolerances import FEASIBILITY, INTEGRALITY
from efi.mip.program import MIP
from efi.model.arrays import Arrays, Floats
from efi.model.ordered_sets import SOS
from efi.model.program import LinearProgram

LARGEST_M = 1 / INTEGRALITY  # beyond which a whole unit would pass a switch that counts as off


class Formulation:
    """`relaxation` is the LP of `given.relaxed()`, as a minimisation."""

    def __init__(self, given: LinearProgram, relaxation: Arrays) -> None:
        self.lp, self.columns = relaxation, relaxation.columns
        self.rows: list[tuple[list[int], list[float], float, float]] = []
        self.links: list[tuple[int, int]] = []
        self.switches: dict[int, int] = {}  # of a column, for all its sets
        for j in np.flatnonzero(
            given.semicontinuous & ((given.col_lower > 0) | (given.col_upper < 0))
        ).tolist():
            self._switch(j, given.col_lower[j], given.col_upper[j])
        for each in given.sos:
            self._add_set(each)
        self.mip = self._assembled(given.integer)

    def extended(self, start: Floats) -> Floats:
        """A partial point, with the switches of its nonzero columns on, and the others left open."""
        values = np.append(start, np.full(self.columns - len(start), np.nan))
        for j, switch in self.switches.items():
            values[switch] = 1.0 if abs(start[j]) > 0 else np.nan
        return values

    def _add_set(self, each: SOS) -> None:
        if len(each.columns) <= each.type:
            return
        switches = [self._switch(j, self.lp.col_lower[j], self.lp.col_upper[j]) for j in each.columns]
        choices = switches if each.type == 1 else [self._binary() for _ in switches[1:]]
        self.rows.append((choices, [1.0] * len(choices), -np.inf if each.type == 1 else 1.0, 1.0))
        for k, switch in enumerate(switches if each.type == 2 else []):
            pairs = choices[max(k - 1, 0) : k + 1]
            self.rows.append(([switch, *pairs], [1.0] + [-1.0] * len(pairs), -np.inf, 0.0))

    def _binary(self) -> int:
        self.columns += 1
        return self.columns - 1

    def _switch(self, j: int, lower: float, upper: float) -> int:
        if j in self.switches:
            return self.switches[j]
        switch = self.switches[j] = self._binary()
        for bound, side in (lower, -1.0), (upper, 1.0):
            if side * bound > LARGEST_M:
                self.links.append((switch, j))
            elif bound:
                self.rows.append(([j, switch], [side, -side * bound], -np.inf, 0.0))
        return switch

    def _assembled(self, integer: np.ndarray) -> MIP:
        lp, more = self.lp, self.columns - self.lp.columns
        lower = np.where(integer, np.ceil(lp.col_lower - FEASIBILITY), lp.col_lower)
        upper = np.where(integer, np.floor(lp.col_upper + FEASIBILITY), lp.col_upper)
        lp = lp._replace(
            start=np.append(lp.start, np.full(more, lp.start[-1])),
            cost=np.append(lp.cost, np.zeros(more)),
            col_lower=np.append(lower, np.zeros(more)),
            col_upper=np.append(upper, np.ones(more)),
        )
        links = np.unique(np.array(self.links, np.int32).reshape(-1, 2), axis=0)
        mip = MIP(lp, np.append(integer, np.ones(more)).astype(np.int8), links, np.arange(self.columns))
        if not self.rows:
            return mip
        columns, values, row_lower, row_upper = zip(*self.rows, strict=True)
        entries = np.concatenate(values), np.concatenate(columns), np.cumsum([0, *map(len, columns)])
        matrix = sparse.csr_array(entries, shape=(len(self.rows), self.columns))
        return mip.with_more_rows(matrix, np.array(row_lower), np.array(row_upper))
