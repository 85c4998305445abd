"""An LP while it is being written: the plant's figures, and the steps that the families of rows share."""

from typing import Any

import numpy as np

from plantmodel.builder.assembly import Assembly, Labels
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.checking import CheckedTables
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.overrides import Grid


class Draft(Assembly):
    """`flow[kind]` indexes that kind's columns by place and period."""

    def __init__(self, checked: CheckedTables, keep_shut: bool) -> None:
        super().__init__(checked.names)
        self.checked, self.grids, self.keep_shut = checked, checked.grids, keep_shut
        self.length = self.grids["periods"]["length"][:, 0]
        self.weight = self.length * self.grids["periods"]["discount"][:, 0]
        self.periods = len(self.length)
        self.flow: dict[str, np.ndarray] = {}

    def add_rows(self, kind: str, present: np.ndarray, labels: Labels, **numbers: Any) -> np.ndarray:
        return self.rows.add(kind, present, labels, weight=self.weight, **numbers)

    def places(
        self, pairs: dict[str, tuple[np.ndarray, np.ndarray]]
    ) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """The distinct (name, site) among several lists, and where each list's pairs stand among them."""
        name, site = (np.concatenate(codes) for codes in zip(*pairs.values(), strict=True))
        number, first = group(name, site)
        check_size(len(first) * self.periods, "rows")
        splits = np.cumsum([len(names) for names, _ in pairs.values()])[:-1]
        return name[first], site[first], dict(zip(pairs, np.split(number, splits), strict=True))

    def with_processes(self, matrix: Grid) -> tuple[np.ndarray, np.ndarray]:
        """The places of a matrix's entries, each with the place of its process."""
        run = self.grids["processes"]
        entry, place = join([matrix["process"], matrix["site"]], [run["process"], run["site"]], "nonzeros")
        check_size(len(entry) * self.periods, "nonzeros")
        return entry, place
