"""An LP while it is being written: the plant's figures, and the steps that the families of rows share."""

from typing import Any, NamedTuple

import numpy as np

from plantmodel.builder.assembly import Assembly, Labels
from plantmodel.builder.kinds import HELD, NOT_RATES
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.checking import CheckedTables
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.overrides import Grid


class Tie(NamedTuple):
    """A block of rows still to be written, each of which keeps a flow at zero unless a switch is 1."""

    kind: str
    flow: str
    place: np.ndarray  # of the flow, for each place of the block
    labels: Labels
    switch: np.ndarray  # -1 where there is no row


class Draft(Assembly):
    """`flow[kind]` indexes that kind's columns by place and period, and `labels[kind]` names the places."""

    def __init__(self, checked: CheckedTables, keep_shut: bool, tied: bool) -> None:
        super().__init__(checked.names)
        self.checked, self.grids, self.keep_shut = checked, checked.grids, keep_shut
        self.tied = tied
        self.length, self.discount = (self.grids["periods"][name][:, 0] for name in ("length", "discount"))
        self.span = checked.spans
        self.periods = len(self.length)
        self.flow: dict[str, np.ndarray] = {}
        self.labels: dict[str, Labels] = {}
        self.ties: list[Tie] = []

    def weight(self, kind: str) -> np.ndarray:
        """What one unit of a row or a column counts for in the objective, in each period."""
        weight = self.discount * (self.length if kind in HELD else 1 if kind in NOT_RATES else self.span)
        return np.cumsum(weight[::-1])[::-1] if kind == "expand" else weight

    def add_columns(
        self, kind: str, present: np.ndarray, labels: Labels, cost: Any, lower: Any = 0.0, upper: Any = np.inf
    ) -> np.ndarray:
        weight = self.weight(kind)
        self.labels[kind] = labels
        self.flow[kind] = self.columns.add(
            kind, present, labels, weight=weight, cost=cost * weight, lower=lower, upper=upper
        )
        return self.flow[kind]

    def add_rows(
        self,
        kind: str,
        present: np.ndarray,
        labels: Labels,
        lower: Any = -np.inf,
        upper: Any = np.inf,
        **numbers: Any,
    ) -> np.ndarray:
        weight = self.weight(kind)
        return self.rows.add(kind, present, labels, weight=weight, lower=lower, upper=upper, **numbers)

    def add_total(self, kind: str, present: np.ndarray, labels: Labels, *, running: bool) -> np.ndarray:
        """Columns of sums. Returns the rows that define them, into which the parts are to be put:

        total = parts, + the previous total if it is a running one
        """
        total = self.add_columns(kind, present, labels, 0.0, -np.inf)
        rows = self.add_rows(f"{kind}_sum", present, labels, 0.0, 0.0)
        self.put(rows, total, -1)
        if running:
            self.put(rows, previous(total), 1)
        return rows

    def places(
        self, pairs: dict[str, tuple[np.ndarray, np.ndarray]]
    ) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """The distinct (name, site) among several lists, and where each list's pairs stand among them."""
        name, site = (np.concatenate(codes) for codes in zip(*pairs.values(), strict=True))
        number, first = group(name, site)
        check_size(len(first) * self.periods, "rows")
        splits = np.cumsum([len(names) for names, _ in pairs.values()])[:-1]
        return name[first], site[first], dict(zip(pairs, np.split(number, splits), strict=True))

    def arrivals(self, lead: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For what leaves in each period: when it arrives, at latest in the last, and if it is in time."""
        due = np.arange(self.periods) + lead
        return np.minimum(due, self.periods - 1).astype(np.intp), due < self.periods

    def with_processes(self, matrix: Grid) -> tuple[np.ndarray, np.ndarray]:
        """The places of a matrix's entries, each with the place of its process."""
        run = self.grids["processes"]
        entry, place = join([matrix["process"], matrix["site"]], [run["process"], run["site"]], "nonzeros")
        check_size(len(entry) * self.periods, "nonzeros")
        return entry, place


def labels_of(grid: Grid) -> Labels:
    """A place is named after its first name column, and a lane belongs to the site that it leaves."""
    name = next(iter(grid.places.values()))
    return grid.places | {"name": name, "site": grid["from" if "from" in grid.places else "site"]}


def previous(index: np.ndarray) -> np.ndarray:
    """A block's rows or columns of the period before."""
    return np.pad(index[:, :-1], ((0, 0), (1, 0)), constant_values=-1)
