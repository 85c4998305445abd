"""Nothing is sent or started that would end after the plan. Where a min says otherwise, a row says so."""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of
from plantmodel.tables.resolving.overrides import Grid


def add_horizon(draft: Draft) -> None:
    for kind, table, flow in (("horizon", "lanes", "ship"), ("unfinished", "processes", "run")):
        grid, columns = draft.grids[table], draft.flow[flow]
        rows = draft.add_rows(kind, ends_late(draft, grid) & (columns >= 0), labels_of(grid), 0.0, 0.0)
        draft.put(rows, columns, 1)


def ends_late(draft: Draft, grid: Grid) -> np.ndarray:
    return grid["lead"] >= draft.periods - np.arange(draft.periods)
