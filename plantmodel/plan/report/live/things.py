"""Whatever a line of a table can be about: items, processes, equipment and limits, in one list.

Each has the items that it touches, so that the choice of an item also chooses its processes and equipment.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from plantmodel.arrays import Ints
from plantmodel.builder.kinds import COLUMNS, ROWS
from plantmodel.plan.report.units import process_units
from plantmodel.plan.results.solved import Results

_SORTS = ("item", "process", "equipment", "limit")
_SORT_OF = {name: kind.named_after for name, kind in (COLUMNS | ROWS).items()}


class Things:
    def __init__(self, plan: Results) -> None:
        self.plan = plan
        names = plan.plant._checked.names.of
        self.names = {sort: pd.Index(names[sort], dtype=str) for sort in _SORTS}
        *starts, self.count = np.cumsum([0, *map(len, self.names.values())])
        self.start = dict(zip(_SORTS, starts, strict=True))

    def codes(self, sort: str, names: pd.Series | pd.Index) -> Ints:
        return self.start[sort] + self.names[sort].get_indexer(names)

    def codes_by_kind(self, kinds: pd.Series, names: pd.Series) -> Ints:
        """For rows or columns of any kind, and -1 for a line that is neither."""
        (kind, kinds_seen), (name, names_seen) = pd.factorize(kinds), pd.factorize(names)
        codes = np.full((len(kinds_seen), len(names_seen)), -1)
        for place, sort in enumerate(map(_SORT_OF.get, kinds_seen)):
            if sort:
                codes[place] = self.codes(sort, names_seen)
        return codes[kind, name]

    def described(self) -> list[dict[str, Any]]:
        plant, touched = self.plan.plant, self._items_touched()
        runs = dict(zip(self.names["process"], process_units(plant, self.names["process"]), strict=True))
        units, worth = {"item": plant.units, "process": runs}, self._worth()
        things = [(sort, name) for sort, names in self.names.items() for name in names]
        return [
            {
                "name": name,
                "unit": units.get(sort, {}).get(name, ""),
                "worth": worth.get(name, 0.0) if sort == "item" else 0.0,
                "items": [code] if sort == "item" else touched[code],
            }
            for code, (sort, name) in enumerate(things)
        ]

    def _items_touched(self) -> list[list[int]]:
        model = self.plan.model
        of_row, of_column = (self._membership(lines) for lines in (model.rows, model.columns))
        entries, is_balance = abs(model.lp.matrix), (model.rows["kind"] == "balance").to_numpy()
        items = entries[is_balance].T @ of_row[is_balance]
        return list((of_column.T @ items + (of_row.T @ entries) @ items).tolil().rows)

    def _membership(self, lines: pd.DataFrame) -> sparse.csr_array:
        codes, places = self.codes_by_kind(lines["kind"], lines["name"]), np.arange(len(lines))
        return sparse.csr_array((np.ones(len(lines)), (places, codes)), (len(lines), self.count))

    def _worth(self) -> dict[str, float]:
        """Each item's typical price, to compare amounts in different units. All are 1 if none has one."""
        prices = self.plan.prices[self.plan.prices["handled"]].dropna()
        worth = prices["price"].abs().groupby(prices["item"]).median()
        return worth.to_dict() if worth.any() else dict.fromkeys(self.plan.plant.items, 1.0)
