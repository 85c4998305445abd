"""Ceilings that follow from one row at a time, passed on from row to row.

Each side of a row is written  sum of g * giver - sum of t * taker >= h,  with g and t above zero, and each
column is measured from its lower bound. Two arguments then bound a column.

room   A taker cannot take more than there is:  t * taker <= sum of g * ceiling - h.
       This holds for every plan, and is the usual propagation of bounds.
need   A giver need not give more than is taken:  g * giver <= h + sum of t * (what that taker needs).
       A column that earns nothing, and is above its need in every row that it gives to, can be cut back, and
       with it the takers that it fed, at no cost. So in the least plan it is within its need in some row.
       What a taker needs is its largest need in its other rows; if it earns money or is whole, its ceiling.

Both start from no bound and only fall, so each sweep is valid by the one before, and any may be the last.
The room or need of a balance is also at most that of its network without the arcs: see `network`.
Its need is at most that of its item from then on: see `echelons`.
"""

import numpy as np
from scipy import sparse

from efi import LinearProgram
from plantmodel.builder.ceilings.echelons import Echelons
from plantmodel.builder.ceilings.entries import Entries
from plantmodel.builder.ceilings.network import Balances, Networks
from plantmodel.tables.resolving.switches import down_to_step

_PROGRESS = 1e-3  # the share by which some bound must fall for another sweep to be worth while
_POLISH = 5_000_000  # entries that are swept for tighter ceilings, once all that are wanted have one
_LEAST_SWEEPS, _MOST_SWEEPS = 12, 500  # of that kind


def propagated_ceilings(
    lp: LinearProgram, balances: Balances, flows: np.ndarray, switches: np.ndarray
) -> np.ndarray:
    """For each column of a least-cost problem, where each of `flows` is zero unless its switch is 1."""
    sides = _Sides(lp, balances, flows, switches)
    polish = np.clip(_POLISH // max(lp.matrix.nnz, 1), _LEAST_SWEEPS, _MOST_SWEEPS)
    before = sides.state()
    with np.errstate(over="ignore"):
        while polish:
            sides.sweep()
            now = sides.state()
            if not (now < before * (1 - _PROGRESS)).any():
                break
            found_more = np.isinf(now).sum() < np.isinf(before).sum()
            polish -= not (found_more and np.isinf(sides.ceiling[flows]).any())
            before = now
    return np.where(sides.free, lp.col_upper, sides.lower + sides.ceiling)


class _Sides:
    def __init__(
        self, lp: LinearProgram, balances: Balances, flows: np.ndarray, switches: np.ndarray
    ) -> None:
        self.free, self.whole = np.isinf(lp.col_lower), lp.integer
        self.lower = np.where(self.free, 0.0, lp.col_lower)
        self.ceiling = np.maximum(lp.col_upper - self.lower, 0)
        self.cuttable = balances.cuttable(lp) & ~lp.integer & ~self.free

        # A row says nothing of its columns if one of them has no lower bound, and it may need them all.
        vague = abs(lp.matrix) @ self.free.astype(float) > 0
        floors, caps = np.flatnonzero(np.isfinite(lp.row_lower)), np.flatnonzero(np.isfinite(lp.row_upper))
        row, sign = np.append(floors, caps), np.repeat([1.0, -1.0], [len(floors), len(caps)])
        is_balance = balances.to_amount[row] > 0
        scale = sign * np.where(is_balance, balances.to_amount[row], 1)
        signed = sparse.csc_array(sparse.diags_array(scale) @ lp.matrix.tocsr()[row])
        wanted = scale * np.append(lp.row_lower[floors], lp.row_upper[caps]) - signed @ self.lower
        self.spare, self.wanted = (np.where(vague[row], np.inf, each) for each in (-wanted, wanted))
        self.rows = len(lp.row_lower)
        self.sides = {True: (slice(len(floors)), floors), False: (slice(len(floors), None), caps)}
        self.networks = Networks(balances, lp.matrix, self.cuttable)
        self.givers, self.takers = (
            Entries(each, row, is_balance, self.networks) for each in (signed, -signed)
        )
        self.needs = np.full(len(self.takers.side), np.inf)
        item = np.where(is_balance, balances.item[row], -1)
        self.echelons = Echelons(
            item, balances.period[row], sign < 0, self.givers, self.takers, self.cuttable
        )

        # A flow above zero is on, so it has the room that is left once its set-up is taken.
        own = np.full(len(self.lower), -1)
        at_rest = (self.lower[flows] == 0) & (self.lower[switches] == 0)
        own[flows[at_rest]] = switches[at_rest]
        self.setup = np.zeros(len(self.takers.side))
        if len(at := np.flatnonzero(own[self.takers.column] >= 0)):
            self.setup[at] = self.takers.matrix[self.takers.side[at], own[self.takers.column[at]]]

        self.kept_going = np.full(len(self.networks.arcs), np.inf)  # what each needs but for its balances

    def state(self) -> np.ndarray:
        return np.concatenate([self.ceiling, self.needs, self.echelons.totals.ravel()])

    def sweep(self) -> None:
        givers, takers = self.givers, self.takers
        room = self._total(self.spare, givers, self.ceiling[givers.column])
        np.minimum.at(
            self.ceiling, takers.column, np.maximum(room[takers.side] - self.setup, 0) / takers.size
        )
        self.ceiling[self.whole] = down_to_step(self.ceiling[self.whole], 1.0)

        taken = np.minimum(self.needs, self.ceiling[takers.column])
        need = self.echelons.lowered(self._total(self.wanted, takers, taken), self.wanted, taken)
        need = need[givers.side] / givers.size
        most = givers.largest(need)
        # A taker in one side of an equation gives to its other side, which must not count as another row.
        leading = np.full(len(most), -1)
        is_most = need == most[givers.column]
        leading[givers.column[is_most]] = givers.row[is_most]
        runner_up = givers.largest(np.where(givers.row == leading[givers.column], 0, need))
        most[~self.cuttable] = runner_up[~self.cuttable] = np.inf
        self.ceiling = np.minimum(self.ceiling, most)
        elsewhere = np.where(takers.row == leading[takers.column], runner_up[takers.column], np.inf)
        self.needs = np.minimum(np.minimum(taken, elsewhere), self.ceiling[takers.column])
        if len(arcs := self.networks.arcs):
            self.kept_going = givers.largest(np.where(givers.moves, 0, need))[arcs]

    def _total(self, base: np.ndarray, entries: Entries, values: np.ndarray) -> np.ndarray:
        """The room or the need of each side."""
        total, arcs = base + entries.by_side(values), self.networks.arcs
        if not len(arcs):
            return total
        own = np.maximum(base + entries.by_side(np.where(entries.moves, 0, values)), 0)
        carried = np.minimum(self.kept_going, self.ceiling[arcs])
        for is_floor, (sides, rows) in self.sides.items():
            by_row = np.zeros(self.rows)
            by_row[rows] = own[sides]
            onwards = is_floor == (entries is self.takers)
            whole = self.networks.totals(by_row, carried, self.ceiling[arcs], onwards=onwards)
            total[sides] = np.minimum(total[sides], whole[rows])
        return total
