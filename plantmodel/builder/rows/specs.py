"""A blend has the mean quality of its components, which must lie within its specs.

A pool's quality depends on the plan. Here it counts at the best that it could have, so that the LP is a
relaxation, and `pools` holds the rest.
"""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.powers import margin
from plantmodel.tables.resolving.qualities import spec_components

SIDES = (("min", 0.0, np.inf), ("max", -np.inf, 0.0))  # of a ratio, with the bounds of its row


def add_specs(draft: Draft) -> None:
    specs = draft.grids["specs"]
    spec, blend = spec_components(draft.grids)
    check_size(len(spec) * draft.periods, "nonzeros in specs")
    labels = {"name": specs["product"], "site": specs["site"], "quality": specs["quality"]}
    for side, lower, upper in SIDES:
        kind, bound = f"spec_{side}", specs[side]
        rows = draft.add_rows(kind, np.isfinite(bound), labels, lower, upper, spec=bound)
        put_margins(draft, side, rows[spec], blend, specs["quality"][spec], bound[spec])


def put_margins(
    draft: Draft, side: str, rows: np.ndarray, blend: np.ndarray, quality: np.ndarray, bound: np.ndarray
) -> None:
    """Each component's margin over the bound, for these places of `blends`."""
    qualities, columns = draft.checked.qualities, draft.flow["blend"][blend]
    pair = draft.grids["blends"]["component"][blend], quality
    best, worst = (qualities.highest, qualities.lowest)[:: 1 if side == "min" else -1]
    power = qualities.power[quality, None]
    draft.put(rows, columns, margins := margin(best[pair][:, None], bound, power))
    if (pooled := qualities.pooled[pair][:, None] & (rows >= 0) & (columns >= 0)).any():
        at_worst, at_best, _ = np.broadcast_arrays(margin(worst[pair][:, None], bound, power), margins, rows)
        draft.pooled.append((rows[pooled], columns[pooled], at_worst[pooled] - at_best[pooled]))
