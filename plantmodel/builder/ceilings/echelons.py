"""Needs that pass through a bill of materials.

Any one run of a product may have to meet all the demand to come, but they need not all do so. Row by row,
a part is needed for each of them in full, and so its ceiling grows by the number of periods at each level.
So needs are also added up for a whole item, over its sites and over the periods from t on:

    total(item, t)  =  its demands  +  what each family of columns that take it needs, from t on
    family's need  <=  the totals of the items that it gives to  +  its columns' needs in other rows

A family is the columns that give to the same items. A *chain* is one side of an item's balances: its floors,
as above, or its caps, whose totals are what has been forced on the plant up to t, and so run back in time.
"""

import numpy as np

from plantmodel.builder.ceilings.entries import Entries, largest_by
from plantmodel.tables.resolving.indexing import group, join


class Echelons:
    """`item`, `period` and `is_cap` are for each side. The item is -1 unless that is of a balance."""

    def __init__(
        self,
        item: np.ndarray,
        period: np.ndarray,
        is_cap: np.ndarray,
        givers: Entries,
        takers: Entries,
        cuttable: np.ndarray,
    ) -> None:
        self._givers, self._takers, self._is_balance = givers, takers, item >= 0
        chain, last = 2 * item + is_cap, int(period.max(initial=0))
        self._chain, self._step = chain, np.where(is_cap, last - period, period)
        self.totals = np.full((chain.max(initial=0) + 1, last + 1), np.inf)

        is_floor = self._is_balance & ~is_cap
        last_input = takers.largest(np.where(is_floor, period, 0)[takers.side])
        first_output = last - givers.largest(np.where(is_floor, last - period, 0)[givers.side])
        self._passes = cuttable & (last_input <= first_output)
        gives, takes = (np.flatnonzero(self._is_balance[each.side]) for each in (givers, takers))
        giver, given = givers.column[gives], chain[givers.side[gives]]
        repeats = np.delete(giver, group(giver, given)[1])
        self._passes[repeats] = False

        # A column counts in its largest amount, so that periods of any length are alike.
        scale = np.maximum(
            *(each.largest(each.size * self._is_balance[each.side]) for each in (givers, takers))
        )
        family = group(*(np.bincount(giver, given**power, len(scale)).astype(int) for power in (1, 2)))[0]
        is_move = takers.moves[takes] & self._passes[takers.column[takes]]
        self._moves, self._takes = takes[is_move], takes[~is_move]
        taker, taken = takers.column[self._takes], chain[takers.side[self._takes]]
        self._use, first = group(family[taker], taken)  # a use is one family's taking from one chain
        self._used, self._scale = taken[first], scale[taker]
        self._share = largest_by(self._use, takers.size[self._takes] / self._scale, len(first))

        outlet, first_given = group(family[giver], given)
        use, at = join([family[taker[first]]], [family[giver[first_given]]], "the bill of materials")
        is_other = given[first_given[at]] != self._used[use] ^ 1  # cutting back both keeps the same balance
        self._link, at = use[is_other], at[is_other]  # a link leads from a use to a chain that it gives to
        self._source = given[first_given[at]]
        self._ratio = largest_by(outlet, scale[giver] / givers.size[gives], len(first_given))[at]

    def lowered(self, need: np.ndarray, wanted: np.ndarray, taken: np.ndarray) -> np.ndarray:
        """The need of each side, after one more level. `taken` is the need of each taker's entry."""
        givers, takers, sides = self._givers, self._takers, np.flatnonzero(self._is_balance)
        elsewhere = givers.largest(np.where(self._is_balance, 0, need)[givers.side] / givers.size)
        own = np.minimum(np.where(self._passes, elsewhere, np.inf)[takers.column], taken)

        side, uses = takers.side[self._takes], len(self._used)
        by_rows = self._onwards(self._use, side, (takers.size * taken)[self._takes], uses)
        passed = self._onwards(self._use, side, self._scale * own[self._takes], uses)
        sources, runs_alike = self.totals[self._source], (self._source ^ self._used[self._link]) % 2 == 0
        np.add.at(
            passed, self._link, self._ratio[:, None] * np.where(runs_alike[:, None], sources, sources[:, :1])
        )

        moved = np.bincount(takers.side[self._moves], (takers.size * own)[self._moves], len(need))
        totals = self._onwards(
            self._chain[sides], sides, (wanted.clip(min=0) + moved)[sides], len(self.totals)
        )
        np.add.at(totals, self._used, np.minimum(by_rows, self._share[:, None] * passed))
        self.totals = np.minimum(self.totals, totals)
        need = need.copy()
        need[sides] = np.minimum(need[sides], self.totals[self._chain[sides], self._step[sides]])
        return need

    def _onwards(self, line: np.ndarray, side: np.ndarray, amounts: np.ndarray, lines: int) -> np.ndarray:
        """For each line and step: the amounts at that step and after it."""
        steps = self.totals.shape[1]
        sums = np.bincount(line * steps + self._step[side], amounts, lines * steps).reshape(lines, steps)
        return sums[:, ::-1].cumsum(axis=1, dtype=float)[:, ::-1]
