"""Which pools the specs rely on, and the sources that each can hold.

A source is an item that is no such pool, or a pool's opening stock. A pool may have a value of its own for
some qualities, and what passes through it then counts at that value: it is another source from there on.
"""

import numpy as np

from plantmodel.arrays import Ints
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.qualities import Qualities

Source = tuple[int, bytes]  # its item, and its values


def relied_on(qualities: Qualities, product: Ints, component: Ints, item: Ints, quality: Ints) -> np.ndarray:
    """For each item, whether it is a pool on which one of these pooled qualities depends."""
    needed = np.zeros(qualities.pooled.shape, bool)
    needed[item, quality] = True
    while (new := needed[product] & qualities.pooled[component] & ~needed[component]).any():
        np.logical_or.at(needed, component, new)
    return np.asarray(needed.any(axis=1))


class Sources:
    """`entering` has a line (pool, component, the source in the component, the same in the pool).

    Where the component is no pool the inner source is -1, and for an opening stock the component is too.
    """

    def __init__(self, qualities: Qualities, is_pool: np.ndarray, product: Ints, component: Ints) -> None:
        self._qualities, self._numbers = qualities, dict[Source, int]()
        self.item: list[int] = []
        self.values: list[np.ndarray] = []
        pairs = sorted(
            {*zip(product[is_pool[product]].tolist(), component[is_pool[product]].tolist(), strict=True)}
        )
        lines = [
            (pool, part, -1, self._within(pool, part, qualities.value[part]))
            for pool, part in pairs
            if not is_pool[part]
        ]
        lines += [
            (pool, -1, -1, self._within(pool, pool, qualities.initial[pool]))
            for pool in np.flatnonzero(is_pool & qualities.opens_with_stock).tolist()
        ]
        users: dict[int, list[int]] = {}
        for pool, part in pairs:
            users.setdefault(part, []).append(pool)
        seen = set()
        for part, _, _, inner in lines:  # which grows as it is read
            if (part, inner) not in seen:
                seen.add((part, inner))
                item, values = self.item[inner], self.values[inner]
                lines += [
                    (pool, part, inner, self._within(pool, item, values)) for pool in users.get(part, ())
                ]
                check_size(len(lines), "sources of pools")
        self.entering = np.array(lines).T
        self.held = np.array(sorted(seen)).T  # (pool, source)

    def _within(self, pool: int, item: int, values: np.ndarray) -> int:
        own = self._qualities.value[pool]
        values = np.where(np.isnan(own), values, own)
        number = self._numbers.setdefault((item, values.tobytes()), len(self.item))
        if number == len(self.item):
            self.item.append(item)
            self.values.append(values)
        return number
