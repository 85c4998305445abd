"""Nothing is sent that would arrive too late. Where a lane's min says otherwise, a row says so."""

import numpy as np

from plantmodel.builder.draft import Draft


def add_horizon(draft: Draft) -> None:
    lanes = draft.grids["lanes"]
    labels = {"name": lanes["item"], "site": lanes["from"], "to": lanes["to"]}
    forced = arrives_late(draft) & (draft.flow["ship"] >= 0)
    rows = draft.add_rows("horizon", forced, labels, lower=0.0, upper=0.0)
    draft.put(rows, draft.flow["ship"], 1)


def arrives_late(draft: Draft) -> np.ndarray:
    return draft.grids["lanes"]["lead"] >= draft.periods - np.arange(draft.periods)
