"""Sales that may be short or late.

demand     min <= sold + short <= max
delivery   sold + (previous owed - owed) / length >= 0, or a backlog would be a source of goods

Nothing is owed at the close of the last period.
"""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of, previous
from plantmodel.tables.resolving.overrides import Grid


def add_demands(draft: Draft) -> None:
    sell, sold = draft.grids["sell"], draft.flow["sell"]
    labels, soft, late = labels_of(sell), may_be_short(sell), may_owe(sell)
    rows = draft.add_rows("demand", soft, labels, sell["min"], sell["max"])
    draft.put(rows, sold, 1)
    draft.put(rows, draft.add_columns("short", soft, labels, sell["shortage"]), 1)

    owed = draft.add_columns("owed", late, labels, sell["late"])
    rows = draft.add_rows("delivery", late, labels, lower=0.0)
    draft.put(rows, sold, 1)
    draft.put(rows, previous(owed), 1 / draft.span)
    draft.put(rows, owed, -1 / draft.span)


def may_be_short(sell: Grid) -> np.ndarray:
    return np.isfinite(sell["shortage"]) & (sell["min"] > 0)


def may_owe(sell: Grid) -> np.ndarray:
    """From the first period of a sale to the last but one of the plan."""
    owing = np.logical_or.accumulate(sell.exists & np.isfinite(sell["late"]), axis=1)
    owing[:, -1] = False
    return owing
